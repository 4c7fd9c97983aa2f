//! Forests as short lines, one for each step of a history.

use std::collections::BTreeSet;
use std::fmt;
use std::iter::successors;

use itertools::Itertools;

use super::columns::{counted, row, write_columns};
use crate::certificate::ForestCertificate;
use crate::certificate::forest::{Forest, Node, Release};
use crate::number::{Brief, Rational, Rounding, decimal, fraction, sum, to_float};

/// More than any search keeps; the certificate's file has the rest.
const LISTED_NODES: usize = 2_000;
/// The steps of the one history that stands for all the forests.
const STEPS_OF_AN_IDEA: usize = 10;
/// A deeper fork is indented no further, so that the line stays short.
const MAX_FORKS: usize = 12;
/// A weight is there to be compared with others.
const WEIGHT_DIGITS: usize = 2;
/// A lighter end or restart is as a rule the solver's noise.
const LEAST_SHOWN: f64 = 1e-7;
const VALUE_DIGITS: usize = 6;
/// A flood is as a rule worth what one of the jobs is, so a few digits tell which.
const FLOOD_DIGITS: usize = 4;
/// A longer potential is cut short.
const LISTED_POTENTIALS: usize = 12;

/// The part of one forest that is shown.
pub(crate) struct Excerpt<'a> {
    pub forest: &'a Forest,
    pub times: Vec<u64>,
    /// The nodes shown, each followed at once by those below it.
    pub order: Vec<usize>,
}

/// The `most` nodes with the greatest weight at and below them, forest by forest.
pub(crate) fn excerpts(certificate: &ForestCertificate, most: usize) -> Vec<Excerpt<'_>> {
    let mut all = Vec::new();
    for (index, forest) in certificate.forests.iter().enumerate() {
        let weights = weights_below(forest).into_iter().enumerate();
        all.extend(weights.map(|(node, weight)| (index, node, weight)));
    }
    // The sort is stable, so a node never comes before its parent.
    all.sort_by(|a, b| b.2.total_cmp(&a.2));
    let shown: BTreeSet<_> = all.iter().take(most).map(|it| (it.0, it.1)).collect();
    let mut excerpts = Vec::new();
    for (index, forest) in certificate.forests.iter().enumerate() {
        let mut order = forest.depth_first();
        order.retain(|&node| shown.contains(&(index, node)));
        excerpts.push(Excerpt {
            forest,
            times: forest.times(),
            order,
        });
    }
    excerpts
}

fn weights_below(forest: &Forest) -> Vec<f64> {
    let mut weights = vec![0.0; forest.nodes.len()];
    for (index, node) in forest.nodes.iter().enumerate().rev() {
        let restarts = node.restarts.iter().map(|restart| &restart.weight);
        let own = node.ends.iter().map(|end| &end.weight).chain(restarts);
        weights[index] += own.map(to_float).sum::<f64>();
        if let Some(parent) = node.parent {
            weights[parent] += weights[index];
        }
    }
    weights
}

