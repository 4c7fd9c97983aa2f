//! All that the page shows and links to. Its templates take each part by name.

use std::collections::BTreeMap;

use minijinja::Value;
use serde::Serialize;

use super::finding::Finding;
use super::table::{Cell, ReportTable};
use crate::error::Result;
use crate::plot::Figure;

pub(super) const FOLDERS: [&str; 5] = ["figures", "tables", "certificates", "instances", "proofs"];

#[derive(Default, Serialize)]
pub(super) struct Contents {
    pub sections: Vec<Section>,
    figures: BTreeMap<String, Picture>,
    tables: BTreeMap<&'static str, ReportTable>,
    values: BTreeMap<&'static str, Value>,
    /// The bytes for each path within the report's folder.
    #[serde(skip)]
    pub files: BTreeMap<String, Vec<u8>>,
}

#[derive(Serialize)]
pub(super) struct Section {
    /// Its anchor on the page, and the name of its template.
    pub id: &'static str,
    title: &'static str,
    #[serde(skip)]
    pub findings: Vec<Finding>,
    pub failed_checks: Vec<String>,
}

#[derive(Serialize)]
struct Picture {
    name: String,
    /// What makes its PDF, when it is run in the report's folder.
    command: String,
}

impl Contents {
    /// Begins the section that the next checks and findings belong to.
    pub fn begin(&mut self, id: &'static str, title: &'static str) {
        self.sections.push(Section {
            id,
            title,
            findings: Vec::new(),
            failed_checks: Vec::new(),
        });
    }

    fn section(&mut self) -> &mut Section {
        self.sections.last_mut().expect("a section has begun")
    }

    /// Records a check, and gives its cell for a table.
    pub fn check(&mut self, claim: &str, holds: bool) -> Cell {
        if holds {
            return Cell::from("holds");
        }
        self.section().failed_checks.push(claim.into());
        Cell::failure("FAILS")
    }

    /// Adds a row to the table of what is known.
    pub fn finding(&mut self, finding: Finding) {
        self.section().findings.push(finding);
    }

    pub fn value(&mut self, name: &'static str, value: impl Serialize) {
        self.values.insert(name, Value::from_serialize(value));
    }

    pub fn file(&mut self, path: String, bytes: impl Into<Vec<u8>>) {
        self.files.insert(path, bytes.into());
    }

    /// Adds a figure that `storybound` also draws, given these arguments and `--plot`.
    pub fn figure(&mut self, name: &str, figure: &Figure, arguments: &str) -> Result<()> {
        let command = format!("storybound {arguments} --plot {name}.pdf");
        self.picture(name, figure, command)
    }

    /// Adds a figure that only the report draws.
    pub fn own_figure(&mut self, name: &str, figure: &Figure) -> Result<()> {
        self.picture(name, figure, "storybound report".into())
    }

    fn picture(&mut self, name: &str, figure: &Figure, command: String) -> Result<()> {
        self.file(format!("figures/{name}.svg"), figure.svg()?);
        self.file(format!("figures/{name}.pdf"), figure.pdf()?);
        let picture = Picture {
            name: name.into(),
            command,
        };
        self.figures.insert(name.into(), picture);
        Ok(())
    }

    /// Adds a table to show, and its files for a spreadsheet and for LaTeX.
    pub fn table(&mut self, table: ReportTable) {
        let name = table.name;
        self.file(format!("tables/{name}.csv"), table.csv());
        self.file(format!("tables/{name}.tex"), table.latex());
        self.tables.insert(name, table);
    }

    /// Adds a certificate's file, and gives its path. A stored one may have any name, so that is
    /// made safe for a link and a shell, and numbered if it is taken.
    pub fn certificate(&mut self, name: &str, json: impl Into<Vec<u8>>) -> String {
        let stem = name.replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', "-");
        let mut path = format!("certificates/{stem}.json");
        let mut copies = 1;
        while self.files.contains_key(&path) {
            copies += 1;
            path = format!("certificates/{stem}-{copies}.json");
        }
        self.file(path.clone(), json);
        path
    }
}
