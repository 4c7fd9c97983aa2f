//! Putting a log's ads into few enough kinds.

use itertools::Itertools;

/// A sweep over this many kinds takes about a hundredth of a second.
const MAX_KINDS: usize = 4_000;
/// The first width that is tried for a group, and the factor by which it grows.
const FINEST: f64 = 1e-4;
const COARSENING: f64 = 1.25;

/// Ads of one length and nearly one value.
#[derive(Debug, PartialEq)]
pub(super) struct Group {
    pub length: u64,
    /// The mean of their values.
    pub value: f64,
    /// The batch of each.
    pub batches: Vec<u32>,
}

/// An ad's length, value and batch.
pub(super) type Member = (u64, f64, u32);

/// The groups, and the most by which a value exceeds another of its group, as a share of that one.
/// There must be fewer than half of [`MAX_KINDS`] lengths, or no width is enough.
pub(super) fn grouped(mut ads: Vec<Member>) -> (Vec<Group>, f64) {
    ads.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));
    let mut width = 0.0;
    while runs(&ads, width).nth(MAX_KINDS).is_some() {
        width = FINEST.max(width * COARSENING);
    }
    let groups = runs(&ads, width).map(|run| {
        // Measured from the least, so that equal values keep theirs to the last bit.
        let (length, least, _) = run[0];
        let excess: f64 = run.iter().map(|ad| ad.1 - least).sum();
        Group {
            length,
            value: least + excess / run.len() as f64,
            batches: run.iter().map(|ad| ad.2).collect(),
        }
    });
    (groups.collect_vec(), width)
}

/// Cuts the sorted ads into the longest runs that keep to one length and to the width.
fn runs(mut ads: &[Member], width: f64) -> impl Iterator<Item = &[Member]> {
    std::iter::from_fn(move || {
        let &(length, least, _) = ads.first()?;
        let end = ads.partition_point(|ad| ad.0 == length && ad.1 <= least * (1.0 + width));
        ads.split_off(..end)
    })
}
