//! One function for each command. Long lists of options come as a dict with the keys below.

use std::path::PathBuf;

use pyo3::prelude::*;
use storybound::ceilings::{Family, ladder, sweep, theorem4};
use storybound::certificate::Certificate;
use storybound::matrix_game as matrix;
use storybound::plot::Figure;
use storybound::search::Against;
use storybound::{Error, Lengths, Result, formats};

use crate::algorithm::Choice;
use crate::answer::Answer;
use crate::call::call;

/// A file, or the contents that one would have.
#[derive(FromPyObject)]
pub enum Source {
    Path(PathBuf),
    Contents(Vec<u8>),
}

impl Source {
    fn read<T>(&self, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        match self {
            Self::Path(path) => formats::read(path, parse),
            Self::Contents(bytes) => parse(bytes),
        }
    }
}

fn parsed<T: std::str::FromStr<Err = Error>>(text: Option<String>) -> Result<Option<T>> {
    text.as_deref().map(str::parse).transpose()
}

fn tree(certificate: Option<&Certificate>) -> Result<Figure> {
    certificate
        .map(Figure::tree)
        .ok_or_else(|| Error::invalid("plot", "there is no certificate to draw"))
}

#[pyfunction]
pub fn write(py: Python, path: PathBuf, text: String) -> PyResult<()> {
    call(py, move |_| formats::write(&path, text))
}

#[pyfunction]
pub fn theorem4_game(
    py: Python,
    k: u64,
    beta: String,
    method: String,
    solver: Option<String>,
    exact: bool,
    strategies: bool,
) -> PyResult<Answer> {
    call(py, move |_| {
        let mut options = theorem4::Options::default();
        options.method = method.parse()?;
        options.solver = parsed(solver)?;
        options.exact = exact;
        options.strategies = strategies;
        let outcome = theorem4::solve(k, &beta.parse()?, &options)?;
        Ok(Answer::new(outcome, Figure::theorem4))
    })
}

/// A matrix's rows, or its file.
#[derive(FromPyObject)]
pub enum Payoffs {
    Rows(Vec<Vec<String>>),
    File(Source),
}

fn game_of_rows(rows: &[Vec<String>]) -> Result<matrix::MatrixGame> {
    let mut payoffs = Vec::new();
    for (cells, row) in rows.iter().zip(1..) {
        let numbers: Result<_> = cells
            .iter()
            .map(|cell| formats::parse_number(cell))
            .collect();
        payoffs.push(numbers.map_err(|error| error.within(format!("row {row}")))?);
    }
    matrix::MatrixGame::new(payoffs)
}

#[pyfunction]
pub fn matrix_game(
    py: Python,
    source: Payoffs,
    solver: Option<String>,
    exact: bool,
) -> PyResult<Answer> {
    call(py, move |_| {
        let mut warnings = Vec::new();
        let game = match source {
            Payoffs::Rows(rows) => game_of_rows(&rows)?,
            Payoffs::File(file) => {
                let contents = file.read(formats::parse_matrix)?;
                warnings = contents.warnings;
                contents.value
            }
        };
        let mut options = matrix::Options::default();
        options.solver = parsed(solver)?;
        options.exact = exact;
        let outcome = matrix::solve(&game, &options)?;
        let answer = Answer::new(outcome, |outcome| Figure::strategies(&outcome.solution));
        Ok(answer.with_warnings(warnings))
    })
}

#[pyfunction]
pub fn bounds(py: Python, ks: String, betas: String) -> PyResult<Answer> {
    call(py, move |monitor| {
        let grid = sweep::Grid::parse(&ks, &betas)?;
        Ok(Answer::new(sweep::solve(&grid, monitor)?, Figure::bounds))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct RunOptions {
    algorithms: Vec<Choice>,
    k: Option<u64>,
    lengths: Option<String>,
    seed: Option<u64>,
    schedules: bool,
}

#[pyfunction]
pub fn run(py: Python, source: Source, beta: String, given: RunOptions) -> PyResult<Answer> {
    call(py, move |monitor| {
        let beta = beta.parse()?;
        let instance = source.read(formats::parse_instance)?;
        let mut options = storybound::run::Options::default();
        options.algorithms = given
            .algorithms
            .into_iter()
            .map(|choice| choice.contender(monitor))
            .collect::<Result<_>>()?;
        options.k = given.k;
        options.lengths = parsed(given.lengths)?;
        options.seed = given.seed;
        options.schedules = given.schedules;
        let outcome = storybound::run::compare(&instance.value, &beta, &options)?;
        Ok(Answer::new(outcome, Figure::gantt).with_warnings(instance.warnings))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct SearchOptions {
    k: Option<u64>,
    lengths: String,
    method: String,
    against: Choice,
    jobs: Option<u64>,
    horizon: Option<u64>,
    shard: Option<String>,
    seed: u64,
    seconds: Option<f64>,
    climbs: Option<u64>,
}

#[pyfunction]
pub fn search(
    py: Python,
    algorithm: Choice,
    beta: String,
    given: SearchOptions,
) -> PyResult<Answer> {
    call(py, move |monitor| {
        let lengths = match given.k {
            Some(k) => Lengths::short_and_long(k)?,
            None => given.lengths.parse()?,
        };
        let mut options = storybound::search::Options::default();
        options.against = match given.against {
            Choice::Named(name) => name.parse()?,
            adapted => Against::Algorithm(adapted.contender(monitor)?),
        };
        options.method = given.method.parse()?;
        options.shard = parsed(given.shard)?;
        options.jobs = given.jobs;
        options.horizon = given.horizon;
        options.seed = given.seed;
        options.seconds = given.seconds;
        options.climbs = given.climbs;
        let contender = algorithm.contender(monitor)?;
        let beta = beta.parse()?;
        let outcome =
            storybound::search::worst_case(&contender, &lengths, &beta, &options, monitor)?;
        Ok(Answer::new(outcome, |outcome| {
            Figure::gantt(&outcome.replay)
        }))
    })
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
