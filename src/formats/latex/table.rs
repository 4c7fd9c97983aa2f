//! Tables for booktabs, cut to the page's width. One that is longer than a page is a longtable.

use itertools::Itertools;

use super::cell::Cell;

/// How many digits fit across the article class's 345 pt, at 4.25 pt each in footnote size.
const PAGE_WIDTH: f64 = 81.0;
/// The 8 pt between two columns, in digits.
const COLUMN_GAP: f64 = 1.9;
/// How many lines fit on the article class's page above a caption, even at 12 pt.
const PAGE_LINES: usize = 40;

pub(super) struct LatexTable {
    pub header: Vec<Cell>,
    /// A short row ends in empty cells.
    pub rows: Vec<Vec<Cell>>,
    /// How many columns at the left say what a row is about, and so stand in every part.
    pub key_columns: usize,
}

impl LatexTable {
    /// The file's text. `note` becomes a comment, one line for each of its lines.
    pub fn source(&self, note: &str) -> String {
        let parts = self.parts();
        let needs = if parts.iter().all(|columns| self.fits_a_page(columns)) {
            r"Needs \usepackage{booktabs}. In two columns, put a wide table in a table*."
        } else {
            r"Needs \usepackage{booktabs,longtable}. It runs over pages: use no float, and one column."
        };
        let mut source = String::new();
        for line in needs.lines().chain(note.lines()) {
            source += &format!("% {line}\n");
        }
        source += "\\par\\begingroup\\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}%\n";
        let mut environments = parts.iter().map(|columns| self.environment(columns));
        source += &environments.join("\\par\\medskip\n");
        source + "\\par\\endgroup\n"
    }

    fn fits_a_page(&self, columns: &[usize]) -> bool {
        let lines = |row: &Vec<Cell>| {
            let cells = columns.iter().filter_map(|&column| row.get(column));
            cells.map(|cell| cell.lines).max().unwrap_or(1)
        };
        lines(&self.header) + self.rows.iter().map(lines).sum::<usize>() <= PAGE_LINES
    }

    fn cells_in(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().filter_map(move |row| row.get(column))
    }

    fn width_of(&self, column: usize) -> f64 {
        let widths = self.cells_in(column).map(|cell| cell.width);
        widths.fold(self.header[column].width, f64::max) + COLUMN_GAP
    }

    /// The columns of each part, where the table is too wide to be one.
    fn parts(&self) -> Vec<Vec<usize>> {
        let keys = (0..self.key_columns.min(self.header.len())).collect_vec();
        let keys_width: f64 = keys.iter().map(|&column| self.width_of(column)).sum();
        let mut parts = Vec::new();
        let mut part = keys.clone();
        let mut used = keys_width;
        for column in keys.len()..self.header.len() {
            let width = self.width_of(column);
            if used + width > PAGE_WIDTH + COLUMN_GAP && part.len() > keys.len() {
                parts.push(std::mem::replace(&mut part, keys.clone()));
                used = keys_width;
            }
            part.push(column);
            used += width;
        }
        parts.push(part);
        parts
    }

    fn environment(&self, columns: &[usize]) -> String {
        let alignment = |&column: &usize| {
            let mut filled = self.cells_in(column).filter(|cell| !cell.source.is_empty());
            if filled.all(|cell| cell.is_number) {
                'r'
            } else {
                'l'
            }
        };
        let line = |cells: &[Cell]| {
            let source = |&column: &usize| cells.get(column).map_or("", |cell| &cell.source);
            format!("{} \\\\\n", columns.iter().map(source).join(" & "))
        };
        let alignments: String = columns.iter().map(alignment).collect();
        let header = line(&self.header);
        let body: String = self.rows.iter().map(|row| line(row)).collect();
        let top = format!("{{@{{}}{alignments}@{{}}}}\n\\toprule\n{header}\\midrule\n");
        if self.fits_a_page(columns) {
            return format!("\\begin{{tabular}}{top}{body}\\bottomrule\n\\end{{tabular}}%\n");
        }
        // A longtable takes a table's number even without a caption, so that is given back.
        format!(
            "\\begin{{longtable}}{top}\\endhead\n\\bottomrule\n\\endfoot\n\
             {body}\\end{{longtable}}\n\\addtocounter{{table}}{{-1}}%\n"
        )
    }
}
