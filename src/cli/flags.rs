//! Turning the library's names for its parameters into flags.

use clap::CommandFactory;

use super::Cli;

/// The message, with each parameter that stands in backticks spelled as its flag.
pub fn spelled(message: &str) -> String {
    let mut message = message.to_string();
    for command in Cli::command().get_subcommands() {
        for argument in command.get_arguments() {
            let flag = match (argument.get_long(), argument.get_short()) {
                (Some(long), _) => format!("--{long}"),
                (None, Some(short)) => format!("-{short}"),
                (None, None) => continue,
            };
            let parameter = flag.trim_start_matches('-').replace('-', "_");
            message = message.replace(&format!("`{parameter}`"), &flag);
        }
    }
    message
}

#[cfg(test)]
mod tests {
    use crate::formats::parse_number;

    use super::*;

    #[test]
    fn parameters_become_flags_and_a_user_s_text_stays() {
        assert_eq!(
            spelled("lower `k` or `max_gap`, not `file`"),
            "lower -k or --max-gap, not `file`"
        );
        let refusal = parse_number("`jobs`").unwrap_err().to_string();
        assert_eq!(spelled(&refusal), refusal);
    }
}
