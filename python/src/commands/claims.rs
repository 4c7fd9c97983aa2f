//! The commands that make or check certificates.

use std::path::PathBuf;

use pyo3::prelude::*;
use storybound::ceilings::{Family, explore as exploring, ladder};
use storybound::certificate::{Certificate, Claim, GuaranteeCertificate, Verdict};
use storybound::plot::Figure;
use storybound::{formats, guarantees};

use super::{Source, benchmark};
use crate::answer::Answer;
use crate::call::call;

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
        let ceiling = outcome.ceiling_claim();
        let guarantee = outcome.guarantee_certificate.clone();
        Ok(Answer::new(outcome, Figure::ladder).with_certificates(ceiling, guarantee))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ExploreOptions {
    against: String,
    family: Option<Source>,
    seconds: Option<f64>,
    seed: u64,
    start: Option<Source>,
    afresh: bool,
    save_to: Option<PathBuf>,
    evidence: Option<PathBuf>,
    tree: bool,
}

#[pyfunction]
pub fn explore(
    py: Python,
    lengths: String,
    beta: String,
    given: ExploreOptions,
) -> PyResult<Answer> {
    call(py, move |monitor| {
        let lengths = lengths.parse()?;
        let beta = beta.parse()?;
        let against = benchmark(&given.against)?;
        let mut options = exploring::Options::default()
            .with_against(against)
            .with_seed(given.seed);
        match given.seconds {
            Some(seconds) => options.seconds = seconds,
            None => options.counted = true,
        }
        if !given.afresh {
            options.known = Claim::stored();
        }
        if let Some(start) = &given.start {
            options.starts.push(start.read(Certificate::from_json)?);
        }
        let paths = [given.save_to.as_deref(), given.evidence.as_deref()];
        formats::check_outputs(paths.into_iter().flatten())?;
        let outcome = if let Some(family) = &given.family {
            let family = family.read(Family::from_json)?;
            exploring::solve_knowing(&family, &lengths, &beta, against, &options.known)?
        } else {
            let saved = |path| formats::saved_certificate(path, &lengths, &beta, against);
            options
                .starts
                .extend(given.save_to.as_deref().and_then(saved));
            exploring::search(&lengths, &beta, &options, monitor)?
        };
        let (list, evidence) = (outcome.ceiling_claim(), outcome.best.evidence.clone());
        let mut warnings = Vec::new();
        for (path, claim) in paths.into_iter().zip([&list, &evidence]) {
            if let Some((path, claim)) = path.zip(claim.as_ref()) {
                warnings.extend(claim.save(path)?);
            }
        }
        let tree = evidence
            .as_ref()
            .filter(|_| given.tree)
            .map(Claim::to_string);
        let guarantee = outcome.guarantee_certificate.clone();
        let answer = Answer::new(outcome, Figure::exploration).with_certificates(list, guarantee);
        Ok(answer
            .with_evidence(evidence)
            .with_appendix(tree)
            .with_warnings(warnings))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct DesignOptions {
    modes: Option<u64>,
    max_lag: Option<u64>,
    seconds: Option<f64>,
    seed: u64,
    start: Option<Source>,
    save_to: Option<PathBuf>,
    tree: bool,
}

#[pyfunction]
pub fn design(py: Python, lengths: String, beta: String, given: DesignOptions) -> PyResult<Answer> {
    call(py, move |monitor| {
        let mut options = guarantees::Options::default().with_seed(given.seed);
        options.modes = given.modes;
        options.max_lag = given.max_lag;
        options.seconds = given.seconds;
        if let Some(start) = &given.start {
            options.start = Some(start.read(GuaranteeCertificate::from_json)?);
        }
        if let Some(path) = &given.save_to {
            formats::check_writable(path)?;
        }
        let outcome = guarantees::design(&lengths.parse()?, &beta.parse()?, &options, monitor)?;
        let guarantee = outcome.certificate.clone();
        let mut warnings = Vec::new();
        if let Some(path) = &given.save_to {
            warnings.extend(Claim::Guarantee(guarantee.clone()).save(path)?);
        }
        let draw = |outcome: &guarantees::Outcome| Ok(Figure::modes(&outcome.certificate));
        let rule = given.tree.then(|| guarantee.to_string());
        let answer = Answer::new(outcome, draw)
            .with_appendix(rule)
            .with_warnings(warnings);
        Ok(answer.with_certificates(None, Some(guarantee)))
    })
}

#[pyfunction]
pub fn verify(py: Python, source: Source) -> PyResult<Answer> {
    call(py, move |_| {
        let (verdict, claim) = source.read(|bytes| {
            // Checked while it is being read, so that an error names the file.
            let claim = Claim::from_json(bytes)?;
            Ok((claim.verify()?, claim))
        })?;
        Ok(Answer::new(verdict, move |verdict: &Verdict| {
            Ok(Figure::verdict(&claim, verdict))
        }))
    })
}
