//! A row of the LP: one instance, or a whole subtree in which the algorithm goes on deterministically.
//!
//! For a target score `t`, let `need(s)` be the least gain with which state `s` must be reached, as
//! in `needs.rs`. One deterministic continuation then has, on each instance `I` of the subtree,
//! `gain to come(s, I) ≥ t · size(I) − need(s)`. So for any random way into the subtree,
//!
//! ```text
//! E[gain so far] ≥ E[need(s)]   implies   E[total gain on I] ≥ t · size(I)   for every such I.
//! ```
//!
//! The row is the left side, shifted and scaled to read as a score of at least `t`. So one row
//! soundly stands for all of those instances.

use super::answers::Id;
use super::needs::{Needs, Target};
use crate::number::IBig;

/// A score that the algorithm has to keep: its gain up to the open node `at`, plus `gains` for the
/// state that it has there, over `size`.
pub(super) struct Row {
    pub node: Id,
    pub at: Id,
    /// Whether it stands for all that is below `node` as well.
    pub is_subtree: bool,
    pub size: IBig,
    /// Times the denominator of the target that the row was made for.
    pub gains: Vec<IBig>,
    pub denominator: IBig,
}

impl Row {
    /// The row of the instance at an open node, if it is one.
    pub fn of_open(target: &Target, node: Id) -> Option<Self> {
        let needs = target.of_instance(node, &target.game.stage(node).finishes);
        Self::new(target, node, node, needs)
    }

    /// The row of the instance at a child of an open node, where no more requests come.
    pub fn of_last(target: &Target, node: Id) -> Option<Self> {
        let needs = target.of_instance(node, &target.game.stage(node).closings);
        Self::new(target, node, target.game.tree.node(node).parent, needs)
    }

    /// The row of a child of an open node, and of all below it.
    pub fn of_subtree(target: &Target, node: Id) -> Option<Self> {
        let tree = &target.game.tree;
        let row = Self::new(target, node, tree.node(node).parent, target.before(node))?;
        let is_subtree = !target.game.children(node).is_empty();
        Some(Self { is_subtree, ..row })
    }

    fn new(target: &Target, node: Id, at: Id, needs: Needs) -> Option<Self> {
        let sizes = needs.iter().map(|need| target.game.size(need.instance));
        let size = sizes.max()?.clone();
        let wanted = target.score.numerator() * &size;
        Some(Self {
            node,
            at,
            is_subtree: false,
            gains: needs.iter().map(|need| &wanted - &need.gain).collect(),
            denominator: target.score.denominator().clone().into(),
            size,
        })
    }
}
