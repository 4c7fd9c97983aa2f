//! Schedules and their discounted reward.

use dashu_base::UnsignedAbs;

use super::{Beta, Instance};
use crate::number::{
    EXACT_BITS, Enclosure, IBig, Number, Rational, Real, UBig, common_denominator, numerator_over,
};

/// A stretch of time in which a job runs, with the probability that it does.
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

    /// The expected reward, in units of `β^origin` for the instance's origin.
    pub(crate) fn reward(&self, instance: &Instance, beta: &Beta) -> Real {
        let origin = instance.origin();
        let span = self
            .earning(instance)
            .map(Slot::end)
            .max()
            .map_or(0, |end| end - origin);
        let is_affordable = span.saturating_mul(beta.bits()) <= EXACT_BITS / 2;
        let exact = is_affordable
            .then(|| exact_reward(self.earning(instance), instance, beta, origin))
            .flatten();
        exact.map_or_else(
            || Real::Enclosed(self.enclosed_reward(instance, beta)),
            Real::Exact,
        )
    }

    /// The same, only enclosed.
    pub(crate) fn enclosed_reward(&self, instance: &Instance, beta: &Beta) -> Enclosure {
        let beta = beta.enclosure();
        let (mut total, mut discount, mut time) =
            (Enclosure::ZERO, Enclosure::ONE, instance.origin());
        for slot in self.earning(instance) {
            (discount, time) = (discount * beta.pow(slot.start - time), slot.start);
            let rate =
                Enclosure::of(instance.jobs()[slot.job].value()) * Enclosure::of(&slot.probability);
            total = total + rate * discount * beta.geometric_sum(slot.length);
        }
        total
    }

    fn earning<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = &'a Slot> {
        self.0
            .iter()
            .filter(|slot| !instance.jobs()[slot.job].value().is_zero())
    }
}

/// Sums `rate · (β^start − β^end) / (1 − β)` over a common denominator, reducing only once.
fn exact_reward<'a>(
    slots: impl Iterator<Item = &'a Slot>,
    instance: &Instance,
    beta: &Beta,
    origin: u64,
) -> Option<Rational> {
    let (slots, rates): (Vec<&Slot>, Vec<Rational>) = slots
        .map(|slot| (slot, instance.jobs()[slot.job].value() * &slot.probability))
        .unzip();
    let denominator = common_denominator(&rates, EXACT_BITS / 8)?;
    let mut terms = std::collections::BTreeMap::from([(origin, IBig::ZERO)]);
    for (slot, rate) in slots.iter().zip(&rates) {
        let scaled = numerator_over(rate, &denominator);
        *terms.entry(slot.start).or_default() += &scaled;
        *terms.entry(slot.end()).or_default() -= scaled;
    }
    let terms: Vec<(u64, IBig)> = terms.into_iter().collect();
    let (stay, all) = (
        beta.exact().numerator().unsigned_abs(),
        beta.exact().denominator(),
    );
    let span = (terms[terms.len() - 1].0 - origin) as usize;
    Some(
        Rational::from_parts(polynomial(&terms, &stay, all), denominator * all.pow(span))
            / beta.complement(),
    )
}

/// `Σ coefficient · stay^(time − first) · all^(last − time)`, halved so that products stay balanced.
fn polynomial(terms: &[(u64, IBig)], stay: &UBig, all: &UBig) -> IBig {
    if let [(_, coefficient)] = terms {
        return coefficient.clone();
    }
    let (early, late) = terms.split_at(terms.len() / 2);
    let to_last = (late[late.len() - 1].0 - early[early.len() - 1].0) as usize;
    let from_first = (late[0].0 - early[0].0) as usize;
    polynomial(early, stay, all) * all.pow(to_last)
        + polynomial(late, stay, all) * stay.pow(from_first)
}
