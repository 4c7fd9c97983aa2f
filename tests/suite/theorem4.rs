//! Theorem 4's game: the LP, the equalising system and the closed form.
//!
//! The fractions in `every_method_gives_the_reference_values` were computed in exact arithmetic by
//! a separate implementation. The other tests compare with the formula as the paper prints it.

use rand::Rng;
use storybound::games::theorem4::{self, Options, Outcome};
use storybound::games::{Method, Solver, matrix, sweep};
use storybound::{Beta, Rational, bounds};

use crate::support::*;

#[derive(Clone, Copy)]
struct Way {
    method: Method,
    solver: Option<Solver>,
}

const MICROLP: Way = Way {
    method: Method::Lp,
    solver: Some(Solver::Microlp),
};
const CLARABEL: Way = Way {
    method: Method::Lp,
    solver: Some(Solver::Clarabel),
};
const STRUCTURED: Way = Way {
    method: Method::Structured,
    solver: None,
};
const WAYS: [Way; 3] = [MICROLP, CLARABEL, STRUCTURED];

impl Way {
    fn options(self) -> Options {
        let options = Options::default().with_method(self.method);
        match self.solver {
            Some(solver) => options.with_solver(solver),
            None => options,
        }
    }

    fn solve(self, k: u64, beta: &Beta) -> Outcome {
        theorem4::solve(k, beta, &self.options()).unwrap()
    }

    fn solve_exactly(self, k: u64, beta: &Beta) -> Outcome {
        let options = self.options().with_exact(true);
        theorem4::solve(k, beta, &options).unwrap()
    }
}

/// The formula just as the paper prints it.
fn printed_formula(k: u64, beta: &Beta) -> Rational {
    let lost = |steps| Rational::ONE - power(beta.exact(), steps);
    Rational::ONE / (Rational::ONE + lost(k - 1).pow(k as _) / lost(k).pow((k - 1) as _))
}

#[test]
fn every_method_gives_the_reference_values() {
    // k, β, the game's value and c(k).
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
            let outcome = way.solve(k, &beta(text));
            assert_eq!(exact(&outcome.solution.value), number(value));
            assert_eq!(exact(&outcome.closed_form), number(value));
            assert_eq!(outcome.solution.method, way.method);
            assert!(outcome.agrees);
        }
    }
}

#[test]
fn the_strategies_are_the_optimal_ones_where_a_solver_cannot_tell() {
    // Many strategies come within 1e-9 of the value here. The optimal one is nearly 1/2 at first
    // and (1 − β)/2 at last, and falls by a factor of β with each step back from there.
    for way in WAYS {
        let solution = way.solve(100, &beta("0.1")).solution;
        for strategy in [solution.maximizer.unwrap(), solution.minimizer.unwrap()] {
            for (start, probability) in [(0, 0.5), (87, 0.0), (98, 0.045), (99, 0.45)] {
                assert!((strategy[start].approx() - probability).abs() < 1e-12);
            }
        }
    }
}

#[test]
fn enclosures_hold_the_printed_formula_and_the_optimal_strategy() {
    let mut random = seeded(1);
    for _ in 0..12 {
        let k = random.random_range(40..130);
        let beta = beta(&format!("{}/997", random.random_range(1..997)));
        let truth = printed_formula(k, &beta);
        let exact_solution = STRUCTURED.solve_exactly(k, &beta).solution;
        let strategy = exact_solution.maximizer.unwrap();
        for way in WAYS {
            let outcome = way.solve(k, &beta);
            let solution = outcome.solution;
            assert!(outcome.agrees);
            assert!(solution.value.exact().is_none());
            assert!(solution.upper - solution.lower <= 1e-9);
            assert!(encloses(&solution.value, &truth), "k = {k}, β = {beta}");
            assert!(
                encloses(&outcome.closed_form, &truth),
                "k = {k}, β = {beta}"
            );
            for listed in [solution.maximizer.unwrap(), solution.minimizer.unwrap()] {
                assert_eq!(listed.len(), strategy.len());
                for (found, optimal) in listed.iter().zip(&strategy) {
                    assert!(found.upper() - found.lower() < 1e-12);
                    assert!(encloses(found, &exact(optimal)), "k = {k}, β = {beta}");
                }
            }
        }
    }
}

