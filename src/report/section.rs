//! A section of the page, with the files that it links to.

use serde::Serialize;

use crate::certificate::Certificate;
use crate::error::Result;
use crate::formats::csv_text;
use crate::plot::Figure;

#[derive(Serialize)]
pub(super) struct Picture {
    path: String,
    caption: String,
}

/// A table's cell, which may link to a file.
#[derive(Serialize)]
pub(super) struct Cell {
    text: String,
    link: Option<String>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Block {
    Paragraph {
        text: String,
    },
    Pictures {
        pictures: Vec<Picture>,
        wide: bool,
    },
    Table {
        caption: String,
        header: Vec<String>,
        rows: Vec<Vec<Cell>>,
        csv: String,
    },
    Link {
        path: String,
        text: String,
    },
}

#[derive(Serialize)]
pub(super) struct Finding {
    pub headline: String,
    pub detail: String,
}

#[derive(Serialize)]
pub(super) struct Section {
    id: &'static str,
    title: &'static str,
    blocks: Vec<Block>,
    pub findings: Vec<Finding>,
    pub failed_checks: Vec<String>,
    /// Paths within the report's folder, and their contents.
    #[serde(skip)]
    pub files: Vec<(String, String)>,
}

impl<T: std::fmt::Display> From<T> for Cell {
    fn from(text: T) -> Self {
        Self {
            text: text.to_string(),
            link: None,
        }
    }
}

/// Builds a row of cells.
macro_rules! cells {
    ($($cell:expr),* $(,)?) => { vec![$($crate::report::section::Cell::from($cell)),*] };
}
pub(super) use cells;

impl Section {
    pub fn new(id: &'static str, title: &'static str) -> Self {
        Self {
            id,
            title,
            blocks: Vec::new(),
            findings: Vec::new(),
            failed_checks: Vec::new(),
            files: Vec::new(),
        }
    }

    fn file(&mut self, path: String, contents: String) -> String {
        self.files.push((path.clone(), contents));
        path
    }

    pub fn paragraph(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Paragraph { text: text.into() });
    }

    /// Adds a figure beside the ones just before it, or on a line of its own if it is `wide`.
    pub fn figure(
        &mut self,
        name: &str,
        figure: &Figure,
        caption: impl Into<String>,
        wide: bool,
    ) -> Result<()> {
        let picture = Picture {
            path: self.file(format!("figures/{name}.svg"), figure.svg()?),
            caption: caption.into(),
        };
        match self.blocks.last_mut() {
            Some(Block::Pictures {
                pictures,
                wide: false,
            }) if !wide => pictures.push(picture),
            _ => self.blocks.push(Block::Pictures {
                pictures: vec![picture],
                wide,
            }),
        }
        Ok(())
    }

    /// Shows a table, and writes it as CSV too.
    pub fn table(
        &mut self,
        name: &str,
        caption: impl Into<String>,
        header: &[&str],
        rows: Vec<Vec<Cell>>,
    ) {
        let texts = rows
            .iter()
            .map(|row| row.iter().map(|cell| cell.text.clone()).collect());
        let csv = self.file(
            format!("tables/{name}.csv"),
            csv_text(header.iter().copied(), texts),
        );
        self.blocks.push(Block::Table {
            caption: caption.into(),
            header: header.iter().map(ToString::to_string).collect(),
            rows,
            csv,
        });
    }

    /// Links to a table that is too long to show.
    pub fn download(&mut self, name: &str, text: impl Into<String>, csv: String) {
        let path = self.file(format!("tables/{name}.csv"), csv);
        self.blocks.push(Block::Link {
            path,
            text: text.into(),
        });
    }

    /// Writes the certificate, and gives a cell that links to it.
    pub fn certificate(&mut self, name: &str, certificate: &Certificate) -> Cell {
        Cell {
            text: format!("{name}.json"),
            link: Some(self.file(format!("certificates/{name}.json"), certificate.to_json())),
        }
    }

    /// Records a check, and gives the word for a table.
    pub fn check(&mut self, claim: &str, holds: bool) -> &'static str {
        if holds {
            return "holds";
        }
        self.failed_checks.push(claim.into());
        "FAILS"
    }

    /// Adds a finding to the top of the page, unless a check in this section has failed.
    pub fn finding(&mut self, headline: impl Into<String>, detail: impl Into<String>) {
        if self.failed_checks.is_empty() {
            self.findings.push(Finding {
                headline: headline.into(),
                detail: detail.into(),
            });
        }
    }
}
