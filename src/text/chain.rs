//! A chain as a table, with a line for each node.

use std::fmt;

use itertools::Itertools;

use super::columns::{counted, row, write_columns};
use crate::certificate::ChainCertificate;
use crate::certificate::chain::{Node, lengths_in_use};
use crate::number::{Brief, Rational, Rounding};

/// About a screen, down and across; the file has the rest.
const LISTED_NODES: usize = 40;
const LISTED_PAYS: usize = 6;
const LISTED_SUCCESSORS: usize = 4;
/// A number of more characters is rounded.
const MAX_EXACT_LENGTH: usize = 9;
const DIGITS: usize = 6;

fn short(number: &Rational) -> String {
    Brief::new(number, MAX_EXACT_LENGTH, DIGITS, Rounding::Nearest).to_string()
}

/// `3`, or `0 (0.5), 3 (0.5)`.
fn successors(node: &Node) -> String {
    let with_probability = |(probability, next): &(Rational, usize)| {
        if probability.is_one() {
            next.to_string()
        } else {
            format!("{next} ({})", short(probability))
        }
    };
    let listed = node.successors().take(LISTED_SUCCESSORS);
    let rest = node.successors().nth(LISTED_SUCCESSORS).map(|_| "…".into());
    listed.map(with_probability).chain(rest).join(", ")
}

impl fmt::Display for ChainCertificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "At each step the chain releases one job, and goes on to a next node.\n\
             A pay is the most that a job of that length earns if it starts there.\n\
             The rents of the steps that it then occupies have to cover that, on average."
        )?;
        let lengths = lengths_in_use(&self.nodes);
        let listed = || lengths.iter().take(LISTED_PAYS);
        let mut header = row!["node", "releases", "rent"];
        header.extend(listed().map(|length| format!("pay of {length}")));
        header.push("next".into());
        let mut rows = vec![header];
        for (at, node) in self.nodes.iter().enumerate().take(LISTED_NODES) {
            let mut cells = row![at, node.length, short(&node.rent)];
            cells.extend(listed().map(|length| node.pays.get(length).map_or("-".into(), short)));
            cells.push(successors(node));
            rows.push(cells);
        }
        write_columns(f, rows)?;
        for (count, shown, noun) in [
            (self.nodes.len(), LISTED_NODES, "more node"),
            (lengths.len(), LISTED_PAYS, "more length"),
        ] {
            if count > shown {
                let more = counted((count - shown) as u64, noun);
                writeln!(f, "  and {more}; the file has them all")?;
            }
        }
        Ok(())
    }
}
