//! The paper's guarantees, put to the searches.

use itertools::Itertools;

use super::betas;
use super::section::{Section, cells};
use crate::algorithms::BuiltIn;
use crate::bounds::Forms;
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::number::{Number, Real, fraction};
use crate::offline::Benchmark;
use crate::plot::{Chart, Figure, Look, Series};
use crate::search::{self, Against, Method, Options, Outcome};

const KS: [u64; 3] = [2, 3, 4];
const DRAWN: [u64; 2] = [2, 3];
const HORIZON: u64 = 7;

/// One search at each k and β.
fn searches(algorithm: BuiltIn, options: &Options) -> Result<Vec<Outcome>> {
    let search = |(k, beta): (u64, Beta)| {
        search::worst_case(
            &algorithm.into(),
            &Lengths::short_and_long(k)?,
            &beta,
            options,
            &Default::default(),
        )
    };
    KS.into_iter()
        .cartesian_product(betas(1, 10)?)
        .map(search)
        .collect()
}

fn exhaustive(algorithm: BuiltIn, against: Against, jobs: u64) -> Result<Vec<Outcome>> {
    searches(
        algorithm,
        &Options {
            against,
            jobs: Some(jobs),
            horizon: Some(HORIZON),
            ..Options::default()
        },
    )
}

pub(super) fn meets_its_guarantee(outcome: &Outcome) -> bool {
    outcome.exhaustive
        && outcome
            .guarantee
            .as_ref()
            .is_some_and(|guarantee| guarantee.ratio == outcome.ratio)
}

fn figure(k: u64, [greedy, a2, phase]: [&[Outcome]; 3]) -> Result<Figure> {
    let grid = betas(1, 100)?;
    let theory = |form: &dyn Fn(&Forms) -> Real| {
        grid.iter()
            .map(|beta| {
                (
                    beta.approx(),
                    Number::from(form(&Forms::enclosed(beta))).approx(),
                )
            })
            .collect_vec()
    };
    let found = |outcomes: &[Outcome]| {
        outcomes
            .iter()
            .filter(|outcome| outcome.lengths.longest() == k)
            .map(|outcome| (outcome.beta.approx(), outcome.ratio.approx()))
            .collect_vec()
    };
    let series = vec![
        Series::new("βᵏ⁻¹", Look::GREEDY, theory(&|forms| forms.greedy(k))),
        Series::new("worst found for A1", Look::TRIANGLES, found(greedy)),
        Series::new("1/(k+1)", Look::A2, theory(&|_| Forms::a2(k))),
        Series::new("worst found for A2", Look::SQUARES, found(a2)),
        Series::new("c(k)", Look::TIGHT, theory(&|forms| forms.tight(k))),
        Series::new("worst found for phase", Look::RINGS, found(phase)),
    ];
    Ok(Figure::charts(vec![Chart::of_ratios(
        format!("k = {k}"),
        series,
    )]))
}

pub(super) fn section() -> Result<Section> {
    let mut section = Section::new("adversaries", "Adversaries against the algorithms");
    section.paragraph(
        "The exhaustive search plays every order of values on every small set of arrivals, which covers all real values. \
         It does not know the guarantees, and does not stop when it meets one. The benchmark opt* may interrupt jobs; \
         at these worst cases it equals opt.",
    );
    let preemptive = || Against::Optimum(Benchmark::Preemptive);
    let (greedy, a2) = (
        exhaustive(BuiltIn::Greedy, preemptive(), 5)?,
        exhaustive(BuiltIn::A2, preemptive(), 4)?,
    );
    let phase = exhaustive(BuiltIn::Phase, preemptive(), 4)?;
    let delayed = exhaustive(
        BuiltIn::Delayed,
        Against::Algorithm(BuiltIn::Greedy.into()),
        5,
    )?;
    for k in DRAWN {
        section.figure(
            &format!("worst-k{k}"),
            &figure(k, [&greedy, &a2, &phase])?,
            format!("The worst ratios for k = {k}, on the theory's curves."),
            false,
        )?;
    }
    let claims = [
        ("Theorem 1: A1's worst ratio is β^(k−1)", &greedy),
        ("Lemma 2: A_d's worst ratio to A1 is β^(k−1)", &delayed),
        ("Theorem 3: A2's worst ratio is 1/(k+1)", &a2),
        ("The worst ratio of phase is c(k)", &phase),
    ];
    let (mut rows, mut total) = (Vec::new(), 0);
    for (claim, outcomes) in claims {
        let played: u64 = outcomes.iter().map(|outcome| outcome.instances).sum();
        let range = format!(
            "at most {} jobs, arriving before time {HORIZON}",
            outcomes[0].jobs.unwrap_or_default()
        );
        rows.push(cells![
            claim,
            range,
            played,
            section.check(claim, outcomes.iter().all(meets_its_guarantee))
        ]);
        total += played;
    }
    let escalate = Options {
        method: Method::Escalate,
        ..Options::default()
    };
    let escalated: Vec<Outcome> = [BuiltIn::Greedy, BuiltIn::Delayed, BuiltIn::Fifo]
        .into_iter()
        .map(|algorithm| searches(algorithm, &escalate))
        .flatten_ok()
        .try_collect()?;
    let is_held_down = |outcome: &Outcome| {
        outcome.ratio.is_surely_below(
            &(outcome.beta.pow(outcome.lengths.longest() - 1) + fraction(1, 1_000_000_000)).into(),
        )
    };
    let claim = "Theorem 2: its adversary forces β^(k−1) + 1e-9";
    let played: u64 = escalated.iter().map(|outcome| outcome.instances).sum();
    rows.insert(
        2,
        cells![
            claim,
            "against greedy, delayed and fifo",
            played,
            section.check(claim, escalated.iter().all(is_held_down))
        ],
    );
    section.table(
        "searches",
        "Each claim at k = 2, 3, 4 and β = 0.1, 0.2, …, 0.9.",
        &["claim", "range searched", "instances", "result"],
        rows,
    );
    let half: Beta = "1/2".parse()?;
    for outcome in greedy
        .iter()
        .chain(&a2)
        .filter(|outcome| outcome.lengths.longest() == 3 && outcome.beta == half)
    {
        let caption = format!(
            "The witness against {} at k = 3, β = 1/2. The worst ratio is {}.",
            outcome.algorithm,
            outcome.ratio.rounded(9)
        );
        section.figure(
            &format!("witness-{}", outcome.algorithm),
            &Figure::gantt(&outcome.replay)?,
            caption,
            false,
        )?;
    }
    section.finding(
        "The guarantees of A1 and A2 are exactly their worst cases.",
        format!(
            "A search of {} million small instances found each bound, and nothing below it.",
            total / 1_000_000
        ),
    );
    Ok(section)
}
