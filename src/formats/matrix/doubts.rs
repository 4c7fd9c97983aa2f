//! The other ordinary readings of a table.
//!
//! Nothing here changes how a table is read. A doubt gives a warning, or a refusal where the other
//! reading is the likelier one, and names the option that settles it.

use itertools::Itertools;

use super::MatrixOptions;
use super::layout::MatrixLayout;
use super::words::{counting_start, is_word, names_a_summary, suits_a_corner};
use crate::error::{Error, Result, quoted};
use crate::formats::instance::{JobColumns, job_columns_in};
use crate::formats::table::{Row, is_total};

/// How to settle a doubt about the table as a whole.
pub(super) const TO_KEEP: &str = "to read it as it stands, give both `header` and `labels`";

struct Doubt {
    place: String,
    problem: String,
    is_refusal: bool,
}

impl Doubt {
    fn at(layout: &MatrixLayout, row: &Row, problem: impl Into<String>) -> Self {
        Self {
            place: layout.table.place(row),
            problem: problem.into(),
            is_refusal: false,
        }
    }

    fn refused_if(self, is_refusal: bool) -> Self {
        Self { is_refusal, ..self }
    }
}

pub(super) fn is_settled(options: MatrixOptions) -> bool {
    options.header.is_some() && options.labels.is_some()
}

pub(super) fn check(
    layout: &MatrixLayout,
    options: MatrixOptions,
    warnings: &mut Vec<String>,
) -> Result<()> {
    let mut doubts = named_summaries(layout, is_settled(options));
    if !is_settled(options) {
        doubts.extend(jobs(layout));
        doubts.extend(long_format(layout));
        doubts.extend(two_matrices(layout));
    }
    if options.header.is_none() {
        doubts.extend(title_like_a_row(layout));
        doubts.extend(header_among_payoffs(layout));
    }
    if options.labels.is_none() {
        doubts.extend(labels_among_payoffs(layout));
        doubts.extend(payoffs_among_labels(layout));
    }
    if layout.table.is_doubtful {
        let doubt = "a number after a single space was read as part of a label";
        warnings.push(format!("{doubt}; use two spaces between cells"));
    }
    for doubt in doubts {
        if doubt.is_refusal {
            return Err(Error::invalid(doubt.place, doubt.problem));
        }
        warnings.push(format!("{}: {}", doubt.place, doubt.problem));
    }
    Ok(())
}

/// A last row or column with a name such as `Total` or `Row min`. Options do not silence this,
/// since they may have been given for another reason.
fn named_summaries(layout: &MatrixLayout, is_settled: bool) -> Vec<Doubt> {
    let last_row = &layout.body[layout.body.len() - 1];
    let header = layout.header.unwrap_or(last_row);
    let column_name = layout.column_labels().pop().unwrap_or("");
    let row_name = last_row.texts().find(|cell| names_a_summary(cell));
    let row_name = row_name.unwrap_or(last_row.cell(0));
    // pandas calls both of its margins `All`.
    let are_margins = column_name == "All" && row_name == "All";

    let mut doubts = Vec::new();
    for (what, name, row) in [("row", row_name, last_row), ("column", column_name, header)] {
        let named = format!("the last {what}, {},", quoted(name));
        let are_totals = is_total(name) || are_margins;
        if are_totals && !is_settled {
            let problem = format!("{named} looks like totals; delete it, or, {TO_KEEP}");
            doubts.push(Doubt::at(layout, row, problem).refused_if(true));
        } else if are_totals || names_a_summary(name) {
            let problem = format!("{named} was read as a move; delete it if it is a summary");
            doubts.push(Doubt::at(layout, row, problem));
        }
    }
    doubts
}

fn jobs(layout: &MatrixLayout) -> Option<Doubt> {
    let header = layout.header?;
    let columns = job_columns_in(header.texts())?;
    let problem = format!("this looks like an instance for storybound run, not a game; {TO_KEEP}");
    Some(Doubt::at(layout, header, problem).refused_if(columns == JobColumns::ByOwnNames))
}

/// A line for each cell of the game: the two moves, and then one or both payoffs.
fn long_format(layout: &MatrixLayout) -> Option<Doubt> {
    let height = layout.body.len();
    for payoff_columns in [1, 2] {
        let first = layout.width().checked_sub(payoff_columns + 2)?;
        let rows = layout.column(first).unique().count();
        let columns = layout.column(first + 1).unique().count();
        let cells = layout.column(first).zip(layout.column(first + 1));
        let both_repeat = rows < height && columns < height;
        let are_labels = first + 1 < layout.label_columns;
        let is_complete = rows * columns == height;
        if both_repeat && cells.clone().all_unique() && (is_complete || are_labels) {
            let problem = format!(
                "this looks like long format, with a line for each pair of moves; \
                 pivot it to a matrix, or, {TO_KEEP}"
            );
            let is_sure = payoff_columns == 1 && first < layout.label_columns;
            return Some(Doubt::at(layout, &layout.body[0], problem).refused_if(is_sure));
        }
    }
    None
}