impl Excerpt<'_> {
    /// The nodes shown that have the same parent as this one, itself among them.
    pub fn siblings(&self, node: usize) -> Vec<usize> {
        let nodes = &self.forest.nodes;
        let is_sibling = |other: &usize| nodes[*other].parent == nodes[node].parent;
        self.order.iter().copied().filter(is_sibling).collect()
    }

    /// The lines that lead to a node from the forks above it.
    fn guides(&self, node: usize) -> String {
        let path = successors(Some(node), |&it| self.forest.nodes[it].parent);
        let mut guides = Vec::new();
        for step in path {
            let siblings = self.siblings(step);
            let is_last = siblings.last() == Some(&step);
            guides.extend(match (siblings.len() > 1, step == node, is_last) {
                (false, ..) => None,
                (true, true, false) => Some("├ "),
                (true, true, true) => Some("└ "),
                (true, false, false) => Some("│ "),
                (true, false, true) => Some("  "),
            });
        }
        guides.iter().take(MAX_FORKS).rev().join("")
    }

    /// A line for each job of a node, or just its time if it has none.
    fn arrivals(&self, node: usize) -> Vec<String> {
        let guides = self.guides(node);
        let time = format!("at {}", self.times[node]);
        let mut jobs = self.forest.nodes[node].jobs.iter().map(describe);
        let Some(first) = jobs.next() else {
            return vec![guides + &time];
        };
        let below = guides.replace('├', "│").replace('└', " ");
        let others = jobs.map(|job| format!("{below}{:>1$}  {job}", "and", time.len()));
        [format!("{guides}{time}: {first}")]
            .into_iter()
            .chain(others)
            .collect()
    }

    /// `Forest 2, with the potential 0, 1/2, 1`.
    pub fn title(&self, index: usize) -> String {
        let Some(potential) = &self.forest.potential else {
            return format!("Forest {index}");
        };
        let numbers = potential.iter().take(LISTED_POTENTIALS).map(short);
        let rest = (potential.len() > LISTED_POTENTIALS).then(|| "…".to_string());
        let numbers = numbers.chain(rest).join(", ");
        format!("Forest {index}, with the potential {numbers}")
    }
}

fn short(number: &Rational) -> String {
    Brief::new(number, VALUE_DIGITS + 1, VALUE_DIGITS, Rounding::Nearest).to_string()
}

fn describe(job: &Release) -> String {
    let jobs = if job.endless { "endless jobs" } else { "a job" };
    format!(
        "{jobs} of length {}, value {}",
        job.length,
        short(&job.value)
    )
}

/// A node's ends and restarts, with their weights as shares of `total`.
fn weighted_cells(node: &Node, total: &Rational) -> [String; 2] {
    let share = |weight: &Rational| decimal(&(weight / total), WEIGHT_DIGITS, Rounding::Nearest);
    let is_shown = |weight: &Rational| to_float(&(weight / total)) >= LEAST_SHOWN;
    let shown_ends = node
        .ends
        .iter()
        .filter(|end| is_shown(&end.weight))
        .collect_vec();
    let mut ends = String::new();
    if !shown_ends.is_empty() {
        ends = share(&sum(shown_ends.iter().map(|end| &end.weight)));
    }
    let floods = shown_ends.iter().filter_map(|end| end.flood.as_ref());
    let floods = floods
        .map(|it| decimal(it, FLOOD_DIGITS, Rounding::Nearest))
        .join(", ");
    if !floods.is_empty() {
        ends += &format!(" (flood {floods})");
    }
    let restarts = node.restarts.iter().filter(|it| is_shown(&it.weight));
    let mut restarts = restarts.map(|it| format!("{} → {}", share(&it.weight), it.forest));
    [ends, restarts.join(", ")]
}

/// The history that says most: the one with the greatest weight after its second batch of jobs, or
/// failing that after its first. It gives its forest, and its nodes from time 0 on.
fn main_history(certificate: &ForestCertificate) -> Option<(usize, Vec<usize>)> {
    let mut candidates = Vec::new();
    for (index, forest) in certificate.forests.iter().enumerate() {
        let weights = weights_below(forest);
        let releasing = forest.nodes.iter().positions(|node| !node.jobs.is_empty());
        for node in releasing {
            let is_later = forest.nodes[node].parent.is_some();
            candidates.push(((is_later, weights[node]), index, node));
        }
    }
    let by_merit = |a: &(bool, f64), b: &(bool, f64)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1));
    let (_, index, node) = candidates.into_iter().max_by(|a, b| by_merit(&a.0, &b.0))?;

    let forest = &certificate.forests[index];
    let weights = weights_below(forest);
    let heaviest_child = |&parent: &usize| {
        let children = forest
            .nodes
            .iter()
            .positions(|it| it.parent == Some(parent));
        children.max_by(|&a, &b| weights[a].total_cmp(&weights[b]))
    };
    let mut path = successors(Some(node), |&it| forest.nodes[it].parent).collect_vec();
    path.reverse();
    path.extend(successors(heaviest_child(&node), heaviest_child));
    Some((index, path))
}

