//! Both players' strategies in a game, as bars.

use super::notation::beta_equation;
use super::{Chart, Figure, Look};
use crate::ceilings::theorem4;
use crate::error::{Error, Result};
use crate::matrix_game::Solution;
use crate::number::Number;

fn probabilities(strategy: Option<&[Number]>) -> Result<Vec<f64>> {
    let Some(strategy) = strategy else {
        let problem = "the strategies were left out for their size; add `strategies`";
        return Err(Error::limit("`plot`", problem));
    };
    Ok(strategy.iter().map(Number::approx).collect())
}

impl Figure {
    /// Both players' strategies in Theorem 4's game.
    pub fn theorem4(outcome: &theorem4::Outcome) -> Result<Self> {
        let starts = probabilities(outcome.solution.maximizer.as_deref())?;
        // The adversary's move i is a release at time k − i.
        let mut releases = probabilities(outcome.solution.minimizer.as_deref())?;
        releases.reverse();
        let algorithm = Chart::of_probabilities(
            "Algorithm",
            "start of the long job",
            Look::ALGORITHM_BARS,
            0,
            &starts,
        );
        let adversary = Chart::of_probabilities(
            "Adversary",
            "release of the short job (k\u{a0}means\u{a0}never)",
            Look::ADVERSARY_BARS,
            1,
            &releases,
        );
        let heading = format!(
            "The optimal strategies at k = {}, {}",
            outcome.k,
            beta_equation(&outcome.beta)
        );
        Ok(Self::panels(&heading, &[algorithm, adversary], 2))
    }

    /// Both players' strategies in any matrix game.
    pub fn strategies(solution: &Solution) -> Result<Self> {
        let rows = probabilities(solution.maximizer.as_deref())?;
        let columns = probabilities(solution.minimizer.as_deref())?;
        let heading = if solution.optimal {
            "Optimal strategies"
        } else {
            "Near-optimal strategies"
        };
        let charts = [
            Chart::of_probabilities("Maximizer", "row", Look::ALGORITHM_BARS, 1, &rows),
            Chart::of_probabilities("Minimizer", "column", Look::ADVERSARY_BARS, 1, &columns),
        ];
        Ok(Self::panels(heading, &charts, 2))
    }
}