#[test]
fn the_general_simplex_method_repairs_what_floats_miss_at_a_small_beta() {
    let mut options = matrix::Options::default();
    options.exact = true;
    for (k, text) in [(6, "1e-6"), (12, "1/100"), (9, "0.999999")] {
        let game = theorem4::matrix(k, &beta(text)).unwrap();
        let general = matrix::solve(&game, &options).unwrap().solution;
        let special = MICROLP.solve_exactly(k, &beta(text)).solution;
        assert_eq!(exact(&general.value), printed_formula(k, &beta(text)));
        assert_eq!(general.value, special.value);
        assert_eq!(general.maximizer, special.maximizer);
        assert_eq!(general.minimizer, special.minimizer);
    }
}

#[test]
fn exact_answers_reach_k_100() {
    let beta = beta("9/10");
    let value = CLARABEL.solve_exactly(100, &beta).solution.value;
    assert_eq!(exact(&value), printed_formula(100, &beta));
}

#[test]
fn extreme_betas_lose_nothing() {
    for way in WAYS {
        for text in ["1e-300", "1e-900", "0.99999999999999999999"] {
            let value = way.solve(7, &beta(text)).solution.value;
            assert!(encloses(&value, &printed_formula(7, &beta(text))));
        }

        // As β nears 1 the strategy becomes uniform.
        let near_one = way.solve(300, &beta("0.99999999999999999999"));
        let last_start = near_one.solution.maximizer.unwrap()[299].approx();
        assert!(near_one.agrees);
        assert!((last_start - 1.0 / 300.0).abs() < 1e-9);

        // As β nears 0 the value falls toward 1/2, and stays above it.
        let near_zero = way.solve(300, &beta("1e-300"));
        assert!(near_zero.agrees);
        assert!(near_zero.solution.lower <= 0.5 && 0.5 < near_zero.solution.upper);
    }
}

#[test]
fn enclosures_stay_narrow_where_rounding_builds_up() {
    for (k, text, way) in [
        (1_000_000, "0.999999", STRUCTURED),
        (3_000, "0.99", CLARABEL),
        (1_200, "0.98", CLARABEL),
    ] {
        let outcome = way.solve(k, &beta(text));
        assert!(outcome.agrees);
        assert!(outcome.solution.upper - outcome.solution.lower < 2e-10);
        assert!(outcome.closed_form.upper() - outcome.closed_form.lower() < 1e-12);
        assert!(outcome.solution.maximizer.is_none());
    }
}

#[test]
fn a_long_strategy_is_listed_on_request() {
    let options = STRUCTURED.options().with_strategies(true);
    let outcome = theorem4::solve(1_001, &beta("0.9"), &options).unwrap();
    assert_eq!(outcome.solution.maximizer.unwrap().len(), 1_001);
}

#[test]
fn a_sweep_steps_exactly_and_rounds_each_bound() {
    let grid = sweep::Grid::parse("3,20000", "0.01:0.99:0.01").unwrap();
    let table = sweep::solve(&grid, &Default::default()).unwrap();
    assert!(table.agrees());
    assert_eq!(table.rows.len(), 2 * 99);
    assert_eq!(table.rows[98].beta, 0.99);
    assert_eq!(table.rows[99].theorem4_lp, None, "k = 20000 is past the LP");

    let half = &table.rows[49];
    assert_eq!(half.beta, 0.5);
    assert_eq!(half.greedy, 0.25);
    assert_eq!(half.a2, 0.25);
    assert_eq!(half.theorem4, 49.0 / 76.0);
    assert_eq!(half.tight, 7.0 / 12.0);
    assert!((half.theorem4_lp.unwrap() - 49.0 / 76.0).abs() < 1e-12);
}
