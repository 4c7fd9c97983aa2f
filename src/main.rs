//! The `storybound` command.

mod cli;

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(cli::run().unwrap_or_else(|error| {
        let message = cli::flags::spelled(&error.to_string());
        cli::console::note(format_args!("error: {message}"));
        error.exit_code()
    }))
}
