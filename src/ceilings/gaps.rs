//! The renewal adversary's best gaps, as a linear program. Nothing here knows c(k).
//!
//! With a linear potential the adversary picks `y_g ≥ 0` for each gap `g < k`. Write `Y_s` for the
//! sum of those with `g > s`. It minimises `u + Σ Y_s / k`, subject to `β^s ≤ u + Y_s` for each
//! wait `s < k`. In the dual the algorithm picks its wait `S` to maximise `E[β^S]`, subject to
//! `P(S < g) ≤ g/k`. `docs/proofs.md` derives both. Each side's floats are judged with outward
//! rounding, which encloses the value.

use crate::error::Result;
use crate::lp::{Program, Solver, Solvers};
use crate::model::Beta;
use crate::number::{Enclosure, Number, Rational, fraction, from_float};

/// Up to here the simplex method is the quicker.
const MICROLP_K: u64 = 60;
/// No one tolerance suits Clarabel at every k and β, so these are tried in turn.
const TOLERANCES: [f64; 3] = [1e-13, 1e-12, 1e-10];
/// An enclosure this narrow needs no further solve, and a wider one is not worth reporting.
const NARROW: f64 = 1e-9;
/// It is a normal float, and above every number that is too small for `Enclosure::floats`.
const TINY: f64 = 1e-200;

/// The LP's value, enclosed. `None` if no solver proves it narrowly.
pub(super) fn value(k: u64, beta: &Beta) -> Option<Number> {
    let discounts: Vec<Enclosure> = (0..k).map(|wait| beta.enclosure().pow(wait)).collect();
    // On a large program microlp would take minutes, which one entry of a table is not worth.
    let solvers = if k <= MICROLP_K {
        Solvers::MicrolpFirst
    } else {
        Solvers::Only(Solver::Clarabel)
    };
    solvers.try_each(|solver| enclose(&discounts, solver)).ok()
}

/// Keeps each side's best answer over the tolerances, until the two are close.
fn enclose(discounts: &[Enclosure], solver: Solver) -> Result<Number> {
    let mut lower = Rational::ZERO;
    let mut upper = Rational::ONE;
    for &tolerance in solver.tolerances(&TOLERANCES) {
        let solve = |program: &Program| Ok(solver.solve(program, tolerance)?.values);
        if let Ok(tails) = best_tails(discounts, solve) {
            upper = upper.min(conceded(discounts, &tails));
        }
        if let Ok(shares) = best_shares(discounts, solve) {
            lower = lower.max(secured(discounts, &shares));
        }
        if &upper - &lower <= from_float(NARROW) {
            return Ok(Number::between(&lower, &upper));
        }
    }
    Err(solver.failure("its answers prove too little"))
}

/// The adversary's `Y_0` to `Y_(k−2)`. The objective is k times the value.
fn best_tails(
    discounts: &[Enclosure],
    solve: impl Fn(&Program) -> Result<Vec<f64>>,
) -> Result<Vec<f64>> {
    let k = discounts.len();
    let mut program = Program::default();
    let tails: Vec<usize> = (1..k).map(|_| program.variable(-1.0)).collect();
    let base = program.variable(-(k as f64));
    for (wait, discount) in discounts.iter().enumerate() {
        let mut terms = vec![(base, -1.0)];
        terms.extend(tails.get(wait).map(|&tail| (tail, -1.0)));
        program.at_most(terms, -discount.estimate());
    }
    for pair in tails.windows(2) {
        program.at_most(vec![(pair[1], 1.0), (pair[0], -1.0)], 0.0);
    }
    let values = solve(&program)?;
    Ok(tails.iter().map(|&tail| values[tail]).collect())
}

/// The algorithm's `k · P(S = s)` for each wait.
fn best_shares(
    discounts: &[Enclosure],
    solve: impl Fn(&Program) -> Result<Vec<f64>>,
) -> Result<Vec<f64>> {
    let mut program = Program::default();
    let shares: Vec<usize> = discounts
        .iter()
        .map(|it| program.variable(it.estimate()))
        .collect();
    // Each wait adds 1 to what may be spent, and `spare` carries forward what is not.
    let mut carried = None;
    for &share in &shares {
        let spare = program.variable(0.0);
        let mut terms = vec![(share, 1.0), (spare, 1.0)];
        terms.extend(carried.map(|before| (before, -1.0)));
        program.equal(terms, 1.0);
        carried = Some(spare);
    }
    let values = solve(&program)?;
    Ok(shares.iter().map(|&share| values[share]).collect())
}

/// A proved upper end: the objective with these tails, made to fall, and the least `u` for them.
fn conceded(discounts: &[Enclosure], tails: &[f64]) -> Rational {
    let above = |number: Enclosure| number.floats().map_or(TINY, |[_, _, upper]| upper);
    let mut base = above(discounts[tails.len()]);
    let mut tail: f64 = 0.0;
    let mut total = Enclosure::ZERO;
    for (&found, &discount) in tails.iter().zip(discounts).rev() {
        tail = tail.max(found).max(TINY);
        base = base.max((above(discount) - tail).next_up());
        total = total + Enclosure::of_weight(tail);
    }
    from_float(base) + total.upper() * fraction(1, discounts.len() as u64)
}

/// A proved lower end: what these shares earn, scaled down until `P(S < g) ≤ g/k` for every `g`.
fn secured(discounts: &[Enclosure], shares: &[f64]) -> Rational {
    let mut earned = Enclosure::ZERO;
    let mut spent = Enclosure::ZERO;
    let mut excess = Enclosure::ONE;
    for ((&share, &discount), gap) in shares.iter().zip(discounts).zip(1u32..) {
        let share = Enclosure::of_weight(share);
        earned = earned + share * discount;
        spent = spent + share;
        excess = excess.max(spent / Enclosure::of_weight(gap.into()));
    }
    (earned / excess).lower() * fraction(1, discounts.len() as u64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::to_float;

    #[test]
    fn poor_answers_prove_just_what_they_are_worth() {
        let discounts = [1.0, 0.5, 0.25].map(Enclosure::of_weight);
        // The tails become 1/4 and 1/4, which need u = 3/4.
        let upper = conceded(&discounts, &[-1.0, 0.25]);
        assert!(upper >= fraction(11, 12) && to_float(&upper) < 11.0 / 12.0 + 1e-15);
        // Starting at once is three times too eager, so only a third of it counts.
        assert_eq!(secured(&discounts, &[3.0, 0.0, 0.0]), fraction(1, 3));
    }
}
