//! The commands in the README and the docs print what is shown there.

use std::fs;

use crate::support::storybound;

/// Runs each `$ storybound` line of the `console` blocks. A line of `…` stands for any lines.
fn check(page: &str) -> usize {
    let (text, folder) = (
        fs::read_to_string(page).unwrap(),
        tempfile::tempdir().unwrap(),
    );
    for name in ["examples", "certificates"] {
        fs::create_dir(folder.path().join(name)).unwrap();
        for file in fs::read_dir(name).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), folder.path().join(name).join(file.file_name())).unwrap();
        }
    }
    let blocks = text
        .split("```console\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap());
    let examples: Vec<&str> = blocks
        .flat_map(|block| block.split("$ storybound ").skip(1))
        .collect();
    for example in &examples {
        let (command, shown) = example.split_once('\n').unwrap();
        let assert = storybound()
            .args(command.split(' '))
            .current_dir(&folder)
            .assert()
            .success();
        let printed = String::from_utf8_lossy(&assert.get_output().stdout);
        let mut rest = &*printed;
        for (at, part) in shown.split("…\n").enumerate() {
            let found = rest.find(part).filter(|start| at > 0 || *start == 0);
            rest = &rest[found.unwrap_or_else(|| panic!("{page}: {command} printed\n{printed}"))
                + part.len()..];
        }
        assert!(
            rest.is_empty() || shown.ends_with("…\n"),
            "{page}: {command} also printed\n{rest}"
        );
    }
    examples.len()
}

#[test]
fn the_documented_commands_print_what_is_shown() {
    assert!(check("README.md") >= 3);
    let pages = fs::read_dir("docs")
        .unwrap()
        .map(|page| page.unwrap().path().display().to_string());
    assert!(pages.map(|page| check(&page)).sum::<usize>() >= 3);
}
