//! Finding the payoffs in a table that may also hold titles, comments, labels and an index.

use itertools::Itertools;

use crate::error::{Error, Result};
use crate::formats::table::{Notation, is_number};
use crate::formats::table::{Row, Separator, Table, is_total};
use crate::matrix_game::MatrixGame;

/// What spreadsheets and libraries write where a number has failed.
const FAILED_NUMBERS: [&str; 12] = [
    "nan", "inf", "infinity", "∞", "na", "n/a", "null", "#n/a", "#div/0!", "#value!", "#ref!",
    "#num!",
];
/// Corner cells which say that the first column is not payoffs.
const INDEX_NAMES: [&str; 5] = ["", "index", "id", "row", "unnamed: 0"];

/// Whether the cell is a name. A failed number is not, so that it gets an error.
fn is_label(cell: &str) -> bool {
    let bare = cell
        .trim_start_matches(['-', '+', '\u{2212}'])
        .to_lowercase();
    !cell.is_empty() && !is_number(cell) && !FAILED_NUMBERS.contains(&bare.as_str())
}

/// Whether the cell is a name that could not be a slip of the hand in a number.
fn is_word(cell: &str) -> bool {
    let begins_as_number = cell
        .trim_start_matches(['-', '+', '.'])
        .starts_with(char::is_numeric);
    is_name(cell) && (!begins_as_number || cell.chars().filter(|c| c.is_alphabetic()).count() > 1)
}

/// Whether the cell can name a row. An amount such as `$3` or `(3)` cannot.
fn is_name(cell: &str) -> bool {
    is_label(cell) && (cell.contains(char::is_alphabetic) || !cell.contains(char::is_numeric))
}

/// Whether the corner cell suits a column that numbers the rows.
fn names_a_number(cell: &str) -> bool {
    [
        "x", "strategy", "move", "action", "name", "no", "no.", "number",
    ]
    .contains(&cell.to_lowercase().as_str())
}

fn names_an_index(cell: &str) -> bool {
    INDEX_NAMES.contains(&cell.to_lowercase().as_str())
}

fn counts_from<'a>(first: usize, cells: impl Iterator<Item = &'a str>) -> bool {
    cells
        .zip(first..)
        .all(|(cell, number)| cell == number.to_string())
}

fn counts<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    counts_from(0, cells.clone()) || counts_from(1, cells)
}

fn first_column(rows: &[Row]) -> impl Iterator<Item = &str> + Clone {
    rows.iter().map(|row| row.cell(0))
}

/// Drops comments, and columns at the left that are empty all the way down.
fn tidied(mut rows: Vec<Row>, warnings: &mut Vec<String>) -> Vec<Row> {
    let width = rows
        .iter()
        .rfind(|row| !row.is_marked)
        .map(|row| row.cells.len());
    let has_labels = rows
        .iter()
        .filter(|row| !row.is_marked)
        .all(|row| !is_number(row.cell(0)));
    rows.retain(|row| {
        let fits = row.cells.len() > 1
            && width.is_none_or(|width| width == row.cells.len())
            && row.texts().skip(1).all(is_number);
        let is_data = row.is_marked && ((has_labels && fits) || !is_label(row.cell(0)));
        if is_data && warnings.len() < 3 {
            warnings.push(format!(
                "line {} begins with # but was read as a row; delete it if it is a comment",
                row.line
            ));
        }
        !row.is_marked || is_data
    });
    let indent = |row: &Row| row.texts().take_while(|cell| cell.is_empty()).count();
    let margin = rows
        .iter()
        .filter(|row| row.numbers() > 0)
        .map(indent)
        .min()
        .unwrap_or(0);
    for row in &mut rows {
        let empty = margin.min(indent(row));
        row.cells.drain(..empty);
    }
    rows
}

/// Whether the row is a title or a header of words. A title may hold a year, if it is not as wide
/// as the payoffs.
fn is_heading(row: &Row, width: usize) -> bool {
    let words = row.texts().filter(|cell| is_word(cell)).count();
    let is_sentence =
        words > 1 && is_word(row.cell(0)) && words >= row.numbers() && row.cells.len() != width;
    is_sentence || words == row.texts().filter(|cell| !cell.is_empty()).count()
}

