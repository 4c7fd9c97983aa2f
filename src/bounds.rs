//! The closed forms. Each is exact while its fraction is affordable, and enclosed beyond that.
//!
//! ```
//! use storybound::{Beta, bounds};
//! let beta: Beta = "9/10".parse()?;
//! assert_eq!(bounds::tight(5, &beta)?.exact().unwrap().to_string(), "40951/50000");
//! # Ok::<(), storybound::Error>(())
//! ```

use crate::error::Result;
use crate::model::{Beta, Lengths, check_k};
use crate::number::{Number, Real, fraction};

/// `β^(k−1)`: the guarantee of `greedy`, and the ceiling on deterministic algorithms.
pub fn greedy(k: u64, beta: &Beta) -> Result<Number> {
    Ok(Forms::exact(beta).greedy(check_k(k)?).into())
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
