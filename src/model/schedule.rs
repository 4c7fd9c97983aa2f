//! Schedules: what runs when.

use crate::number::{Number, Rational};

/// A span of time in which a job runs, with the probability that it does.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Slot {
    /// The job's position in the instance, from 0.
    pub job: usize,
    /// The first step.
    pub start: u64,
    /// The number of steps; less than the job's length only under preemption.
    pub length: u64,
    /// 1, unless the schedule is a randomized algorithm's expectation.
    #[serde(serialize_with = "as_number")]
    pub probability: Rational,
}

fn as_number<S: serde::Serializer>(value: &Rational, serializer: S) -> Result<S::Ok, S::Error> {
    serde::Serialize::serialize(&Number::from(value.clone()), serializer)
}

impl Slot {
    pub(crate) fn certain(job: usize, start: u64, length: u64) -> Self {
        Self {
            job,
            start,
            length,
            probability: Rational::ONE,
        }
    }

    pub(crate) fn end(&self) -> u64 {
        self.start + self.length
    }
}

/// What runs when. For a randomized algorithm it lists every start that can happen.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub struct Schedule(Vec<Slot>);

impl Schedule {
    /// Sorts by time, and adds up the probabilities of equal starts.
    pub(crate) fn new(mut slots: Vec<Slot>) -> Self {
        slots.sort_by_key(|slot| (slot.start, slot.job));
        slots.dedup_by(|next, kept| {
            let same = (next.start, next.job) == (kept.start, kept.job);
            if same {
                kept.probability += &next.probability;
            }
            same
        });
        Self(slots)
    }

    /// The slots, earliest first.
    pub fn slots(&self) -> &[Slot] {
        &self.0
    }

    /// Whether nothing in it is left to chance.
    pub(crate) fn is_certain(&self) -> bool {
        self.0.iter().all(|slot| slot.probability.is_one())
    }
}
