//! The `storybound` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    storybound::cli::main(std::env::args_os()).into()
}
