//! The best policy for a known traffic: a fixed priority, with a reserve price for each length.

use std::sync::Arc;

use super::engine::ByLength;
use super::{Action, Algorithm, KnownJob, Profile, Turn, View};
use crate::model::Lengths;
use crate::number::to_float;

/// Indices that differ by less than this share are one.
const ROUNDING: f64 = 1e-13;

/// Jobs of different lengths that the best policy likes equally well.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Rank {
    /// Their Gittins index. Between two ranks it is linear in the value.
    pub index: f64,
    /// For each length, shortest first, the value at each step that has this index.
    pub values: Vec<f64>,
    /// The share of all jobs that go before these.
    pub ahead: f64,
}

/// Starts the pending job of the greatest index, unless none is above its length's reserve.
///
/// It has no guarantee, since it never runs a lone job below the reserve.
#[derive(Clone)]
pub(crate) struct Informed {
    lengths: Lengths,
    /// Lowest first. The first holds the reserves, and above the last the index is the value.
    ranks: Arc<[Rank]>,
}

impl Informed {
    pub fn new(lengths: &Lengths, mut ranks: Vec<Rank>) -> Self {
        // A look-up needs each length's values in order, which rounding may have upset.
        let mut floors = vec![0.0; lengths.as_slice().len()];
        for rank in &mut ranks {
            for (value, floor) in rank.values.iter_mut().zip(&mut floors) {
                *value = value.max(*floor);
                *floor = *value;
            }
        }
        ranks.dedup_by(|higher, lower| {
            let is_tie = higher.index <= lower.index * (1.0 + ROUNDING);
            if is_tie {
                lower.ahead = higher.ahead;
            }
            is_tie
        });
        Self {
            lengths: lengths.clone(),
            ranks: ranks.into(),
        }
    }

    pub fn lengths(&self) -> &Lengths {
        &self.lengths
    }

    pub fn ranks(&self) -> &[Rank] {
        &self.ranks
    }

    /// `None` unless the value is above the reserve of the length at this position.
    fn index(&self, position: usize, value: f64) -> Option<f64> {
        let value_of = |rank: &Rank| rank.values[position];
        let next = self.ranks.partition_point(|rank| value_of(rank) < value);
        let below = &self.ranks[next.checked_sub(1)?];
        let slope = self.ranks.get(next).map_or(1.0, |above| {
            (above.index - below.index) / (value_of(above) - value_of(below))
        });
        Some(below.index + slope * (value - value_of(below)))
    }
}

impl Algorithm for Informed {
    type Plan = ByLength;
    type Memory = ();

    fn profile(&self) -> Profile {
        Profile {
            lengths: Some(self.lengths.clone()),
            ..Profile::built_in("informed", None)
        }
    }

    fn observe(&self, by_length: &mut ByLength, view: &View) {
        by_length.catch_up(view);
    }

    fn decide(&self, by_length: &ByLength, _: &mut (), turn: &mut Turn) -> Action {
        let mut chosen: Option<(f64, KnownJob)> = None;
        for (position, &length) in self.lengths.as_slice().iter().enumerate() {
            if let Some(job) = by_length.best(turn, |other| other == length)
                && let Some(index) = self.index(position, to_float(&turn.value(job)))
                && chosen.is_none_or(|(greatest, _)| index > greatest)
            {
                chosen = Some((index, job));
            }
        }
        chosen.map_or(Action::Wait, |(_, job)| Action::Start(job))
    }
}
