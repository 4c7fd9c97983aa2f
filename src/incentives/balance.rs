//! Amounts that may be negative.

use std::ops::Add;

use crate::number::{EXACT_BITS, Number, Real, bits};

/// `credit − debit`. A [`Real`] has no sign, so the two are kept apart until they are shown.
#[derive(Clone)]
pub(crate) struct Balance {
    pub credit: Real,
    pub debit: Real,
}

impl Balance {
    pub fn zero() -> Self {
        Self {
            credit: 0.into(),
            debit: 0.into(),
        }
    }

    /// What is left of `income` after paying this.
    pub fn taken_from(&self, income: Real) -> Self {
        Self {
            credit: income + &self.debit,
            debit: self.credit.clone(),
        }
    }

    pub fn is_surely_below(&self, other: &Self) -> bool {
        let ours = self.credit.clone() + &other.debit;
        let theirs = other.credit.clone() + &self.debit;
        ours.is_surely_below(&theirs)
    }

    pub fn number(&self) -> Number {
        let Self { credit, debit } = self;
        match (credit.exact(), debit.exact()) {
            (Some(credit), Some(debit)) => Number::from(credit - debit),
            _ => Number::between(
                &(credit.lower() - debit.upper()),
                &(credit.upper() - debit.lower()),
            ),
        }
    }
}

impl Add<&Balance> for Balance {
    type Output = Self;
    fn add(self, other: &Self) -> Self {
        Self {
            credit: affordable(self.credit + &other.credit),
            debit: affordable(self.debit + &other.debit),
        }
    }
}

/// Terms with unlike denominators would make a long sum grow without limit.
fn affordable(sum: Real) -> Real {
    match sum.exact() {
        Some(exact) if bits(exact) > EXACT_BITS => Real::Enclosed(sum.enclosure()),
        _ => sum,
    }
}
