//! What an online algorithm can tell apart: the tree of arrival histories, a node for each step.

use std::collections::BTreeMap;

use super::budget::Budget;
use super::{TieredInstance, TieredJob};
use crate::error::Result;
use crate::number::IBig;

/// A time, together with all arrivals up to it.
#[derive(Default)]
pub(super) struct Node<'a> {
    pub time: u64,
    /// The highest tier seen so far.
    pub tier: u64,
    /// The jobs of that tier which arrive now.
    pub arrivals: Vec<&'a TieredJob>,
    /// `Σ weight / benchmark` over the instances through this node whose top tier is `tier`. A job
    /// started here counts in just those.
    pub stake: IBig,
    pub children: Vec<usize>,
}

/// An instance on its way through the tree.
#[derive(Clone, Copy)]
struct Member<'a> {
    stake: &'a IBig,
    top_tier: u64,
    unreleased: &'a [TieredJob],
}

/// Node 0 stands before time 0, and every node comes before its children.
pub(super) fn tree<'a>(
    instances: impl Iterator<Item = (&'a TieredInstance, &'a IBig)>,
    budget: &mut Budget,
) -> Result<Vec<Node<'a>>> {
    let everyone = instances.map(|(instance, stake)| Member {
        stake,
        top_tier: instance.top_tier(),
        unreleased: instance.jobs(),
    });
    let mut nodes = vec![Node::default()];
    let mut to_split = vec![(0, 0, everyone.collect::<Vec<_>>())];
    while let Some((parent, time, members)) = to_split.pop() {
        for (arrivals, members) in by_arrivals(members, time) {
            budget.count_node(members.len())?;
            let child = nodes.len();
            nodes.push(node(time, nodes[parent].tier, arrivals, &members));
            nodes[parent].children.push(child);
            if members.iter().any(|member| !member.unreleased.is_empty()) {
                to_split.push((child, time + 1, members));
            }
        }
    }
    Ok(nodes)
}

/// Groups the instances by the jobs that they release at `time`, and takes those jobs off them.
fn by_arrivals(members: Vec<Member<'_>>, time: u64) -> BTreeMap<&[TieredJob], Vec<Member<'_>>> {
    let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for member in members {
        let due = member.unreleased.partition_point(|job| job.arrival == time);
        let (now, unreleased) = member.unreleased.split_at(due);
        groups.entry(now).or_default().push(Member {
            unreleased,
            ..member
        });
    }
    groups
}

fn node<'a>(time: u64, tier_before: u64, now: &'a [TieredJob], members: &[Member]) -> Node<'a> {
    let tier = now.iter().map(|job| job.tier).fold(tier_before, u64::max);
    let counting = members.iter().filter(|member| member.top_tier == tier);
    Node {
        time,
        tier,
        arrivals: now.iter().filter(|job| job.tier == tier).collect(),
        stake: counting.map(|member| member.stake).sum(),
        children: Vec::new(),
    }
}
