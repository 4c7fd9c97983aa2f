//! The report: one page with its figures, tables and certificates. The same build gives the same bytes.
//!
//! ```no_run
//! let outcome = storybound::report::write("reports".as_ref(), &Default::default())?;
//! assert!(outcome.failed_checks.is_empty());
//! # Ok::<(), storybound::Error>(())
//! ```

mod adversaries;
mod conjecture;
mod effects;
mod explorer;
mod open_lengths;
mod page;
mod section;
mod side_claims;
mod theorem4;

use std::fmt;
use std::path::Path;

use self::section::Section;
use crate::error::{Error, Result};
use crate::formats;
use crate::model::Beta;
use crate::monitor::Monitor;
use crate::number::fraction;

const FOLDERS: [&str; 3] = ["figures", "tables", "certificates"];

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

/// `step / parts`, `2·step / parts`, … below 1.
fn betas(step: u64, parts: u64) -> Result<Vec<Beta>> {
    (step..parts)
        .step_by(step as usize)
        .map(|count| Beta::new(fraction(count, parts)))
        .collect()
}

/// Computes everything first and then writes it. Other files in the folder are left alone.
pub fn write(folder: &Path, monitor: &Monitor) -> Result<Outcome> {
    FOLDERS
        .iter()
        .try_for_each(|name| formats::create_folder(&folder.join(name)))?;
    formats::check_writable(&folder.join("index.html"))?;
    let builders: [fn() -> Result<Section>; 6] = [
        conjecture::section,
        theorem4::section,
        side_claims::section,
        adversaries::section,
        effects::section,
        open_lengths::section,
    ];
    let mut sections = Vec::new();
    for build in builders {
        monitor.report(sections.len() as f64 / builders.len() as f64, "");
        sections.push(build()?);
        if monitor.is_stopped() {
            return Err(Error::Interrupted);
        }
    }
    let page = (
        "index.html".to_string(),
        page::render(&sections, &explorer::data()?)?,
    );
    let files: Vec<&(String, String)> = [&page]
        .into_iter()
        .chain(sections.iter().flat_map(|section| &section.files))
        .collect();
    // The page goes last, so that it never points to a file that is not there yet.
    files
        .iter()
        .rev()
        .try_for_each(|(name, contents)| formats::write(&folder.join(name), contents))?;
    Ok(Outcome {
        files: files
            .iter()
            .map(|(name, _)| folder.join(name).display().to_string())
            .collect(),
        findings: sections
            .iter()
            .flat_map(|section| &section.findings)
            .map(|finding| format!("{} {}", finding.headline, finding.detail))
            .collect(),
        failed_checks: sections
            .into_iter()
            .flat_map(|section| section.failed_checks)
            .collect(),
    })
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.findings
            .iter()
            .try_for_each(|finding| writeln!(f, "- {finding}"))?;
        self.failed_checks
            .iter()
            .try_for_each(|claim| writeln!(f, "FAILED: {claim}"))?;
        let (page, others) = (
            self.files.first().map_or("", String::as_str),
            self.files.len().saturating_sub(1),
        );
        writeln!(
            f,
            "\nWrote {page} and {others} figures, tables and certificates."
        )
    }
}
