//! The closed forms. Each is exact while its fraction is affordable, and enclosed beyond that.
//!
//! ```
//! use storybound::{Beta, bounds};
//! let beta: Beta = "9/10".parse()?;
//! assert_eq!(bounds::tight(5, &beta)?.exact().unwrap().to_string(), "40951/50000");
//! # Ok::<(), storybound::Error>(())
//! ```

use crate::error::Result;
use crate::model::{Beta, Lengths, Spread, check_k};
use crate::number::{Number, Rational, Real, fraction};
use crate::offline::Benchmark;

/// The longest job that `hold` accepts.
pub(crate) const HOLD_LONGEST: u64 = 3;

/// `β^(k−1)`: the guarantee of `greedy`, and the ceiling on deterministic algorithms.
pub fn greedy(k: u64, beta: &Beta) -> Result<Number> {
    Ok(Forms::exact(beta).greedy(check_k(k)?).into())
}

/// `(1 + (R−1) β^k) / (1 + (R−1) β)`: the guarantee of `greedy` if values are from 1 to R.
///
/// ```
/// let ratio = storybound::bounds::greedy_spread(3, &"1/2".parse()?, &"10".parse()?)?;
/// assert_eq!(ratio.exact().unwrap().to_string(), "17/44");
/// # Ok::<(), storybound::Error>(())
/// ```
pub fn greedy_spread(k: u64, beta: &Beta, spread: &Spread) -> Result<Number> {
    Ok(Forms::exact(beta).greedy_spread(check_k(k)?, spread).into())
}

/// `c(3) − β³(1 + β⁴) / (3(1 + β))`: the guarantee of `hold`, wherever that is proved. It needs
/// lengths up to 3, a β up to 1/2, and `opt` as the benchmark.
///
/// ```
/// use storybound::{Benchmark, bounds};
/// let (lengths, beta) = ("1,2,3".parse()?, "1/2".parse()?);
/// let ratio = bounds::hold(&lengths, &beta, Benchmark::Opt).unwrap();
/// assert_eq!(ratio.exact().unwrap().to_string(), "319/576");
/// assert!(bounds::hold(&lengths, &beta, Benchmark::Preemptive).is_none());
/// # Ok::<(), storybound::Error>(())
/// ```
pub fn hold(lengths: &Lengths, beta: &Beta, benchmark: Benchmark) -> Option<Number> {
    let is_proved = lengths.longest() <= HOLD_LONGEST
        && *beta.exact() <= fraction(1, 2)
        && benchmark == Benchmark::Opt;
    is_proved.then(|| {
        let loss = beta.pow(3) * (Rational::ONE + beta.pow(4)) / beta.span(2);
        ((beta.span(3) - loss) * fraction(1, 3)).into()
    })
}

/// `1 / ((k−2)/G(k−1) + 2/G(k))`, where `G(n) = 1 + β + … + β^(n−1)`: the guarantee of `spare`, if
/// each length is `k − 1` or divides the longest, k. It holds against both benchmarks.
///
/// If `k − 1` is among the lengths and `β + β² ≤ 1`, no algorithm does better against `opt*`.
///
/// ```
/// let beta = "1/2".parse()?;
/// let ratio = storybound::bounds::spare(&"1,2,3".parse()?, &beta).unwrap();
/// assert_eq!(ratio.exact().unwrap().to_string(), "21/38");
/// assert!(storybound::bounds::spare(&"2,5".parse()?, &beta).is_none());
/// # Ok::<(), storybound::Error>(())
/// ```
pub fn spare(lengths: &Lengths, beta: &Beta) -> Option<Number> {
    spare_suits(lengths).then(|| Forms::exact(beta).spare(lengths.longest().max(2)).into())
}

pub(crate) fn spare_accepts(k: u64, length: u64) -> bool {
    length + 1 == k || k.is_multiple_of(length)
}

pub(crate) fn spare_suits(lengths: &Lengths) -> bool {
    let mut all = lengths.as_slice().iter();
    all.all(|&length| spare_accepts(lengths.longest(), length))
}

