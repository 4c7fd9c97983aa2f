//! The report: one page with its figures, tables, certificates and proofs. The same build gives the
//! same bytes.
//!
//! ```no_run
//! let outcome = storybound::report::write("reports".as_ref(), &Default::default())?;
//! assert!(outcome.failed_checks.is_empty());
//! # Ok::<(), storybound::Error>(())
//! ```

// A section is a module and a template of the same name. The module computes and checks, and adds
// figures and tables to the `Contents` by name. The template, in `page/`, has the prose.

mod adversaries;
mod advice;
mod conjecture;
mod contents;
mod effects;
mod finding;
mod formal;
mod incentives;
mod known_traffic;
mod open_lengths;
mod overview;
mod page;
mod proofs;
mod side_claims;
mod sliders;
mod table;
mod theorem4;
mod variants;

use std::fmt;
use std::path::Path;

use self::contents::{Contents, FOLDERS};
use crate::error::{Error, Result};
use crate::formats;
use crate::model::Beta;
use crate::monitor::Monitor;
use crate::number::fraction;

const PAGE: &str = "index.html";

/// In the order of the page.
const SECTIONS: [fn(&mut Contents) -> Result<()>; 12] = [
    conjecture::add,
    theorem4::add,
    sliders::add,
    advice::add,
    known_traffic::add,
    open_lengths::add,
    variants::add,
    incentives::add,
    adversaries::add,
    effects::add,
    side_claims::add,
    formal::add,
];

/// What the report wrote, and what it found.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Outcome {
    /// The paths written, the page first.
    pub files: Vec<String>,
    /// The findings, in plain words.
    pub findings: Vec<String>,
    /// The claims that a check contradicted.
    pub failed_checks: Vec<String>,
}

/// Computes everything first and then writes it. Other files in the folder are left alone.
pub fn write(folder: &Path, monitor: &Monitor) -> Result<Outcome> {
    prepare(folder)?;
    let mut contents = Contents::default();
    for (done, add_section) in SECTIONS.iter().enumerate() {
        monitor.report(done as f64 / SECTIONS.len() as f64, "");
        add_section(&mut contents)?;
        if monitor.is_stopped() {
            return Err(Error::Interrupted);
        }
    }
    publish(contents, folder)
}

/// Makes the folders, so that a bad path fails before the work.
fn prepare(folder: &Path) -> Result<()> {
    for name in FOLDERS {
        formats::create_folder(&folder.join(name))?;
    }
    formats::check_writable(&folder.join(PAGE))
}

/// Sums up the sections, and writes the page and all that it links to.
fn publish(mut contents: Contents, folder: &Path) -> Result<Outcome> {
    overview::add(&mut contents)?;
    proofs::add(&mut contents)?;
    let page = page::render(&contents)?;
    let mut files = vec![folder.join(PAGE).display().to_string()];
    for (name, bytes) in &contents.files {
        let path = folder.join(name);
        formats::write(&path, bytes)?;
        files.push(path.display().to_string());
    }
    // The page goes last, so that it never points to a file that is not there yet.
    formats::write(&folder.join(PAGE), page)?;

    let mut outcome = Outcome {
        files,
        findings: Vec::new(),
        failed_checks: Vec::new(),
    };
    for section in contents.sections {
        if section.failed_checks.is_empty() {
            let findings = section.findings.iter().map(ToString::to_string);
            outcome.findings.extend(findings);
        }
        outcome.failed_checks.extend(section.failed_checks);
    }
    Ok(outcome)
}

/// `1/parts`, `2/parts`, … below 1.
fn betas(parts: u64) -> Result<Vec<Beta>> {
    (1..parts)
        .map(|count| Beta::new(fraction(count, parts)))
        .collect()
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for finding in &self.findings {
            writeln!(f, "- {finding}")?;
        }
        for claim in &self.failed_checks {
            writeln!(f, "FAILED: {claim}")?;
        }
        let page = self.files.first().map_or("", String::as_str);
        let others = self.files.len().saturating_sub(1);
        writeln!(f, "\nNone of the proofs made here has been peer reviewed.")?;
        writeln!(
            f,
            "Wrote {page} and {others} figures, tables, certificates and pages of proofs."
        )
    }
}
