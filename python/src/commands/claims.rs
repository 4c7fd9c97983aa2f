//! The commands that make or check certificates.

use std::path::PathBuf;

use pyo3::prelude::*;
use storybound::ceilings::{Family, ladder};
use storybound::certificate::Certificate;
use storybound::plot::Figure;
use storybound::{Error, Result, formats};

use super::Source;
use crate::answer::Answer;
use crate::call::call;

fn tree(certificate: Option<&Certificate>) -> Result<Figure> {
    certificate
        .map(Figure::tree)
        .ok_or_else(|| Error::invalid("plot", "there is no certificate to draw"))
}

#[pyfunction]
pub fn conjecture(
    py: Python,
    k: u64,
    beta: String,
    releases: Option<u64>,
    max_gap: Option<u64>,
) -> PyResult<Answer> {
    call(py, move |_| {
        let mut options = ladder::Options::default();
        options.releases = releases;
        options.max_gap = max_gap;
        let outcome = ladder::solve(k, &beta.parse()?, &options)?;
        let certificate = outcome.certificate.clone();
        Ok(Answer::new(outcome, Figure::ladder).with_certificate(certificate))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ExploreOptions {
    against: String,
    family: Option<Source>,
    seconds: f64,
    seed: u64,
    start: Option<Source>,
    save_to: Option<PathBuf>,
}

#[pyfunction]
pub fn explore(
    py: Python,
    lengths: String,
    beta: String,
    given: ExploreOptions,
) -> PyResult<Answer> {
    use storybound::ceilings::explore;
    call(py, move |monitor| {
        let lengths = lengths.parse()?;
        let beta = beta.parse()?;
        let against = given
            .against
            .parse()
            .map_err(|error: Error| error.within("`against`"))?;
        let mut options = explore::Options::default()
            .with_against(against)
            .with_seconds(given.seconds)
            .with_seed(given.seed);
        if let Some(start) = &given.start {
            options.starts.push(start.read(Certificate::from_json)?);
        }
        let outcome = if let Some(family) = &given.family {
            let family = family.read(Family::from_json)?;
            let outcome = explore::solve(&family, &lengths, &beta, against)?;
            if let Some(path) = &given.save_to
                && let Some(found) = &outcome.certificate
            {
                formats::write(path, found.to_json())?;
            }
            outcome
        } else {
            if let Some(path) = &given.save_to {
                options.save_and_resume(path, &lengths, &beta);
            }
            explore::search(&lengths, &beta, &options, monitor)?
        };
        let certificate = outcome.certificate.clone();
        let answer = Answer::new(outcome, |outcome| tree(outcome.certificate.as_ref()));
        Ok(answer.with_certificate(certificate))
    })
}

#[pyfunction]
pub fn verify(py: Python, source: Source) -> PyResult<Answer> {
    call(py, move |_| {
        let (verdict, certificate) = source.read(|bytes| {
            // Checked while it is being read, so that an error names the file.
            let certificate = Certificate::from_json(bytes)?;
            Ok((certificate.verify()?, certificate))
        })?;
        Ok(Answer::new(verdict, move |_| tree(Some(&certificate))))
    })
}
