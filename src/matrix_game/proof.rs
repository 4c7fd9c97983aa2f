//! What a pair of strategies proves about a game, in exact arithmetic.

use super::{MatrixGame, Method, Solution, Solver};
use crate::number::{IBig, Number, Rational, UBig, common_denominator, fraction, numerator_over};

/// A tight proof gives the value's first nine digits.
const TIGHT_PARTS: u64 = 1_000_000_000;

/// Two exact distributions, and what each is proved to secure.
pub(super) struct Proof {
    pub rows: Vec<Rational>,
    pub columns: Vec<Rational>,
    /// The least that `rows` gets.
    pub lower: Rational,
    /// The most that `columns` concedes.
    pub upper: Rational,
}

impl Proof {
    /// Plays each strategy against every move of the other player. The sums are of integers, over
    /// one denominator for the payoffs and one for the probabilities.
    pub fn of(game: &MatrixGame, rows: Vec<Rational>, columns: Vec<Rational>) -> Self {
        let parts = common_denominator(rows.iter().chain(&columns), u64::MAX).unwrap_or(UBig::ONE);
        let whole = |probability| numerator_over(probability, &parts);
        let row_parts: Vec<IBig> = rows.iter().map(whole).collect();
        let column_parts: Vec<IBig> = columns.iter().map(whole).collect();

        let mut gets = vec![IBig::ZERO; columns.len()];
        let mut concedes = vec![IBig::ZERO; rows.len()];
        for (column, payoffs) in game.payoffs().column_iter().enumerate() {
            for (row, payoff) in payoffs.iter().enumerate() {
                let payoff = numerator_over(payoff, game.denominator());
                gets[column] += &payoff * &row_parts[row];
                concedes[row] += payoff * &column_parts[column];
            }
        }

        let least = gets.into_iter().min().unwrap_or_default();
        let most = concedes.into_iter().max().unwrap_or_default();
        let denominator = parts * game.denominator();
        Self {
            rows,
            columns,
            lower: Rational::from_parts(least, denominator.clone()),
            upper: Rational::from_parts(most, denominator),
        }
    }

    pub fn width(&self) -> Rational {
        &self.upper - &self.lower
    }

    pub fn is_exact(&self) -> bool {
        self.lower == self.upper
    }

    pub fn is_tight(&self) -> bool {
        let magnitude = self.upper.clone().max(-&self.lower);
        self.width() <= magnitude * fraction(1, TIGHT_PARTS)
    }

    /// A probability is shown as exact only if its strategy is optimal.
    pub fn solution(&self, solver: Option<Solver>) -> Solution {
        let number = |lower: &Rational, upper: &Rational| {
            if self.is_exact() {
                Number::from(lower.clone())
            } else {
                Number::between(lower, upper)
            }
        };
        let listed = |strategy: &[Rational]| strategy.iter().map(|p| number(p, p)).collect();
        let value = number(&self.lower, &self.upper);
        Solution {
            method: Method::Lp,
            solver,
            lower: value.lower(),
            upper: value.upper(),
            value,
            optimal: self.is_exact(),
            maximizer: Some(listed(&self.rows)),
            minimizer: Some(listed(&self.columns)),
        }
    }
}
