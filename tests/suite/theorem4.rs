//! Theorem 4's game: the LP, the equalising system and the closed form.

use rand::Rng;
use storybound::games::theorem4::{self, Options, Outcome};
use storybound::games::{Method, Solver, matrix, sweep};
use storybound::{Beta, Rational, bounds};

use crate::support::*;

const WAYS: [(Method, Option<Solver>); 3] = [
    (Method::Lp, Some(Solver::Microlp)),
    (Method::Lp, Some(Solver::Clarabel)),
    (Method::Structured, None),
];

fn solve(k: u64, beta: &Beta, (method, solver): (Method, Option<Solver>), exact: bool) -> Outcome {
    let mut options = Options::default();
    (options.method, options.solver, options.exact) = (method, solver, exact);
    theorem4::solve(k, beta, &options).unwrap()
}

/// The formula just as the paper prints it.
fn printed_formula(k: u64, beta: &Beta) -> Rational {
    let lost = |steps| Rational::ONE - power(beta.exact(), steps);
    Rational::ONE / (Rational::ONE + lost(k - 1).pow(k as _) / lost(k).pow((k - 1) as _))
}

#[test]
fn every_method_gives_the_reference_values() {
    let references = [
        (2, "1/10", "11/20", "11/20"),
        (3, "1/2", "49/76", "7/12"),
        (3, "9/10", "73441/80300", "271/300"),
        (4, "1/10", "1371330631/2737594000", "1111/4000"),
        (5, "1/2", "923521/1682896", "31/80"),
        (
            5,
            "9/10",
            "2812276681197328801/3293294183732450000",
            "40951/50000",
        ),
    ];
    for (k, text, value, tight) in references {
        assert_eq!(
            exact(&bounds::tight(k, &beta(text)).unwrap()),
            number(tight)
        );
        for way in WAYS {
            let outcome = solve(k, &beta(text), way, false);
            assert_eq!(
                (exact(&outcome.solution.value), exact(&outcome.closed_form)),
                (number(value), number(value))
            );
            assert!(outcome.agrees && outcome.solution.method == way.0);
        }
    }
}

#[test]
fn enclosures_hold_the_printed_formula_and_the_optimal_strategy() {
    let mut random = seeded(1);
    for _ in 0..12 {
        let (k, beta) = (
            random.random_range(40..130),
            beta(&format!("{}/997", random.random_range(1..997))),
        );
        let (truth, strategy) = (
            printed_formula(k, &beta),
            solve(k, &beta, WAYS[2], true).solution.maximizer.unwrap(),
        );
        for way in WAYS {
            let Outcome {
                solution,
                closed_form,
                agrees,
                ..
            } = solve(k, &beta, way, false);
            assert!(
                solution.value.exact().is_none()
                    && solution.upper - solution.lower <= 1e-9
                    && agrees
            );
            assert!(
                encloses(&solution.value, &truth) && encloses(&closed_form, &truth),
                "k = {k}, β = {beta}"
            );
            for listed in [solution.maximizer.unwrap(), solution.minimizer.unwrap()] {
                assert!(
                    listed
                        .iter()
                        .zip(&strategy)
                        .all(|(found, optimal)| encloses(found, &exact(optimal)))
                );
            }
        }
    }
}

#[test]
fn the_general_simplex_method_repairs_what_floats_miss_at_a_small_beta() {
    let mut options = matrix::Options::default();
    options.exact = true;
    for (k, text) in [(6, "1e-6"), (12, "1/100"), (9, "0.999999")] {
        let general = matrix::solve(&theorem4::matrix(k, &beta(text)).unwrap(), &options)
            .unwrap()
            .solution;
        let special = solve(k, &beta(text), WAYS[0], true).solution;
        assert_eq!(exact(&general.value), printed_formula(k, &beta(text)));
        assert_eq!(
            (general.value, general.maximizer, general.minimizer),
            (special.value, special.maximizer, special.minimizer)
        );
    }
}

#[test]
fn exact_answers_reach_k_100() {
    assert_eq!(
        exact(&solve(100, &beta("9/10"), WAYS[1], true).solution.value),
        printed_formula(100, &beta("9/10"))
    );
}

#[test]
fn extreme_betas_lose_nothing() {
    for way in WAYS {
        for text in ["1e-300", "1e-900", "0.99999999999999999999"] {
            assert!(encloses(
                &solve(7, &beta(text), way, false).solution.value,
                &printed_formula(7, &beta(text))
            ));
        }
        let near_one = solve(300, &beta("0.99999999999999999999"), way, false);
        assert!(
            near_one.agrees
                && (near_one.solution.maximizer.unwrap()[299].approx() - 1.0 / 300.0).abs() < 1e-9
        );
        let underflowing = solve(300, &beta("1e-300"), way, false);
        assert!(
            underflowing.agrees
                && underflowing.solution.lower <= 0.5
                && 0.5 < underflowing.solution.upper
        );
    }
}

#[test]
fn enclosures_stay_narrow_where_rounding_builds_up() {
    for (k, text, way) in [
        (1_000_000, "0.999999", WAYS[2]),
        (3_000, "0.99", WAYS[1]),
        (1_200, "0.98", WAYS[1]),
    ] {
        let outcome = solve(k, &beta(text), way, false);
        assert!(outcome.agrees && outcome.solution.upper - outcome.solution.lower < 2e-10);
        assert!(
            outcome.closed_form.upper() - outcome.closed_form.lower() < 1e-12
                && outcome.solution.maximizer.is_none()
        );
    }
}

#[test]
fn a_sweep_steps_exactly_and_rounds_each_bound() {
    let table = sweep::solve(
        &sweep::Grid::parse("3,20000", "0.01:0.99:0.01").unwrap(),
        &Default::default(),
    )
    .unwrap();
    assert_eq!(
        (
            table.rows.len(),
            table.rows[98].beta,
            table.rows[99].theorem4_lp
        ),
        (198, 0.99, None)
    );
    let half = &table.rows[49];
    assert_eq!(
        (half.beta, half.greedy, half.a2, half.theorem4, half.tight),
        (0.5, 0.25, 0.25, 49.0 / 76.0, 7.0 / 12.0)
    );
    assert!((half.theorem4_lp.unwrap() - 49.0 / 76.0).abs() < 1e-12 && table.agrees());
}
