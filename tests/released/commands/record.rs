//! The record of a command: a text file of cases, with an empty line between two cases.
//!
//! ```text
//! # A comment.
//! $ verify - --json < certificate-opt.json    arguments, and perhaps a file for standard input
//! exit: 1                                     the exit code; 0 if left out
//! file: out.svg                               files that get written
//! number: bound best_reply                    a type, and the JSON keys that have it
//! ```
//!
//! A case may have several `$` lines, and what follows them holds for each. The types and the
//! spelling of nested keys are in `keys.rs`.

use std::fs;
use std::path::Path;

#[derive(Default)]
pub struct Case {
    pub lines: Vec<String>,
    pub exit_code: i32,
    pub files: Vec<String>,
    pub keys: Vec<Key>,
}

pub struct Key {
    pub path: String,
    pub kind: String,
}

pub fn cases(command: &str) -> Vec<Case> {
    let path = Path::new("tests/released/commands").join(format!("{command}.txt"));
    let text = fs::read_to_string(&path).unwrap_or_else(|_| panic!("{command} has no record"));
    text.split("\n\n").map(parse_case).collect()
}

fn parse_case(text: &str) -> Case {
    let mut case = Case::default();
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        if let Some(arguments) = line.strip_prefix("$ ") {
            case.lines.push(arguments.into());
            continue;
        }
        let (label, rest) = line.split_once(": ").expect(line);
        let words = rest.split(' ').map(String::from);
        match label {
            "exit" => case.exit_code = rest.parse().expect(line),
            "file" => case.files.extend(words),
            kind => case.keys.extend(words.map(|path| Key {
                path,
                kind: kind.into(),
            })),
        }
    }
    assert!(!case.lines.is_empty(), "this case runs nothing:\n{text}");
    case
}
