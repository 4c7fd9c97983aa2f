//! What a checker found.

use crate::number::{Number, Rational};

/// Which side of the best ratio a claim is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Side {
    /// No algorithm does better.
    Ceiling,
    /// One algorithm does at least as well.
    Guarantee,
}

/// The checker's finding.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether what is proved is at least as strong as the bound.
    pub valid: bool,
    /// Whether the bound is a ceiling or a guarantee.
    pub kind: Side,
    /// The bound claimed.
    pub bound: Number,
    /// The strongest bound that the evidence proves.
    pub proved: Number,
    /// The same number. For a ceiling, no online algorithm gets more.
    pub best_reply: Number,
    /// The case that decides `proved`, in a renewal or a guarantee certificate. In a chain, the
    /// node and the check that fails.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub attained_at: Option<String>,
    /// The greatest value over the least, in forests with no restarts. Their ceiling holds even if
    /// no values may differ by more.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spread: Option<Number>,
    /// Whether the ratio is one of costs, so that the lower is the better.
    #[serde(skip)]
    pub(crate) minimize: bool,
    /// Whether the rules are not the paper's, so that a reader might expect an additive constant.
    #[serde(skip)]
    pub(crate) is_variant: bool,
    /// Whether `proved` is what a best reply to an adversary gets, and no mere bound on that.
    #[serde(skip)]
    pub(crate) is_best_reply: bool,
}

impl Verdict {
    pub(super) fn new(
        kind: Side,
        bound: &Rational,
        proved: Rational,
        attained_at: Option<String>,
    ) -> Self {
        let valid = match kind {
            Side::Ceiling => proved <= *bound,
            Side::Guarantee => proved >= *bound,
        };
        let proved = Number::from(proved);
        Self {
            valid,
            kind,
            bound: bound.clone().into(),
            best_reply: proved.clone(),
            proved,
            attained_at,
            spread: None,
            minimize: false,
            is_variant: false,
            is_best_reply: kind == Side::Ceiling,
        }
    }
}
