//! `storybound::games`.

use std::fmt::{Debug, Display};
use std::sync::Arc;

use serde::Serialize;
use storybound::algorithms::BuiltIn;
use storybound::certificate::{Certificate, TieredInstance, TieredJob};
use storybound::games::explore::{self, FamilySolution, Saver};
use storybound::games::ladder::{self, Rung};
use storybound::games::matrix::{self, MatrixGame};
use storybound::games::sweep::{self, Grid, Row, Table};
use storybound::games::{Basis, Decision, Family, Method, Solution, Solver, theorem4};
use storybound::{Benchmark, Beta, Lengths, Monitor, Number, Rational, Result};

use super::{Parses, PlainData, Shareable};

implements!(Basis: Copy, Debug, Eq, Serialize, PlainData);
const _: &[Basis] = &[Basis::Certificate, Basis::Proof];

implements!(Method: Copy, Debug, Default, Eq, Parses, Serialize, PlainData);
const _: &[Method] = &[Method::Auto, Method::Lp, Method::Structured];

implements!(Solver: Copy, Debug, Eq, Parses, Serialize, PlainData);
const _: &[Solver] = &[Solver::Microlp, Solver::Clarabel];
const _: fn(Solver) -> &'static str = Solver::name;

implements!(Solution: Clone, Debug, Serialize, PlainData);
fields!(Solution {
    method: Method,
    solver: Option<Solver>,
    value: Number,
    lower: f64,
    upper: f64,
    maximizer: Option<Vec<Number>>,
    minimizer: Option<Vec<Number>>,
});

implements!(Family: Clone, Debug, PartialEq, PlainData);
const _: fn(&Certificate) -> Family = |certificate| Family::from(certificate);
const _: fn(&[u8]) -> Result<Family> = Family::from_json;
const _: fn(&Family) -> &[TieredInstance] = Family::instances;

implements!(Decision: Clone, Debug, Serialize, PlainData);
fields!(Decision {
    history: Vec<TieredJob>,
    time: u64,
    length: u64,
    value: String,
    probability: f64,
});

// `games::theorem4`

const _: fn(u64, &Beta, &theorem4::Options) -> Result<theorem4::Outcome> = theorem4::solve;
const _: fn(u64, &Beta) -> Result<MatrixGame> = theorem4::matrix;
const _: fn(u64, &Beta) -> Result<Certificate> = theorem4::certificate;

implements!(theorem4::Options: Clone, Debug, Default, PlainData);
fields!(theorem4::Options {
    method: Method,
    solver: Option<Solver>,
    exact: bool,
    strategies: bool,
});

implements!(theorem4::Outcome: Clone, Debug, Display, Serialize, PlainData);
fields!(theorem4::Outcome {
    k: u64,
    beta: Beta,
    solution: Solution,
    closed_form: Number,
    agrees: bool
});

// `games::matrix`

const _: fn(&MatrixGame, &matrix::Options) -> Result<matrix::Outcome> = matrix::solve;

implements!(MatrixGame: Clone, Debug, PartialEq, PlainData);
const _: fn(Vec<Vec<Rational>>) -> Result<MatrixGame> = MatrixGame::new;
const _: fn(&MatrixGame, usize, usize) -> Option<&Rational> = MatrixGame::payoff;
const _: fn(&MatrixGame) -> &[String] = MatrixGame::row_labels;
const _: fn(&MatrixGame) -> &[String] = MatrixGame::column_labels;

implements!(matrix::Options: Clone, Debug, Default, PlainData);
fields!(matrix::Options { solver: Option<Solver>, exact: bool });

implements!(matrix::Outcome: Clone, Debug, Display, Serialize, PlainData);
fields!(matrix::Outcome {
    solution: Solution,
    row_labels: Vec<String>,
    column_labels: Vec<String>,
});

// `games::sweep`

const _: fn(&Grid, &Monitor) -> Result<Table> = sweep::solve;

implements!(Grid: Clone, Debug, PlainData);
const _: fn(&str, &str) -> Result<Grid> = Grid::parse;

implements!(Table: Clone, Debug, Display, Serialize, PlainData);
fields!(Table { rows: Vec<Row> });
const _: fn(&Table) -> bool = Table::agrees;

implements!(Row: Clone, Debug, Serialize, PlainData);
fields!(Row {
    k: u64,
    beta: f64,
    greedy: f64,
    a2: f64,
    theorem4: f64,
    theorem4_lp: Option<f64>,
    tight: f64,
    lp_width: Option<f64>,
    agrees: Option<bool>,
});

// `games::ladder`

const _: fn(u64, &Beta, &ladder::Options) -> Result<ladder::Outcome> = ladder::solve;

implements!(ladder::Options: Clone, Debug, Default, PlainData);
fields!(ladder::Options { releases: Option<u64>, max_gap: Option<u64> });

implements!(ladder::Outcome: Clone, Debug, Display, Serialize, PlainData);
fields!(ladder::Outcome {
    k: u64,
    beta: Beta,
    max_gap: u64,
    guarantee: Number,
    ceiling: Number,
    basis: Basis,
    settled: bool,
    rungs: Vec<Rung>,
    certificate: Option<Certificate>,
});

implements!(Rung: Clone, Debug, Serialize, PlainData);
fields!(Rung {
    releases: u64,
    ceiling: Number,
    basis: Basis,
    lp_estimate: Option<f64>,
});

// `games::explore`

const _: fn(&Family, &Lengths, &Beta, Benchmark) -> Result<explore::Outcome> = explore::solve;
const _: fn(&Lengths, &Beta, &explore::Options, &Monitor) -> Result<explore::Outcome> =
    explore::search;

const _: fn(&Saver) -> &Arc<dyn Fn(&Certificate) -> Result<()> + Send + Sync> = |saver| saver;

implements!(explore::Options: Clone, Default, Shareable);
fields!(explore::Options {
    against: Benchmark,
    seconds: f64,
    seed: u64,
    starts: Vec<Certificate>,
    save: Option<Saver>,
    command: Option<String>,
});

implements!(explore::Outcome: Clone, Debug, Display, Serialize, PlainData);
fields!(explore::Outcome {
    lengths: Lengths,
    beta: Beta,
    against: Benchmark,
    guarantee: Number,
    algorithm: BuiltIn,
    ceiling: Number,
    basis: Basis,
    settled: bool,
    tight: Number,
    separates: bool,
    interrupted: bool,
    family: Option<FamilySolution>,
    certificate: Option<Certificate>,
});

implements!(FamilySolution: Clone, Debug, Serialize, PlainData);
fields!(FamilySolution {
    optimal: bool,
    lp_estimate: f64,
    weights: Vec<Number>,
    strategy: Vec<Decision>,
});