/// Whether the first row names the columns with numbers, as pandas does.
fn has_numbers_for_header(rows: &[Row], is_spaced: bool) -> Result<bool> {
    let Some((top, body)) = rows.split_first().filter(|(_, body)| !body.is_empty()) else {
        return Ok(false);
    };
    if is_spaced && top.cells.len() + 1 == body[0].cells.len() {
        return Ok(counts_from(0, top.texts()));
    }
    let is_plain = counts(first_column(body))
        || first_column(body).all(is_label)
        || first_column(body).eq(top.texts().skip(1));
    if top.cell(0).is_empty() && !is_plain {
        let problem = "the cell is empty; give its payoff, or write index there if this row and column are labels";
        return Err(Error::invalid(
            format!("line {}, column 1", top.line),
            problem,
        ));
    }
    Ok(
        names_an_index(top.cell(0))
            && (top.cell(0).is_empty() || !first_column(body).any(is_label)),
    )
}

/// A first row or column that reads 0, 1, 2, … may be payoffs, or pandas' names without their corner.
fn check_for_bare_index(has_header: bool, body: &[Row], warnings: &mut Vec<String>) -> Result<()> {
    let (height, width, line) = (body.len(), body[0].cells.len(), body[0].line);
    let across = !has_header && height > 1 && counts_from(0, body[0].texts());
    let down = width > 1 && counts_from(0, first_column(body));
    for (is_suspect, what, count, other) in [
        (across, "row", width, height),
        (down, "column", height, width),
    ] {
        let doubt = format!("the first {what} counts from 0, so it could be an index or payoffs");
        if is_suspect && count > 2 {
            return Err(Error::invalid(
                format!("line {line}"),
                format!("{doubt}; delete an index, or write a payoff 0 as 0.0"),
            ));
        }
        if is_suspect && count == 2 && other > 2 {
            warnings.push(format!("line {line}: {doubt}; it was read as payoffs"));
        }
    }
    if width > 1 && height > usize::from(!has_header) + 1 && counts_from(1, first_column(body)) {
        warnings.push(format!(
            "line {line}: the first column counts from 1 but was read as payoffs; delete it if it is an index"
        ));
    }
    Ok(())
}

/// The rows of payoffs, and what stands around them.
struct Layout<'a> {
    header: Option<&'a Row>,
    body: &'a [Row],
    /// The number of columns before the payoffs. The last of them names the rows.
    label_columns: usize,
}

impl<'a> Layout<'a> {
    fn of(rows: &'a [Row], is_spaced: bool, warnings: &mut Vec<String>) -> Result<Self> {
        let is_heading = |row| is_heading(row, rows[rows.len() - 1].cells.len());
        let is_title = |at: usize| {
            is_word(rows[at].cell(0))
                && rows
                    .get(at + 1)
                    .is_some_and(|next| is_heading(next) && next.cells.len() > rows[at].cells.len())
        };
        let headings = (0..rows.len())
            .take_while(|&at| is_heading(&rows[at]) || is_title(at))
            .count();
        let (above, body) = rows.split_at(
            headings + usize::from(has_numbers_for_header(&rows[headings..], is_spaced)?),
        );
        let width = body
            .first()
            .ok_or_else(|| Error::invalid("", "there is no row of payoffs"))?
            .cells
            .len();
        let header = above
            .last()
            .filter(|header| header.cells.len() == width || header.cells.len() + 1 == width);
        let titles = &above[..above.len() - usize::from(header.is_some())];
        warnings.extend(
            titles
                .iter()
                .find(|row| row.numbers() > 0 || (width > 1 && row.cells.len() == width))
                .map(|row| format!("line {} was skipped as a title", row.line)),
        );
        // R and pandas print no corner above the rows' numbers.
        let lacks_corner = |header: &Row| {
            header.cells.len() > 1 && header.cells.len() < width && counts(first_column(body))
        };
        let is_indexed = |column: usize| match header {
            Some(header) if column > 0 => {
                header.cell(column).to_lowercase().starts_with("unnamed: ")
            }
            Some(header) => {
                names_an_index(header.cell(0))
                    || lacks_corner(header)
                    || (names_a_number(header.cell(0)) && counts(first_column(body)))
            }
            None => false,
        };
        let holds_names = |column: usize| body.iter().map(|row| row.cell(column)).all(is_name);
        let label_columns = (0..width - 1)
            .take_while(|&column| is_indexed(column) || holds_names(column))
            .count();
        let has_row_labels = label_columns > 0;
        if !has_row_labels {
            check_for_bare_index(header.is_some(), body, warnings)?;
        }
        if has_row_labels && header.is_none() && width > 2 && counts(body[0].texts().skip(1)) {
            warnings.push(format!(
                "line {} counts like a header but was read as payoffs; if it is one, empty its first cell",
                body[0].line
            ));
        }
        header
            .iter()
            .try_for_each(|header| check_header(header, body))?;
        Ok(Self {
            header,
            body,
            label_columns,
        })
    }
}

