//! Working out which separator a table was saved with.

use itertools::Itertools;

use super::cells::is_number;
use super::table::{Separator, for_each_row};

/// How well a separator splits a sample.
struct Fit {
    separator: Separator,
    numbers: usize,
    /// The numbers of cells in the rows that hold a number.
    widths: Vec<usize>,
    /// Whether a cell holds two numbers with only spaces between them.
    leaves_runs: bool,
}

impl Fit {
    fn of(sample: &str, separator: Separator) -> Self {
        let mut fit = Self {
            separator,
            numbers: 0,
            widths: Vec::new(),
            leaves_runs: false,
        };
        // The sample may end inside a quoted cell, which is no reason to reject the separator.
        _ = for_each_row(sample, separator, |row| {
            let is_run = |cell: &str| {
                cell.split_whitespace()
                    .tuple_windows()
                    .any(|(a, b)| is_number(a) && is_number(b))
            };
            if !row.is_marked {
                let numbers = row.numbers();
                fit.numbers += numbers;
                fit.widths.extend((numbers > 0).then_some(row.cells.len()));
                fit.leaves_runs |= row.texts().any(is_run);
            }
            Ok(())
        });
        fit
    }

    fn splits(&self) -> bool {
        self.widths.iter().any(|width| *width > 1)
    }

    fn is_even(&self) -> bool {
        self.widths.iter().all_equal()
    }
}

/// The separator, and whether it is in doubt.
pub(super) fn choose_separator(sample: &str) -> (Separator, bool) {
    use Separator::{Bar, Comma, Gap, Semicolon, Space, Tab};
    let (space, gap) = (Fit::of(sample, Space), Fit::of(sample, Gap));
    // Of equals the last wins, so a comma is a decimal mark wherever it can be.
    let marks = [Comma, Bar, Tab, Semicolon].map(|separator| Fit::of(sample, separator));
    let marked = marks
        .into_iter()
        .filter(Fit::splits)
        .max_by_key(|fit| fit.numbers);
    // Spaces separate only if nothing else does, since names and titles hold spaces and numbers too.
    match marked {
        Some(marked) if !marked.leaves_runs || marked.numbers > space.numbers => {
            (marked.separator, false)
        }
        _ if gap.splits() && gap.is_even() && !gap.leaves_runs && gap.widths != space.widths => {
            (Gap, space.is_even() && space.numbers > gap.numbers)
        }
        _ if space.splits() => (Space, false),
        // There is one column or no data, so only a header can tell.
        _ => (
            [(';', Semicolon), ('\t', Tab)]
                .into_iter()
                .find(|mark| sample.contains(mark.0))
                .map_or(Comma, |mark| mark.1),
            false,
        ),
    }
}
