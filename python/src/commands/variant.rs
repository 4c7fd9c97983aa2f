//! `variant`, and `verify` under a user's rules.

use std::path::{Path, PathBuf};

use pyo3::prelude::*;
use storybound::ceilings::variant::{self, Outcome};
use storybound::certificate::{Claim, VariantCertificate, Verdict};
use storybound::plot::Figure;
use storybound::rules::Stories;
use storybound::{Result, formats};

use super::Source;
use crate::answer::Answer;
use crate::call::{Caller, call, interruptible};
use crate::rules::Bridge;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct StoriesOptions {
    lengths: String,
    beta: String,
    values: String,
    horizon: u64,
    jobs: Option<u64>,
    arrivals: Option<u64>,
    slots: Option<u64>,
    lookahead: Option<u64>,
    cut: bool,
    patience: Option<u64>,
    survival: Option<String>,
}

impl StoriesOptions {
    fn stories(&self) -> Result<Stories> {
        let numbers = |text, name| formats::parse_numbers(text).map_err(|error| error.within(name));
        let values = numbers(&self.values, "`values`")?;
        let (lengths, beta) = (self.lengths.parse()?, self.beta.parse()?);
        let mut stories = Stories::new(lengths, beta, values, self.horizon);
        stories.jobs = self.jobs;
        stories.arrivals = self.arrivals.unwrap_or(stories.arrivals);
        stories.slots = self.slots.unwrap_or(stories.slots);
        stories.lookahead = self.lookahead.unwrap_or(stories.lookahead);
        stories.cut = self.cut;
        stories.patience = self.patience;
        if let Some(survival) = &self.survival {
            stories.survival = numbers(survival, "`survival`")?;
        }
        Ok(stories)
    }
}

/// Solves, and saves the certificate from here, so that an interrupt does not lose it.
fn answer(
    save_to: Option<PathBuf>,
    solve: impl FnOnce() -> Result<Outcome>,
    save: impl FnOnce(&VariantCertificate, &Path) -> Result<Option<String>>,
) -> Result<Answer> {
    if let Some(path) = &save_to {
        formats::check_writable(path)?;
    }
    let outcome = solve()?;
    let mut warnings = Vec::new();
    if let Some(path) = &save_to {
        warnings.extend(save(&outcome.certificate, path)?);
    }
    let claim = Claim::Variant(outcome.certificate.clone());
    let draw = |outcome: &Outcome| Ok(Figure::variant(outcome));
    let answer = Answer::new(outcome, draw).with_certificates(Some(claim), None);
    Ok(answer.with_warnings(warnings))
}

#[pyfunction]
pub fn variant_of_stories(
    py: Python,
    given: StoriesOptions,
    save_to: Option<PathBuf>,
) -> PyResult<Answer> {
    call(py, move |monitor| {
        let solve = || variant::solve_stories(&given.stories()?, monitor);
        answer(save_to, solve, |certificate, path| {
            Claim::Variant(certificate.clone()).save(path)
        })
    })
}

#[pyfunction]
pub fn variant_of_rules(
    py: Python,
    rules: Bound<PyAny>,
    save_to: Option<PathBuf>,
) -> PyResult<Answer> {
    let (rules, caller) = (Bridge::new(rules)?, Caller::new(py)?);
    call(py, move |monitor| {
        let solve = || interruptible(&caller, || variant::solve(&&rules, monitor));
        answer(save_to, solve, |certificate, path| {
            interruptible(&caller, || certificate.save_with(path, &&rules))
        })
    })
}

#[pyfunction]
pub fn verify_with_rules(py: Python, source: Source, rules: Bound<PyAny>) -> PyResult<Answer> {
    let (rules, caller) = (Bridge::new(rules)?, Caller::new(py)?);
    call(py, move |_| {
        let (verdict, certificate) = source.read(|bytes| {
            let certificate = VariantCertificate::from_json(bytes)?;
            let verdict = interruptible(&caller, || certificate.verify_with(&&rules))?;
            Ok((verdict, certificate))
        })?;
        let claim = Claim::Variant(certificate);
        let draw = move |verdict: &Verdict| Ok(Figure::verdict(&claim, verdict));
        Ok(Answer::new(verdict, draw))
    })
}