/// Refuses tables that are known not to be just payoffs.
fn check_header(header: &Row, body: &[Row]) -> Result<()> {
    let (last_column, last_row) = (
        header.texts().last().unwrap_or(""),
        body[body.len() - 1].cell(0),
    );
    let problem = if is_total(last_column) || [last_column, last_row] == ["All"; 2] {
        "the last column looks like totals; delete it, or rename it"
    } else if ["arrival", "length", "value"]
        .iter()
        .all(|name| header.texts().any(|cell| cell.eq_ignore_ascii_case(name)))
    {
        "this is an instance and not a game; use storybound run"
    } else {
        return Ok(());
    };
    Err(Error::invalid(format!("line {}", header.line), problem))
}

pub(super) fn read(table: Table, warnings: &mut Vec<String>) -> Result<MatrixGame> {
    let (separator, is_spaced) = (table.separator, table.separator.is_spaced());
    if table.is_doubtful {
        warnings.push("a number after a single space was read as part of a label; use two spaces between cells".into());
    }
    if let Some(last) = table.rows.iter().rfind(|row| !row.is_marked)
        && last.numbers() > 0
        && last.texts().any(is_total)
    {
        return Err(Error::invalid(
            table.place(last),
            "this looks like a row of totals; delete it, or rename it",
        ));
    }
    let rows = tidied(table.rows, warnings);
    let Layout {
        header,
        body,
        label_columns: skip,
    } = Layout::of(&rows, is_spaced, warnings)?;
    let width = body[0].cells.len();
    MatrixGame::check_shape(body.len(), width - skip)?;
    if separator == Separator::Comma
        && body
            .iter()
            .flat_map(|row| row.texts().skip(skip))
            .all(|cell| cell.contains(','))
    {
        let problem = "every cell holds a comma; give one player's payoffs alone, or write decimals with a point";
        return Err(Error::invalid(format!("line {}", body[0].line), problem));
    }
    let notation = Notation::of(
        separator.usual_decimal_mark(),
        body.iter().flat_map(|row| row.texts().skip(skip)),
    );
    let payoffs = |row: &Row| {
        if row.cells.len() != width {
            let problem = format!(
                "it has {} cells, and line {} has {width}",
                row.cells.len(),
                body[0].line
            );
            return Err(Error::invalid(format!("line {}", row.line), problem));
        }
        let place = |column: usize| format!("line {}, column {}", row.line, column + 1);
        (skip..width)
            .map(|column| {
                notation
                    .number(row.cell(column))
                    .map_err(|error| error.within(place(column)))
            })
            .collect()
    };
    let row_labels = body
        .iter()
        .filter_map(|row| Some(row.cell(skip.checked_sub(1)?).into()))
        .collect();
    let names = header.iter().flat_map(|header| {
        header
            .texts()
            .skip(header.cells.len().saturating_sub(width - skip))
    });
    Ok(MatrixGame::new(body.iter().map(payoffs).try_collect()?)?
        .labelled(row_labels, names.map(String::from).collect()))
}
