//! The `storybound` command.

mod cli;

use std::process::ExitCode;

fn main() -> ExitCode {
    ExitCode::from(cli::run().unwrap_or_else(|error| {
        cli::console::note(format_args!("error: {error}"));
        error.exit_code()
    }))
}
