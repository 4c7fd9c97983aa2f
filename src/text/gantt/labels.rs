//! Labels that are short enough for the chart, and still tell the jobs apart.

use std::collections::HashMap;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// With labels this wide, a band still holds about seven columns.
const WIDTH: usize = 10;
/// The cells that a shortened name keeps of its end, where like names tend to differ.
const TAIL: usize = 3;

/// The first characters, as many as fit in this many cells.
fn fitting(characters: impl Iterator<Item = char>, cells: usize) -> Vec<char> {
    let mut kept = Vec::new();
    let mut width = 0;
    for character in characters {
        width += character.width().unwrap_or(0);
        if width > cells {
            break;
        }
        kept.push(character);
    }
    kept
}

/// The name, without its middle if it is too long.
fn shortened(name: &str) -> String {
    if name.width() <= WIDTH {
        return name.into();
    }
    let head = fitting(name.chars(), WIDTH - 1 - TAIL).into_iter();
    let tail = fitting(name.chars().rev(), TAIL).into_iter().rev();
    head.chain(['…']).chain(tail).collect()
}

/// Whether two different names have the same label.
fn have_clash(names: &[String], labels: &[String]) -> bool {
    let mut owners = HashMap::new();
    let mut pairs = labels.iter().zip(names);
    pairs.any(|(label, name)| *owners.entry(label).or_insert(name) != name)
}

/// A label for each job's name. If shortening makes two names alike, all jobs go by their numbers.
pub(super) fn labels(names: &[String]) -> Vec<String> {
    let labels: Vec<String> = names.iter().map(|name| shortened(name)).collect();
    if have_clash(names, &labels) {
        (1..=names.len())
            .map(|number| format!("j{number}"))
            .collect()
    } else {
        labels
    }
}
