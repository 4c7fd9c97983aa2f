//! The command line: one file per command, each of which parses, calls the library and prints.

mod arguments;
mod bounds;
mod ceiling;
mod commas;
mod conjecture;
mod console;
mod design;
mod explore;
mod flags;
mod game;
mod help;
mod policy;
mod report;
mod run;
mod search;
mod simulate;
mod traffic;
mod variant;
mod verify;

use std::ffi::OsString;

use crate::{Error, Result};
use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use itertools::Itertools;

use self::console::Console;

/// Exact bounds, adversaries and certificates for online non-preemptive story scheduling
#[derive(Parser)]
#[command(
    version,
    after_help = "Example:\n  storybound game -k 3 -b 1/2\n\n\
    Exit codes: 0 done, 1 a claim is false, 2 bad input, 3 past a limit or the solver failed, \
    130 interrupted"
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON document and nothing else
    #[arg(long, global = true, display_order = 100)]
    json: bool,
}

#[derive(Subcommand)]
enum Command {
    Report(report::Arguments),
    Game(game::Arguments),
    Bounds(bounds::Arguments),
    Conjecture(conjecture::Arguments),
    Run(run::Arguments),
    Search(search::Arguments),
    Simulate(simulate::Arguments),
    Policy(policy::Arguments),
    Design(design::Arguments),
    Ceiling(ceiling::Arguments),
    Explore(explore::Arguments),
    Variant(variant::Arguments),
    Verify(verify::Arguments),
    /// Print a script that completes storybound's commands in a shell
    #[command(after_help = "Example:\n  storybound completions bash > storybound.bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// The exit code of bad input, as clap and the library both have it.
const BAD_INPUT: u8 = 2;

fn parse(words: impl IntoIterator<Item = OsString>) -> Result<Cli, clap::Error> {
    // A value like -0.5 should reach our own check, which says what is wrong with it.
    let be_lenient = |argument: clap::Arg| {
        let takes_value = argument.get_action().takes_values();
        argument
            .allow_negative_numbers(takes_value)
            .ignore_case(takes_value)
    };
    let parser = Cli::command().mut_subcommands(|command| command.mut_args(be_lenient));
    Cli::from_arg_matches(&help::grouped(parser).try_get_matches_from(words)?)
}

fn is_help(error: &clap::Error) -> bool {
    !error.use_stderr() || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand
}

/// clap's message on one line, as our own errors are, and without its usage.
fn one_line(error: &clap::Error) -> String {
    let message = error.to_string();
    let is_usage = |line: &&str| line.starts_with("Usage:") || line.starts_with("For more");
    let lines = message
        .lines()
        .map(str::trim)
        .take_while(|line| !is_usage(line));
    lines.filter(|line| !line.is_empty()).join(" ")
}

/// Runs a command line, whose first word is the program's name, and gives the exit code.
pub fn main(words: impl IntoIterator<Item = OsString>) -> u8 {
    let words = words.into_iter().collect_vec();
    let texts = words.iter().map(|word| word.to_string_lossy().into_owned());
    let texts = texts.collect_vec();
    console::warn(commas::warnings(&texts));
    run(words).unwrap_or_else(|error| {
        let mut message = flags::spelled(&error.to_string());
        if matches!(error, Error::Invalid { .. }) {
            message = commas::explained(message, &texts);
        }
        console::note(format_args!("error: {message}"));
        error.exit_code()
    })
}

fn run(words: impl IntoIterator<Item = OsString>) -> Result<u8> {
    let cli = match parse(words) {
        Ok(cli) => cli,
        Err(error) if is_help(&error) => error.exit(),
        Err(error) => {
            console::note(format_args!("{}; see --help", one_line(&error)));
            return Ok(BAD_INPUT);
        }
    };
    let console = Console::new(cli.json);
    match cli.command {
        Command::Report(arguments) => arguments.run(&console),
        Command::Game(arguments) => arguments.run(&console),
        Command::Bounds(arguments) => arguments.run(&console),
        Command::Run(arguments) => arguments.run(&console),
        Command::Search(arguments) => arguments.run(&console),
        Command::Simulate(arguments) => arguments.run(&console),
        Command::Policy(arguments) => arguments.run(&console),
        Command::Conjecture(arguments) => arguments.run(&console),
        Command::Explore(arguments) => arguments.run(&console),
        Command::Design(arguments) => arguments.run(&console),
        Command::Ceiling(arguments) => arguments.run(&console),
        Command::Variant(arguments) => arguments.run(&console),
        Command::Verify(arguments) => arguments.run(&console),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "storybound", &mut script);
            console::print(String::from_utf8_lossy(&script)).map(|()| 0)
        }
    }
}
