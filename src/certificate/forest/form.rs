//! The conditions on a forest file that its proof assumes.

use super::nodes::{Forest, Node, place};
use crate::error::{Error, Result};
use crate::model::Lengths;
use crate::number::Rational;

pub(super) fn check(forests: &[Forest], lengths: &Lengths) -> Result<()> {
    for (index, forest) in forests.iter().enumerate() {
        if let Some(potential) = &forest.potential {
            check_potential(potential, lengths.longest()).map_err(|problem| {
                Error::invalid(format!("forests[{index}].potential"), problem)
            })?;
        }
        let mut has_jobs: Vec<bool> = Vec::new();
        for (at, node) in forest.nodes.iter().enumerate() {
            let fault = |(field, problem): Fault| {
                Error::invalid(format!("{}.{field}", place(index, at)), problem)
            };
            check_parent(node, at).map_err(fault)?;
            let earlier_jobs = node.parent.is_some_and(|parent| has_jobs[parent]);
            has_jobs.push(earlier_jobs || !node.jobs.is_empty());
            check_jobs(node, lengths).map_err(fault)?;
            check_ends(node, has_jobs[at]).map_err(fault)?;
            check_restarts(node, forests.len()).map_err(fault)?;
        }
    }
    let nodes = forests.iter().flat_map(|forest| &forest.nodes);
    let mut ends = nodes.flat_map(|node| &node.ends);
    if ends.all(|end| end.weight.is_zero()) {
        let problem = "no end has a positive weight; give at least one that has";
        return Err(Error::invalid("forests", problem));
    }
    Ok(())
}

/// A field of a node, and what is wrong with it.
type Fault = (String, String);

const NOT_POSITIVE: &str = "it must be positive";
const NEGATIVE: &str = "a weight cannot be negative";

fn check_potential(potential: &[Rational], longest: u64) -> Result<(), String> {
    if potential.len() as u64 != longest {
        return Err(format!(
            "it has {} numbers; give {longest}, one for each busy time from 0",
            potential.len()
        ));
    }
    match potential.windows(2).position(|pair| pair[1] < pair[0]) {
        Some(busy) => Err(format!(
            "it falls from busy time {busy} to {}, and a potential never falls",
            busy + 1
        )),
        None => Ok(()),
    }
}

fn check_parent(node: &Node, at: usize) -> Result<(), Fault> {
    match node.parent {
        Some(parent) if parent >= at => Err((
            "parent".into(),
            format!("{parent} is not an earlier node; list each node after its parent"),
        )),
        _ => Ok(()),
    }
}

fn check_jobs(node: &Node, lengths: &Lengths) -> Result<(), Fault> {
    for (index, job) in node.jobs.iter().enumerate() {
        if !lengths.contains(job.length) {
            let problem = format!("{} is not among the lengths {lengths}", job.length);
            return Err((format!("jobs[{index}].length"), problem));
        }
        if job.value <= Rational::ZERO {
            return Err((format!("jobs[{index}].value"), NOT_POSITIVE.into()));
        }
    }
    Ok(())
}

fn check_ends(node: &Node, has_jobs: bool) -> Result<(), Fault> {
    for (index, end) in node.ends.iter().enumerate() {
        if end.weight < Rational::ZERO {
            return Err((format!("ends[{index}].weight"), NEGATIVE.into()));
        }
        match &end.flood {
            Some(flood) if *flood <= Rational::ZERO => {
                return Err((format!("ends[{index}].flood"), NOT_POSITIVE.into()));
            }
            None if !has_jobs => {
                let problem = "there is nothing to earn; release a job first, or give it a flood";
                return Err((format!("ends[{index}]"), problem.into()));
            }
            _ => {}
        }
    }
    Ok(())
}

fn check_restarts(node: &Node, forests: usize) -> Result<(), Fault> {
    for (index, restart) in node.restarts.iter().enumerate() {
        if restart.forest >= forests {
            let problem = format!(
                "{} names no forest; they are counted from 0, and the last is {}",
                restart.forest,
                forests - 1
            );
            return Err((format!("restarts[{index}].forest"), problem));
        }
        if restart.weight < Rational::ZERO {
            return Err((format!("restarts[{index}].weight"), NEGATIVE.into()));
        }
    }
    Ok(())
}
