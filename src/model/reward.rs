//! A schedule's discounted reward.

use std::collections::BTreeMap;

use super::{Beta, Instance, Schedule, Slot};
use crate::number::{
    EXACT_BITS, Enclosure, IBig, Rational, Real, UBig, common_denominator, numerator_over,
};

/// An exact reward may spend this much on the denominators of values and probabilities.
const MAX_RATE_BITS: u64 = EXACT_BITS / 8;

/// `coefficient · β^time`.
struct Term {
    time: u64,
    coefficient: IBig,
}

impl Schedule {
    /// The expected reward, in units of `β^origin` for the instance's origin.
    pub(crate) fn reward(&self, instance: &Instance, beta: &Beta) -> Real {
        match self.exact_reward(instance, beta) {
            Some(exact) => Real::Exact(exact),
            None => Real::Enclosed(self.enclosed_reward(instance, beta)),
        }
    }

    /// The same, only enclosed.
    pub(crate) fn enclosed_reward(&self, instance: &Instance, beta: &Beta) -> Enclosure {
        let beta = beta.enclosure();
        let mut total = Enclosure::ZERO;
        let mut time = instance.origin();
        let mut discount = Enclosure::ONE;
        for slot in self.earning(instance) {
            discount = discount * beta.pow(slot.start - time);
            time = slot.start;
            let value = Enclosure::of(instance.jobs()[slot.job].value());
            let rate = value * Enclosure::of(&slot.probability);
            total = total + rate * discount * beta.geometric_sum(slot.length);
        }
        total
    }

    /// The same as a fraction, unless that would be too long.
    ///
    /// A slot's *rate* is its value times its probability, and it earns
    /// `rate · (β^start − β^end) / (1 − β)`. Reducing fractions would take most of the time, so
    /// the terms are summed as whole numbers over one denominator, and reduced once.
    fn exact_reward(&self, instance: &Instance, beta: &Beta) -> Option<Rational> {
        let origin = instance.origin();
        let end = self.earning(instance).map(Slot::end).max();
        let steps = end.unwrap_or(origin) - origin;
        if steps > beta.exact_steps() {
            return None;
        }
        let rate = |slot: &Slot| instance.jobs()[slot.job].value() * &slot.probability;
        let rates: Vec<Rational> = self.earning(instance).map(rate).collect();
        let denominator = common_denominator(&rates, MAX_RATE_BITS)?;

        // The term at the origin makes the discount begin there.
        let mut coefficients = BTreeMap::from([(origin, IBig::ZERO)]);
        for (slot, rate) in self.earning(instance).zip(&rates) {
            let whole_rate = numerator_over(rate, &denominator);
            *coefficients.entry(slot.start).or_default() += &whole_rate;
            *coefficients.entry(slot.end()).or_default() -= whole_rate;
        }
        let terms: Vec<Term> = coefficients
            .into_iter()
            .map(|(time, coefficient)| Term { time, coefficient })
            .collect();

        let numerator = whole_sum(&terms, &beta.numerator(), beta.denominator());
        let denominator = denominator * beta.denominator().pow(steps as usize);
        Some(Rational::from_parts(numerator, denominator) / beta.complement())
    }

    fn earning<'a>(&'a self, instance: &'a Instance) -> impl Iterator<Item = &'a Slot> {
        let slots = self.slots().iter();
        slots.filter(|slot| !instance.jobs()[slot.job].value().is_zero())
    }
}

/// `Σ coefficient · stay^(time − first) · all^(last − time)`, where `β = stay / all` and the terms
/// run from time `first` to `last`. Summing by halves keeps the factors of each product alike in
/// size, which fast multiplication needs.
fn whole_sum(terms: &[Term], stay: &UBig, all: &UBig) -> IBig {
    if let [only] = terms {
        return only.coefficient.clone();
    }
    let (early, late) = terms.split_at(terms.len() / 2);
    let to_last = late[late.len() - 1].time - early[early.len() - 1].time;
    let from_first = late[0].time - early[0].time;
    let early_sum = whole_sum(early, stay, all) * all.pow(to_last as usize);
    let late_sum = whole_sum(late, stay, all) * stay.pow(from_first as usize);
    early_sum + late_sum
}