/// `1/(k+1)`: the guarantee of `a2`.
pub fn a2(k: u64) -> Result<Number> {
    Ok(Forms::a2(check_k(k)?).into())
}

/// `1 / (1 + (1 − β^(k−1))^k / (1 − β^k)^(k−1))`: the paper's ceiling on randomized algorithms.
pub fn theorem4(k: u64, beta: &Beta) -> Result<Number> {
    Ok(Forms::exact(beta).theorem4(check_k(k)?).into())
}

/// `c(k) = (1 + β + … + β^(k−1)) / k`: the best randomized ratio.
pub fn tight(k: u64, beta: &Beta) -> Result<Number> {
    Ok(Forms::exact(beta).tight(check_k(k)?).into())
}

/// The formulas at one β, written without a subtraction so that nothing cancels.
pub(crate) struct Forms {
    pub beta: Real,
    /// `1 − β`.
    pub complement: Real,
}

impl Forms {
    pub fn exact(beta: &Beta) -> Self {
        Self {
            beta: beta.real(),
            complement: beta.complement().into(),
        }
    }

    /// For callers that want only floats, and quickly.
    pub fn enclosed(beta: &Beta) -> Self {
        Self {
            beta: Real::Enclosed(beta.enclosure()),
            ..Self::exact(beta)
        }
    }

    pub fn greedy(&self, k: u64) -> Real {
        self.beta.pow(k - 1)
    }

    pub fn greedy_spread(&self, k: u64, spread: &Spread) -> Real {
        let excess = Real::from(spread.excess());
        let with_delay = |steps| self.beta.pow(steps) * &excess + &Real::from(1);
        with_delay(k) / &with_delay(1)
    }

    pub fn a2(k: u64) -> Real {
        fraction(1, k + 1).into()
    }

    /// `(1 − β^(k−1)) / (1 − β^k)`, arranged so that its k-th power is still narrowly enclosed.
    pub fn shrink(&self, k: u64) -> Real {
        Real::from(1) / &(self.beta.pow(k - 1) / &self.beta.geometric_sum(k - 1) + &Real::from(1))
    }

    pub fn theorem4(&self, k: u64) -> Real {
        let excess = self.shrink(k).pow(k - 1) * &self.beta.geometric_sum(k - 1) * &self.complement;
        Real::from(1) / &(excess + &Real::from(1))
    }

    pub fn tight(&self, k: u64) -> Real {
        self.beta.geometric_sum(k) / &Real::from(k)
    }

    pub fn spare(&self, k: u64) -> Real {
        let values = |count: u64, length| Real::from(count) / &self.beta.geometric_sum(length);
        Real::from(1) / &(values(k - 2, k - 1) + &values(2, k))
    }

    /// The guarantee of `blocks` with this many lags, which is `phase` if they are the lcm. It is
    /// the least of `(1 + β + … + β^(covered − 1)) / lags`, where a length's whole blocks cover
    /// `covered` lags.
    pub fn blocks(&self, lags: u64, lengths: &Lengths) -> Real {
        let covered = lengths.as_slice().iter().map(|length| lags - lags % length);
        self.beta.geometric_sum(covered.min().unwrap_or(lags)) / &Real::from(lags)
    }
}

/// More lags than this could overflow a time.
pub(crate) const MAX_LAG_COUNT: u64 = (1 << 40) - 1;

/// The number of lags that gives `blocks` its best guarantee: k, or else one up to `most`.
pub(crate) fn best_lag_count(lengths: &Lengths, beta: &Beta, most: u64) -> u64 {
    /// Besides the lcm, this many counts from k on are tried.
    const TRIED: u64 = 500;
    let forms = Forms::enclosed(beta);
    let k = lengths.longest();
    let lcm = lengths.lcm();
    let below_lcm = k..lcm.unwrap_or(u64::MAX).min(k + TRIED);
    let mut best = k;
    for lags in below_lcm.chain(lcm).filter(|lags| *lags <= most) {
        if forms
            .blocks(best, lengths)
            .is_surely_below(&forms.blocks(lags, lengths))
        {
            best = lags;
        }
    }
    best
}
