//! Building the flow of a family: its histories, then their moves, then a row for each instance.

use itertools::Itertools;

use super::histories::Tree;
use super::moves::Builder;
use super::{Flow, Kind, MAX_STEPS, Row, Scalar, State, too_large};
use crate::certificate::TieredInstance;
use crate::error::Result;
use crate::model::Beta;
use crate::number::Rational;

impl<T: Scalar> Flow<T> {
    /// `optima` holds each instance's benchmark, discounted to the first arrival of its top tier.
    pub fn new(family: &[TieredInstance], optima: &[Rational], beta: &Beta) -> Result<Self> {
        let flow = Self::without_moves(family);
        flow.check_steps(beta)?;
        // Rewards are measured against the largest value, so that floats do not overflow.
        let unit = match flow.kinds.first() {
            Some(best) => best.value.clone(),
            None => Rational::ONE,
        };
        let mut builder = Builder::new(flow, beta, &unit);
        builder.add_moves(family)?;
        for (instance, optimum) in optima.iter().enumerate() {
            let row = builder.flow.row(instance, &T::of(&(&unit / optimum)));
            builder.count_entries(row.len())?;
            builder.flow.rows.push(row);
        }
        Ok(builder.flow)
    }

    /// The histories, the kinds and the state in which the game begins.
    fn without_moves(family: &[TieredInstance]) -> Self {
        let tree = Tree::of(family);
        let beginning = State {
            inflow: Vec::new(),
            moves: 0..1,
        };
        Self {
            histories: tree.histories,
            ends: tree.ends,
            kinds: kinds_best_first(family),
            commitments: Vec::new(),
            states: vec![beginning],
            variables: 1,
            rows: Vec::new(),
        }
    }

    fn check_steps(&self, beta: &Beta) -> Result<()> {
        let horizon = self.histories.iter().map(|history| history.horizon).max();
        let longest = self.kinds.iter().map(|kind| kind.length).max();
        let steps = horizon.unwrap_or(0) + longest.unwrap_or(0);
        if steps > MAX_STEPS.min(beta.exact_steps()) {
            return Err(too_large());
        }
        Ok(())
    }

    /// What the algorithm earns on an instance, times `scale`.
    ///
    /// Only the top tier counts, so we walk back from the instance's end to where that tier began.
    /// A start planned in one of those histories happens if it comes before the next arrival.
    fn row(&self, instance: usize, scale: &T) -> Row<T> {
        let mut row = Vec::new();
        let mut history = self.ends[instance];
        let tier_root = self.histories[history].tier_root;
        let mut next_arrival = u64::MAX;
        loop {
            for commitment in &self.commitments[history] {
                if let Some(started) = &commitment.started
                    && commitment.from <= next_arrival
                {
                    row.push((commitment.variable, started.reward.clone() * scale));
                }
            }
            if history == tier_root {
                return row;
            }
            next_arrival = self.histories[history].last_arrival;
            history = self.histories[history].parent;
        }
    }
}

fn kinds_best_first(family: &[TieredInstance]) -> Vec<Kind> {
    let jobs = family.iter().flat_map(TieredInstance::jobs);
    let distinct = jobs.unique_by(|job| (&job.value, job.length));
    let kinds = distinct.map(|job| Kind {
        value: job.value.clone(),
        length: job.length,
    });
    kinds.sorted().rev().collect()
}
