//! The statements that `formal/` proves in Coq. The report does not run Coq.

use super::contents::Contents;
use super::table::{ReportTable, cells};
use crate::error::Result;

/// Each theorem's name in Coq, and what it says.
const THEOREMS: [(&str, &str); 11] = [
    (
        "ceiling",
        "Let k ≥ 2 be an allowed length. For each ε > 0, some finite distribution over instances \
         holds every deterministic online algorithm to a mean ratio of at most c(k) + ε.",
    ),
    (
        "randomized_ceiling",
        "So every randomized online algorithm has an instance on which it expects at most \
         c(k) + ε times the reward of some legal schedule.",
    ),
    (
        "guarantee",
        "Let every allowed length divide k. Then phase is online, and on every instance its mean \
         reward is at least c(k) times that of any legal schedule.",
    ),
    (
        "strict_ceiling",
        "Let k be allowed, and a shorter length that does not divide it. Then no randomized online \
         algorithm keeps c(k) − η, for an η > 0 that depends only on k and β.",
    ),
    (
        "theorem4",
        "For k ≥ 2, each player of Theorem 4's matrix game has a strategy that secures the \
         closed form.",
    ),
    (
        "lag_guarantee",
        "A design that meets the conditions of a guarantee file gives a randomized online \
         algorithm. On every instance it expects at least the bound times the reward of any \
         legal schedule.",
    ),
    (
        "hold_guarantee",
        "For lengths within {1,2,3}, hold is online. Up to β = 1/2, its mean reward is at least its \
         guarantee times that of any legal schedule.",
    ),
    (
        "chain_ceiling",
        "If a chain passes its two checks, no randomized online algorithm keeps more of opt* than \
         the chain's mean rent over its mean value.",
    ),
    (
        "spare_guarantee",
        "Let k ≥ 3, and let each length be k − 1 or divide k. Then spare is online, and expects at \
         least 1 / ((k − 2)/G(k − 1) + 2/G(k)) of opt* on every instance.",
    ),
    (
        "low_is_exact",
        "If those lengths include k − 1 and k, that is the best ratio against opt* for β + β² ≤ 1, \
         and at k = 3 for β ≤ 0.64.",
    ),
    (
        "high_is_exact",
        "For the lengths {2,3} or {1,2,3} and β from 0.8059, the best ratio against opt* is \
         G(2) G(3) / (5 + β).",
    ),
];

pub(super) fn add(contents: &mut Contents) -> Result<()> {
    contents.begin("formal", "What is proved in Coq");
    let mut table = ReportTable::new("formal", &["theorem", "statement"]);
    for (name, statement) in THEOREMS {
        table.push(cells![name, statement]);
    }
    contents.table(table);
    Ok(())
}
