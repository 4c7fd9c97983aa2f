//! Working out which separator a table was saved with.

use itertools::Itertools;

use super::cells::is_number;
use super::rows::{Separator, for_each_row, is_rule};

/// How much of the text decides the separator: hundreds of ordinary rows, yet quick to split six
/// times.
const SAMPLE_BYTES: usize = 1 << 16;

pub struct Choice {
    pub separator: Separator,
    /// Whether single spaces were taken to be part of cells, where they could also separate them.
    pub is_doubtful: bool,
}

impl From<Separator> for Choice {
    fn from(separator: Separator) -> Self {
        Self {
            separator,
            is_doubtful: false,
        }
    }
}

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
            if row.is_marked {
                return Ok(());
            }
            let numbers = row.numbers();
            if numbers > 0 {
                fit.numbers += numbers;
                fit.widths.push(row.cells.len());
            }
            fit.leaves_runs |= row.texts().any(is_run);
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

fn is_run(cell: &str) -> bool {
    let mut neighbours = cell.split_whitespace().tuple_windows();
    neighbours.any(|(left, right)| is_number(left) && is_number(right))
}

/// The start of the text, in whole lines if it has more than one.
pub fn sample_of(text: &str) -> &str {
    if text.len() <= SAMPLE_BYTES {
        return text;
    }
    let mut end = SAMPLE_BYTES;
    while !text.is_char_boundary(end) {
        end -= 1;
    }
    let head = &text[..end];
    head.rsplit_once('\n').map_or(head, |(lines, _)| lines)
}

/// The separator that uncovers the most numbers. Spaces separate only if nothing else does, since
/// names and titles hold spaces and numbers too.
pub fn choose_separator(text: &str) -> Choice {
    use Separator::{Bar, Comma, Gap, Semicolon, Space, Tab};
    let sample = sample_of(text);
    let is_markdown = |line: &str| is_rule(line) && line.contains('|');
    if sample.lines().any(is_markdown) && Fit::of(sample, Bar).splits() {
        return Bar.into();
    }
    let space = Fit::of(sample, Space);

    // Of equals the last wins, so a comma is a decimal mark wherever it can be.
    let signs = [Comma, Bar, Tab, Semicolon].map(|separator| Fit::of(sample, separator));
    let splitting = signs.into_iter().filter(Fit::splits);
    if let Some(best) = splitting.max_by_key(|fit| fit.numbers)
        && (!best.leaves_runs || best.numbers > space.numbers)
    {
        return best.separator.into();
    }

    let gap = Fit::of(sample, Gap);
    if gap.splits() && gap.is_even() && !gap.leaves_runs && gap.widths != space.widths {
        return Choice {
            separator: Gap,
            is_doubtful: space.is_even() && space.numbers > gap.numbers,
        };
    }
    if space.splits() {
        return Space.into();
    }

    // There is one column or no data, so only a header can tell.
    if sample.contains(';') {
        Semicolon.into()
    } else if sample.contains('\t') {
        Tab.into()
    } else {
        Comma.into()
    }
}