/// Two matrices, one above the other. Rows that are all spaced apart are one matrix.
fn two_matrices(layout: &MatrixLayout) -> Option<Doubt> {
    let adjoin = |above: &Row, below: &Row| above.line + 1 == below.line;
    let parts = layout.body.chunk_by(adjoin).collect_vec();
    if parts.len() < 2 || parts.iter().any(|part| part.len() < 2) {
        return None;
    }
    let problem = format!(
        "an empty line or a comment splits the rows into {} like parts, which were read as one \
         matrix; keep one player's payoffs, or, {TO_KEEP}",
        parts.len()
    );
    Some(Doubt::at(layout, &parts[1][0], problem))
}

fn title_like_a_row(layout: &MatrixLayout) -> Option<Doubt> {
    let width = layout.width();
    let is_like_a_row = |row: &&Row| row.numbers() > 0 || (width > 1 && row.cells.len() == width);
    let title = layout.titles.iter().find(is_like_a_row)?;
    let problem = "this was skipped as a title; begin it with # if it is one, or give `header`";
    Some(Doubt::at(layout, title, problem))
}

/// A first row or column that counts up may be payoffs, or may number the others. `length` is its
/// own, and `others` is the number of rows or columns beside it.
fn counting(start: Option<usize>, length: usize, others: usize) -> Option<Counting> {
    // Every other small example begins with 0, 1 or with 1, 2.
    let is_smallest_game = length == 2 && others == 1;
    if length < 2 || others == 0 || is_smallest_game {
        return None;
    }
    let start = start?;
    Some(Counting {
        start,
        is_pandas_index: start == 0 && length > 2,
    })
}

struct Counting {
    start: usize,
    is_pandas_index: bool,
}

fn header_among_payoffs(layout: &MatrixLayout) -> Option<Doubt> {
    let top = &layout.body[0];
    let others = layout.body.len() - 1;
    if layout.header.is_some() || others == 0 {
        return None;
    }
    let advice = "use `header` yes if it is a header, or `header` no";
    let cells = top.texts().skip(layout.label_columns);
    if let Some(count) = counting(counting_start(cells.clone()), cells.count(), others) {
        let problem = format!(
            "the first row counts from {}, so it could be an index and not payoffs; {advice}",
            count.start
        );
        let is_refusal = count.is_pandas_index && layout.label_columns == 0;
        return Some(Doubt::at(layout, top, problem).refused_if(is_refusal));
    }
    // A lone `x` is more often the name of a move.
    let first = top.cell(0);
    if layout.label_columns > 0 && first.len() > 1 && suits_a_corner(first) {
        let problem = format!("the row {} was read as payoffs; {advice}", quoted(first));
        return Some(Doubt::at(layout, top, problem));
    }
    None
}

fn labels_among_payoffs(layout: &MatrixLayout) -> Option<Doubt> {
    let others = layout.width() - 1;
    if layout.label_columns > 0 || others == 0 {
        return None;
    }
    let advice = "use `labels` yes if it holds labels, or `labels` no";
    let start = counting_start(layout.column(0));
    // Under a header, even the smallest table may be pandas' or R's.
    let others = others + usize::from(layout.header.is_some());
    if let Some(count) = counting(start, layout.body.len(), others) {
        let problem = format!(
            "the first column counts from {}, so it could be an index and not payoffs; {advice}",
            count.start
        );
        let doubt = Doubt::at(layout, &layout.body[0], problem);
        return Some(doubt.refused_if(count.is_pandas_index));
    }
    let header = layout.header?;
    let corner = header.cell(0);
    let lacks_corner = header.cells.len() > 1 && header.cells.len() < layout.width();
    if lacks_corner || (corner.len() > 1 && suits_a_corner(corner)) {
        let problem = format!(
            "the header gives the first column no move's name, but it was read as payoffs; {advice}"
        );
        return Some(Doubt::at(layout, header, problem));
    }
    None
}

/// R calls an index `X`, and people call a move `x`.
fn payoffs_among_labels(layout: &MatrixLayout) -> Option<Doubt> {
    let header = layout.header?;
    let is_x = header.cell(0).eq_ignore_ascii_case("x");
    if !is_x || layout.label_columns == 0 || layout.column(0).any(is_word) {
        return None;
    }
    let problem = "the column x counts up and was read as labels; use `labels` no if it holds \
        payoffs, or `labels` yes";
    Some(Doubt::at(layout, header, problem))
}