/// Writes the first steps of one history, without weights. `last_column` is as for [`write_forests`].
pub(super) fn write_idea(
    f: &mut fmt::Formatter<'_>,
    certificate: &ForestCertificate,
    last_column: (&str, &dyn Fn(usize, usize) -> String),
) -> fmt::Result {
    let Some((index, mut order)) = main_history(certificate) else {
        return Ok(());
    };
    let goes_on = order.len() > STEPS_OF_AN_IDEA;
    order.truncate(STEPS_OF_AN_IDEA);
    let forest = &certificate.forests[index];
    let excerpt = Excerpt {
        forest,
        times: forest.times(),
        order,
    };
    writeln!(
        f,
        "The adversary's main history; --tree has all, with their weights."
    )?;
    let mut rows = vec![row!["arrivals", last_column.0]];
    for &at in &excerpt.order {
        let mut arrivals = excerpt.arrivals(at).into_iter();
        rows.push(row![
            arrivals.next().unwrap_or_default(),
            last_column.1(index, at)
        ]);
        rows.extend(arrivals.map(|line| row![line]));
    }
    rows.extend(goes_on.then(|| row!["and so on"]));
    write_columns(f, rows)?;
    match certificate.restarts().next() {
        Some(_) => writeln!(
            f,
            "It may stop at any step, or begin again with vastly greater values."
        ),
        None => writeln!(
            f,
            "It may stop at any step, with a last flood of equal jobs."
        ),
    }
}

/// Writes the heaviest nodes. `last_column` has a heading, and gives a cell for a forest and node.
pub(super) fn write_forests(
    f: &mut fmt::Formatter<'_>,
    certificate: &ForestCertificate,
    last_column: (&str, &dyn Fn(usize, usize) -> String),
) -> fmt::Result {
    let ends = certificate.nodes().flat_map(|node| &node.ends);
    let total = sum(ends.map(|end| &end.weight)).max(fraction(1, u64::MAX));
    let restarts = match certificate.restarts().next() {
        Some(_) => "restarts → forest",
        None => "",
    };
    writeln!(
        f,
        "An end is an instance that stops. Some have a last flood, of the value shown."
    )?;
    if !restarts.is_empty() {
        writeln!(
            f,
            "A restart begins a forest at the next step, with vastly greater values."
        )?;
    }
    writeln!(
        f,
        "The ends' weights sum to 1. Weights are rounded, and those below {LEAST_SHOWN:e} left out."
    )?;
    for (index, excerpt) in excerpts(certificate, LISTED_NODES).iter().enumerate() {
        writeln!(f, "\n{}", excerpt.title(index))?;
        if excerpt.order.is_empty() {
            continue;
        }
        let mut rows = vec![row!["arrivals", "ends", restarts, last_column.0]];
        for &at in &excerpt.order {
            let mut arrivals = excerpt.arrivals(at).into_iter();
            let [ends, restarts] = weighted_cells(&excerpt.forest.nodes[at], &total);
            let first = arrivals.next().unwrap_or_default();
            rows.push(row![first, ends, restarts, last_column.1(index, at)]);
            rows.extend(arrivals.map(|line| row![line]));
        }
        write_columns(f, rows)?;
    }
    match certificate.node_count().saturating_sub(LISTED_NODES) {
        0 => Ok(()),
        more => {
            let more = counted(more as u64, "lighter node");
            writeln!(f, "and {more}; the certificate's file has them all")
        }
    }
}

impl fmt::Display for ForestCertificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_forests(f, self, ("", &|_, _| String::new()))
    }
}
