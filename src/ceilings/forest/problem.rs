//! What is fixed while forests come and go.

use crate::ceilings::known::Question;
use crate::certificate::ForestCertificate;
use crate::certificate::forest::Forest;
use crate::number::{Rational, parse_rational, to_float};

/// A wider spread is searched as this one, since a float LP cannot tell the two apart.
const WIDEST_SPREAD: f64 = 1e9;

pub(super) struct Problem<'a> {
    pub question: Question<'a>,
    /// The longest length.
    pub k: usize,
    /// β, as a float.
    pub stay: f64,
    /// The greatest value allowed, as a float. The least is then 1.
    pub top_value: Option<f64>,
    /// `β^0` to `β^k`.
    powers: Vec<f64>,
}

impl<'a> Problem<'a> {
    pub fn new(question: Question<'a>) -> Self {
        let k = question.lengths.longest() as usize;
        let stay = question.beta.approx();
        let powers = std::iter::successors(Some(1.0), |power| Some(power * stay));
        Self {
            question,
            k,
            stay,
            top_value: question
                .spread
                .map(|spread| to_float(spread.exact()).min(WIDEST_SPREAD)),
            powers: powers.take(k + 1).collect(),
        }
    }

    /// `β^steps`, for at most k steps.
    pub fn discount(&self, steps: usize) -> f64 {
        self.powers[steps]
    }

    /// The share of all the time to come that its first `length` steps are worth. Rewards are in
    /// this measure, in which endless jobs of value 1 earn 1.
    pub fn share(&self, length: usize) -> f64 {
        1.0 - self.powers[length]
    }

    /// The lengths that do not divide the longest.
    pub fn misfits(&self) -> Vec<usize> {
        let lengths = self
            .question
            .lengths
            .as_slice()
            .iter()
            .map(|&it| it as usize);
        lengths.filter(|&it| !self.k.is_multiple_of(it)).collect()
    }

    /// c(k).
    pub fn tight(&self) -> f64 {
        self.share(self.k) / self.share(1) / self.k as f64
    }

    /// The nearest value that is allowed.
    pub fn within_spread(&self, value: f64) -> f64 {
        self.top_value.map_or(value, |top| value.clamp(1.0, top))
    }

    /// A value as its shortest decimal, or as the spread itself where that has none.
    pub fn exact_value(&self, value: f64) -> Rational {
        match self.question.spread {
            Some(spread) if value >= to_float(spread.exact()) => spread.exact().clone(),
            _ => short_decimal(value, None),
        }
    }

    pub fn claim(&self, forests: Vec<Forest>) -> ForestCertificate {
        ForestCertificate::unproved(
            self.question.beta,
            self.question.lengths,
            self.question.benchmark,
            forests,
        )
    }
}

/// The float to so many significant digits, or else to as many as tell it from every other float.
pub(super) fn short_decimal(value: f64, digits: Option<usize>) -> Rational {
    let text = match digits {
        Some(digits) => format!("{value:.*e}", digits - 1),
        None => format!("{value:e}"),
    };
    parse_rational(&text).unwrap_or_default()
}
