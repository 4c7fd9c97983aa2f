//! `storybound::ceilings` and `storybound::matrix_game`.

use std::path::Path;

use storybound::ceilings::{self, Basis, Family, explore, ladder, sweep, theorem4};
use storybound::certificate::{
    Certificate, Claim, GuaranteeCertificate, RenewalCertificate, TieredInstance,
};
use storybound::matrix_game::{self, MatrixGame, Method, Solver};
use storybound::{Benchmark, Beta, Lengths, Monitor, Result, games};

/// Compiles only if each new path names the type that the first release has at the old one.
macro_rules! same_types {
    ($($new:ty = $old:ty;)+) => {
        $(const _: fn($new) -> $old = |item| item;)+
    };
}

same_types! {
    ceilings::Basis = games::Basis;
    ceilings::Decision = games::Decision;
    ceilings::Family = games::Family;
    explore::FamilySolution = games::explore::FamilySolution;
    explore::Options = games::explore::Options;
    explore::Outcome = games::explore::Outcome;
    explore::Saver = games::explore::Saver;
    ladder::Options = games::ladder::Options;
    ladder::Outcome = games::ladder::Outcome;
    ladder::Rung = games::ladder::Rung;
    sweep::Grid = games::sweep::Grid;
    sweep::Row = games::sweep::Row;
    sweep::Table = games::sweep::Table;
    theorem4::Options = games::theorem4::Options;
    theorem4::Outcome = games::theorem4::Outcome;
    matrix_game::MatrixGame = games::matrix::MatrixGame;
    matrix_game::Options = games::matrix::Options;
    matrix_game::Outcome = games::matrix::Outcome;
    matrix_game::Method = games::Method;
    matrix_game::Solution = games::Solution;
    matrix_game::Solver = games::Solver;
    games::matrix::Method = games::Method;
    games::matrix::Solution = games::Solution;
    games::matrix::Solver = games::Solver;
}

fn family_new(instances: impl IntoIterator<Item = TieredInstance>) -> Family {
    Family::new(instances)
}

// `ceilings::theorem4`

const _: fn(u64, &Beta, &theorem4::Options) -> Result<theorem4::Outcome> = theorem4::solve;
const _: fn(u64, &Beta) -> Result<MatrixGame> = theorem4::matrix;
const _: fn(u64, &Beta) -> Result<Certificate> = theorem4::certificate;

setters!(theorem4::Options {
    with_method: Method,
    with_solver: Solver,
    with_exact: bool,
    with_strategies: bool,
});

// `ceilings::sweep`

const _: fn(&sweep::Grid, &Monitor) -> Result<sweep::Table> = sweep::solve;

fields!(sweep::Row { tight_lp: Option<f64>, tight_agrees: Option<bool> });

// `ceilings::ladder`

const _: fn(u64, &Beta, &ladder::Options) -> Result<ladder::Outcome> = ladder::solve;

setters!(ladder::Options {
    with_releases: u64,
    with_max_gap: u64
});

fields!(ladder::Outcome {
    guarantee_basis: Basis,
    renewal: Option<RenewalCertificate>,
    guarantee_certificate: Option<GuaranteeCertificate>,
});
const _: fn(&ladder::Outcome) -> Option<Claim> = ladder::Outcome::ceiling_claim;

// `ceilings::explore`

const _: fn(&Family, &Lengths, &Beta, Benchmark) -> Result<explore::Outcome> = explore::solve;
const _: fn(&Lengths, &Beta, &explore::Options, &Monitor) -> Result<explore::Outcome> =
    explore::search;

fields!(explore::Options { rounds: Option<u64> });
setters!(explore::Options {
    with_against: Benchmark,
    with_seconds: f64,
    with_rounds: u64,
    with_seed: u64,
});
const _: fn(&mut explore::Options, &Path, &Lengths, &Beta) -> bool =
    explore::Options::save_and_resume;

fn explore_generic_setters(
    starts: impl IntoIterator<Item = Certificate>,
    save: impl Fn(&Certificate) -> Result<()> + Send + Sync + 'static,
    command: impl Into<String>,
) -> explore::Options {
    explore::Options::default()
        .with_starts(starts)
        .with_save(save)
        .with_command(command)
}

fields!(explore::Outcome {
    guarantee_basis: Basis,
    renewal: Option<RenewalCertificate>,
    guarantee_certificate: Option<GuaranteeCertificate>,
});
const _: fn(&explore::Outcome) -> Option<Claim> = explore::Outcome::ceiling_claim;

// `matrix_game`

const _: fn(&MatrixGame, &matrix_game::Options) -> Result<matrix_game::Outcome> =
    matrix_game::solve;
const _: Solver = Solver::Dense;

setters!(matrix_game::Options {
    with_solver: Solver,
    with_exact: bool
});
