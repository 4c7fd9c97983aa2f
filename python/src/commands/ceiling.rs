//! `ceiling`.

use std::path::PathBuf;

use pyo3::prelude::*;
use storybound::ceilings::forest::{self, Options, Outcome};
use storybound::certificate::{Claim, ForestCertificate};
use storybound::plot::Figure;
use storybound::{Error, Result, formats};

use super::{Source, parsed};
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
        let against = given.against.parse();
        options.against = against.map_err(|error: Error| error.within("`against`"))?;
        options.spread = parsed(given.spread)?;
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
        let outcome = forest::search(&lengths.parse()?, &beta.parse()?, &options, monitor)?;
        if let Some(path) = &given.save_to {
            formats::write(path, claim(&outcome, "`certificate`")?.to_json())?;
        }
        let forests = outcome.certificate.clone().map(Claim::Forest);
        let guarantee = outcome.guarantee_certificate.clone();
        let draw = move |outcome: &Outcome| {
            if given.across_beta {
                return Figure::across_beta(outcome, &options.known);
            }
            if given.across_spread {
                return Figure::across_spread(&outcome.lengths, &outcome.beta);
            }
            Ok(Figure::claim(&claim(outcome, "plot")?))
        };
        Ok(Answer::new(outcome, draw).with_certificates(forests, guarantee))
    })
}

fn claim(outcome: &Outcome, place: &str) -> Result<Claim> {
    let forests = outcome.certificate.clone().map(Claim::Forest);
    forests.ok_or_else(|| Error::Limit {
        place: place.into(),
        problem: "the certificate would be past the checker's limit".into(),
    })
}
