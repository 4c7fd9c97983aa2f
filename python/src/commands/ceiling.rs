//! `ceiling`.

use std::path::PathBuf;

use pyo3::prelude::*;
use storybound::ceilings::forest::{self, Options, Outcome};
use storybound::certificate::{Claim, ForestCertificate};
use storybound::plot::{CeilingView, Figure};
use storybound::{Error, Result, formats};

use super::{Source, benchmark, parsed};
use crate::answer::Answer;
use crate::call::call;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct CeilingOptions {
    against: String,
    spread: Option<String>,
    seconds: Option<f64>,
    rounds: Option<u64>,
    seed: u64,
    start: Option<Source>,
    save_to: Option<PathBuf>,
    across_beta: bool,
    across_spread: bool,
    tree: bool,
}

impl CeilingOptions {
    fn view(&self) -> Result<CeilingView> {
        match (self.across_beta, self.across_spread) {
            (false, false) => Ok(CeilingView::Forests),
            (true, false) => Ok(CeilingView::AcrossBeta),
            (false, true) => Ok(CeilingView::AcrossSpread),
            (true, true) => Err(Error::invalid(
                "`across_beta` and `across_spread`",
                "a result has one plot; give only one of them",
            )),
        }
    }
}

#[pyfunction]
pub fn ceiling(
    py: Python,
    lengths: String,
    beta: String,
    given: CeilingOptions,
) -> PyResult<Answer> {
    call(py, move |monitor| {
        let mut options = Options::default();
        options.against = benchmark(&given.against)?;
        options.spread = parsed(given.spread.clone())?;
        options.seconds = given.seconds;
        options.rounds = given.rounds;
        options.seed = given.seed;
        if let Some(start) = &given.start {
            options.start = Some(start.read(ForestCertificate::from_json)?);
        }
        options.known = Claim::stored();
        if let Some(path) = &given.save_to {
            formats::check_writable(path)?;
        }
        let lengths = lengths.parse()?;
        let view = given.view()?;
        view.check(&lengths, &options)?;
        let outcome = forest::search(&lengths, &beta.parse()?, &options, monitor)?;
        let claim = outcome.ceiling_claim();
        let mut warnings = Vec::new();
        if let Some(path) = &given.save_to {
            let claim = claim.as_ref().ok_or_else(|| Error::Limit {
                place: "`certificate`".into(),
                problem: "the certificate would be past the checker's limit".into(),
            })?;
            warnings.extend(claim.save_within(path, options.spread.as_ref())?);
        }
        let guarantee = outcome.guarantee_certificate.clone();
        let tree = given.tree.then(|| format!("{outcome:#}"));
        let draw = move |outcome: &Outcome| Figure::ceiling(outcome, &options, view);
        let answer = Answer::new(outcome, draw).with_certificates(claim, guarantee);
        Ok(answer.with_text(tree).with_warnings(warnings))
    })
}
