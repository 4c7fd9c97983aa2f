//! The conditions on a chain file that its proof assumes.

use super::{Node, lengths_in_use};
use crate::certificate::probabilities::check_probabilities;
use crate::error::{Error, Result};
use crate::model::Lengths;
use crate::number::Rational;

pub(super) fn check(nodes: &[Node], lengths: &Lengths) -> Result<()> {
    if nodes.is_empty() {
        return Err(Error::invalid("nodes", "there is none; give at least one"));
    }
    for (at, node) in nodes.iter().enumerate() {
        let field = |name: &str| format!("nodes[{at}].{name}");
        if !lengths.contains(node.length) {
            let problem = format!("{} is not among the lengths {lengths}", node.length);
            return Err(Error::invalid(field("length"), problem));
        }
        if node.rent < Rational::ZERO {
            return Err(Error::invalid(field("rent"), "a rent cannot be negative"));
        }
        check_pays(node, lengths).map_err(|error| error.within(field("pays")))?;
        check_next(node, nodes.len()).map_err(|error| error.within(field("next")))?;
    }
    check_same_pays(nodes)?;
    check_irreducible(nodes)
}

fn check_pays(node: &Node, lengths: &Lengths) -> Result<()> {
    for (length, pay) in &node.pays {
        if !lengths.contains(*length) {
            let problem = format!("{length} is not among the lengths {lengths}");
            return Err(Error::invalid("", problem));
        }
        if *pay <= Rational::ZERO {
            let problem = format!("the amount for length {length} must be positive");
            return Err(Error::invalid("", problem));
        }
    }
    Ok(())
}

fn check_next(node: &Node, count: usize) -> Result<()> {
    if let Some((_, next)) = node.next.iter().find(|(_, next)| *next >= count) {
        let last = count - 1;
        let problem =
            format!("{next} names no node; they are counted from 0, and the last is {last}");
        return Err(Error::invalid("", problem));
    }
    let probabilities = node.next.iter().map(|(probability, _)| probability);
    check_probabilities(probabilities, "probabilities")
}

/// Each node has a pay for every length that any node releases or has a pay for.
fn check_same_pays(nodes: &[Node]) -> Result<()> {
    let wanted = lengths_in_use(nodes);
    for (at, node) in nodes.iter().enumerate() {
        if let Some(length) = wanted.iter().find(|it| !node.pays.contains_key(it)) {
            let problem = format!(
                "there is none for length {length}; \
                 give one for each length that any node releases or has a pay for"
            );
            return Err(Error::invalid(format!("nodes[{at}].pays"), problem));
        }
    }
    Ok(())
}

/// Each node reaches every other if node 0 reaches all, and all reach node 0.
fn check_irreducible(nodes: &[Node]) -> Result<()> {
    let mut forward = vec![Vec::new(); nodes.len()];
    let mut backward = forward.clone();
    for (at, node) in nodes.iter().enumerate() {
        for (_, next) in node.successors() {
            forward[at].push(*next);
            backward[*next].push(at);
        }
    }
    for (edges, fault) in [
        (forward, "it cannot be reached from node 0"),
        (backward, "node 0 cannot be reached from it"),
    ] {
        if let Some(at) = first_unreached(&edges) {
            let problem = format!("{fault}; each node has to reach every other");
            return Err(Error::invalid(format!("nodes[{at}]"), problem));
        }
    }
    Ok(())
}

fn first_unreached(edges: &[Vec<usize>]) -> Option<usize> {
    let mut is_reached = vec![false; edges.len()];
    let mut waiting = vec![0];
    while let Some(node) = waiting.pop() {
        if !is_reached[node] {
            is_reached[node] = true;
            waiting.extend(&edges[node]);
        }
    }
    is_reached.iter().position(|reached| !reached)
}
