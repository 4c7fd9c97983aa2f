//! The algorithms' guarantees, put to the searches.

use super::betas;
use super::contents::Contents;
use super::finding::{Finding, Standing};
use super::table::{ReportTable, cells};
use crate::algorithms::BuiltIn;
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::number::fraction;
use crate::offline::Benchmark;
use crate::plot::Figure;
use crate::search::{self, Against, Method, Options, Outcome};

const SHORT_AND_LONG: [&str; 3] = ["1,2", "1,3", "1,4"];
/// Sets on which `blocks` is not `phase`.
const OTHER_LENGTHS: [&str; 3] = ["2,3", "1,2,3", "1,2,3,4"];
const DRAWN_K: u64 = 3;
const WITNESS_BETA: &str = "0.5";

/// The instances that an exhaustive search covers.
#[derive(Clone, Copy)]
struct Size {
    jobs: u64,
    horizon: u64,
}

// Each of these keeps an algorithm's searches to about a second.
const DETERMINISTIC: Size = Size {
    jobs: 5,
    horizon: 7,
};
const RANDOMIZED: Size = Size {
    jobs: 4,
    horizon: 7,
};
const MANY_LENGTHS: Size = Size {
    jobs: 4,
    horizon: 5,
};

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    contents.begin("adversaries", "Adversaries against the algorithms");
    let greedy = against_opt_star(BuiltIn::Greedy, &SHORT_AND_LONG, DETERMINISTIC)?;
    let a2 = against_opt_star(BuiltIn::A2, &SHORT_AND_LONG, RANDOMIZED)?;
    let phase = against_opt_star(BuiltIn::Phase, &SHORT_AND_LONG, RANDOMIZED)?;
    let blocks = against_opt_star(BuiltIn::Blocks, &OTHER_LENGTHS, MANY_LENGTHS)?;
    let against_greedy = exhaustive(Against::Algorithm(BuiltIn::Greedy.into()), DETERMINISTIC);
    let delayed = searches(BuiltIn::Delayed, &SHORT_AND_LONG, &against_greedy)?;

    let header = &["claim", "range searched", "instances", "result"];
    let mut table = ReportTable::new("searches", header);
    for (claim, outcomes) in [
        ("Theorem 1: A1's worst ratio is βᵏ⁻¹", &greedy),
        ("Lemma 2: A_d's worst ratio to A1 is βᵏ⁻¹", &delayed),
        ("Theorem 3: A2's worst ratio is 1/(k+1)", &a2),
        ("The worst ratio of phase is c(k)", &phase),
        ("The worst ratio of blocks is its guarantee", &blocks),
    ] {
        let jobs = outcomes[0].jobs.unwrap_or_default();
        let horizon = outcomes[0].horizon.unwrap_or_default();
        let range = format!("up to {jobs} jobs, before time {horizon}");
        let verdict = contents.check(claim, outcomes.iter().all(meets_its_guarantee));
        table.push(cells![claim, range, instances(outcomes), verdict]);
    }
    check_theorem2(contents, &mut table)?;
    contents.table(table);

    show_witness(contents)?;
    contents.finding(Finding {
        claim: "Greedy (A1) keeps βᵏ⁻¹, and no deterministic algorithm keeps more. \
                A2 keeps 1/(k+1)."
            .into(),
        standings: &[Standing::FromThePaper],
        evidence: format!(
            "These are the worst ratios on {} small instances for A1, and on {} for A2.",
            in_thousands(instances(&greedy)),
            in_thousands(instances(&a2))
        ),
    });
    Ok(())
}

fn exhaustive(against: Against, size: Size) -> Options {
    Options {
        against,
        jobs: Some(size.jobs),
        horizon: Some(size.horizon),
        ..Options::default()
    }
}

fn against_opt_star(algorithm: BuiltIn, sets: &[&str], size: Size) -> Result<Vec<Outcome>> {
    let options = exhaustive(Against::Optimum(Benchmark::Preemptive), size);
    searches(algorithm, sets, &options)
}

/// One search for each set of lengths, at each tenth of β.
fn searches(algorithm: BuiltIn, sets: &[&str], options: &Options) -> Result<Vec<Outcome>> {
    let mut outcomes = Vec::new();
    for lengths in sets {
        for beta in betas(10)? {
            outcomes.push(worst_case(algorithm, &lengths.parse()?, &beta, options)?);
        }
    }
    Ok(outcomes)
}

fn worst_case(
    algorithm: BuiltIn,
    lengths: &Lengths,
    beta: &Beta,
    options: &Options,
) -> Result<Outcome> {
    let monitor = Default::default();
    search::worst_case(&algorithm.into(), lengths, beta, options, &monitor)
}

fn instances(outcomes: &[Outcome]) -> u64 {
    outcomes.iter().map(|outcome| outcome.instances).sum()
}

/// Such as `506,250`.
fn in_thousands(count: u64) -> String {
    match count / 1000 {
        0 => count.to_string(),
        thousands => format!("{},{:03}", in_thousands(thousands), count % 1000),
    }
}

fn meets_its_guarantee(outcome: &Outcome) -> bool {
    match &outcome.guarantee {
        Some(guarantee) => outcome.exhaustive && guarantee.ratio == outcome.ratio,
        None => false,
    }
}

fn check_theorem2(contents: &mut Contents, table: &mut ReportTable) -> Result<()> {
    let escalate = Options {
        method: Method::Escalate,
        ..Options::default()
    };
    let mut outcomes = Vec::new();
    for algorithm in [BuiltIn::Greedy, BuiltIn::Delayed, BuiltIn::Fifo] {
        outcomes.extend(searches(algorithm, &SHORT_AND_LONG, &escalate)?);
    }
    let is_held_down = |outcome: &Outcome| {
        let ceiling = outcome.beta.pow(outcome.lengths.longest() - 1);
        let epsilon = fraction(1, 1_000_000_000);
        outcome.ratio.is_surely_below(&(ceiling + epsilon).into())
    };
    let claim = "Theorem 2: its adversary forces βᵏ⁻¹ + 1e-9";
    let verdict = contents.check(claim, outcomes.iter().all(is_held_down));
    let range = "against greedy, delayed and fifo";
    table.push(cells![claim, range, instances(&outcomes), verdict]);
    Ok(())
}

fn show_witness(contents: &mut Contents) -> Result<()> {
    let Size { jobs, horizon } = DETERMINISTIC;
    let options = exhaustive(Against::Optimum(Benchmark::Opt), DETERMINISTIC);
    let lengths = Lengths::short_and_long(DRAWN_K)?;
    let outcome = worst_case(BuiltIn::Greedy, &lengths, &WITNESS_BETA.parse()?, &options)?;
    contents.value("witness_ratio", outcome.ratio.short_fraction());
    let arguments = format!(
        "search -a greedy -k {DRAWN_K} -b {WITNESS_BETA} --jobs {jobs} --horizon {horizon}"
    );
    contents.figure("witness", &Figure::gantt(&outcome.replay)?, &arguments)
}
