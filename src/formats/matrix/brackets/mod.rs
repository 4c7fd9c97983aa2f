//! Matrices in brackets, as Python, NumPy, JSON, MATLAB and Mathematica print them.

mod tree;

use itertools::Itertools;
use tree::{Item, Node};

use crate::error::{Error, Result};
use crate::formats::json::after_comments;
use crate::formats::table::{Limits, Row, Separator, TextTable};

/// A cell takes the most items as a pair of fractions: the pair, and two calls with two numbers.
const ITEMS_PER_CELL: usize = 7;

/// The text from its first bracket or `array(`, if it is a list and not a table. A table that
/// begins with a bracket, in a label or a title, still ends with a number.
pub(super) fn list_in(text: &str, pairs: bool) -> Option<&str> {
    let list = without_assignment(after_comments(text).trim());
    let is_call = list
        .split_once('(')
        .is_some_and(|(name, _)| !name.contains(char::is_whitespace) && tree::is_wrapper(name));
    let begins_with_pair = pairs && !list.starts_with("((");
    let opens = list.starts_with(['[', '{']) || (list.starts_with('(') && !begins_with_pair);
    let last_line = list.lines().rfind(|line| !line.starts_with('#'))?;
    let closes = last_line
        .trim_end_matches([';', ',', ' '])
        .ends_with([']', '}', ')']);
    let first_word = list.split_whitespace().next()?;
    let cannot_be_label = first_word == "[" || list.starts_with("[[") || list.starts_with("{{");
    (cannot_be_label || ((opens || is_call) && closes)).then_some(list)
}

/// The text after `A =`, Mathematica's `Out[1]=` or IPython's `Out[1]:`.
fn without_assignment(text: &str) -> &str {
    let Some((name, value)) = text.split_once(['=', ':']) else {
        return text;
    };
    let is_in_name = |c: char| c.is_alphanumeric() || "_[]".contains(c);
    if name.starts_with(char::is_alphabetic) && name.trim_end().chars().all(is_in_name) {
        value.trim_start()
    } else {
        text
    }
}

pub(super) fn parse(text: &str, limits: Limits) -> Result<TextTable> {
    let items = tree::parse(text, ITEMS_PER_CELL * limits.cells)?;
    let mut rows = Vec::new();
    for (entries, number) in rows_in(&items).into_iter().zip(1..) {
        let cells = cells_of(entries).map_err(|error| error.within(format!("row {number}")))?;
        rows.push(Row {
            line: number,
            cells,
            is_marked: false,
            is_underlined: false,
        });
    }
    Ok(TextTable {
        separator: Separator::Comma,
        is_doubtful: false,
        is_list: true,
        rows,
    })
}

fn inner<'a>(item: &'a Item<'a>) -> Option<&'a [Item<'a>]> {
    match &item.node {
        Node::List(items) => Some(items),
        Node::Word(_) => None,
    }
}

/// Each inner list is a row. Without inner lists, semicolons and line breaks end the rows.
fn rows_in<'a>(outermost: &'a [Item<'a>]) -> Vec<&'a [Item<'a>]> {
    let enclosed = outermost.iter().exactly_one().ok().and_then(inner);
    let items = enclosed.unwrap_or(outermost);
    let split_before = |begins_row: fn(&Item) -> bool| {
        let rows = items.chunk_by(|_, next| !begins_row(next));
        rows.collect_vec()
    };
    let Some(lists) = items.iter().map(inner).collect::<Option<Vec<_>>>() else {
        return split_before(|item| item.begins_line || item.after == Some(';'));
    };
    // Lists that themselves stand in rows and columns are pairs of payoffs.
    let groups = if enclosed.is_none() && items.iter().any(|item| item.begins_line) {
        split_before(|item| item.begins_line)
    } else {
        split_before(|item| item.after == Some(';'))
    };
    if 1 < groups.len() && groups.len() < lists.len() {
        groups
    } else {
        lists
    }
}

fn cells_of(entries: &[Item]) -> Result<Vec<Box<str>>> {
    if entries.is_empty() {
        return Err(Error::invalid("", "it is empty; give its payoffs"));
    }
    // In `[1,5 2,5]` the commas could be decimal marks.
    if !entries[1..].iter().map(|entry| entry.after).all_equal() {
        let problem = "it mixes separators; put commas between all its entries, or only spaces";
        return Err(Error::invalid("", problem));
    }
    entries.iter().map(cell_of).collect()
}

fn cell_of(entry: &Item) -> Result<Box<str>> {
    let parts = match &entry.node {
        Node::Word(word) => return Ok(word.as_ref().into()),
        Node::List(parts) => parts.iter().map(|part| &part.node).collect_vec(),
    };
    match parts[..] {
        [Node::Word(own), Node::Word(other)] => Ok(format!("({own}, {other})").into()),
        _ => Err(Error::invalid(
            "",
            "it holds a list where a payoff is due; give one matrix, as a list of rows",
        )),
    }
}
