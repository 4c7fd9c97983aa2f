//! The list of commands in `--help`, grouped by task. clap itself has only one heading for all.

use clap::Command;

/// The README has the same groups.
const TASKS: [(&str, &[&str]); 3] = [
    (
        "Check the paper",
        &["report", "game", "bounds", "conjecture"],
    ),
    ("Try an algorithm", &["run", "search", "simulate", "policy"]),
    (
        "Prove something new",
        &["design", "ceiling", "explore", "variant", "verify"],
    ),
];
/// The heading of the commands that no task names.
const OTHERS: &str = "Other commands";

/// The parser, with the groups in place of clap's list.
pub fn grouped(parser: Command) -> Command {
    // Building adds the command `help`.
    let mut built = parser.clone();
    built.build();
    let header = built.get_styles().get_header();
    let literal = built.get_styles().get_literal();
    let names = built.get_subcommands().map(Command::get_name);
    let width = names.map(str::len).max().unwrap_or(0);

    let mut groups = String::new();
    for heading in TASKS.iter().map(|task| task.0).chain([OTHERS]) {
        groups += &format!("{header}{heading}:{header:#}\n");
        for command in built.get_subcommands() {
            let name = command.get_name();
            if heading_of(name) == heading {
                let about = command.get_about().cloned().unwrap_or_default();
                groups += &format!("  {literal}{name:width$}{literal:#}  {about}\n");
            }
        }
        groups += "\n";
    }
    let template = format!(
        "{{about}}\n\n{{usage-heading}} {{usage}}\n\n\
         {groups}{header}Options:{header:#}\n{{options}}{{after-help}}"
    );
    parser.help_template(template)
}

fn heading_of(name: &str) -> &'static str {
    let task = TASKS.iter().find(|(_, names)| names.contains(&name));
    task.map_or(OTHERS, |(heading, _)| heading)
}
