//! A certificate as a tree: instances that begin alike share a branch.

use std::fmt;

use itertools::Itertools;

use super::columns::{row, write_columns};
use crate::certificate::{Certificate, TieredInstance, TieredJob};
use crate::number::{Brief, Rational, Rounding};

/// About three screens; the certificate's file has the rest.
const LISTED_TWIGS: usize = 150;
/// A deeper twig is indented no further, so that its jobs still fit on the line.
const MAX_INDENTS: usize = 30;
/// A weight is shown exactly if that is not much longer than six rounded digits.
const MAX_EXACT_LENGTH: usize = 14;
const WEIGHT_DIGITS: usize = 6;

/// One batch of arrivals in the tree.
pub(crate) struct Twig {
    pub depth: usize,
    pub time: u64,
    pub jobs: String,
    /// The probability that the adversary stops here.
    pub weight: Rational,
    /// The position of an instance that passes through it.
    pub instance: usize,
}

pub(super) fn describe_batch(batch: &[TieredJob]) -> String {
    let describe = |(count, job): (usize, &TieredJob)| match count {
        1 => job.to_string(),
        _ => format!("{count} × {job}"),
    };
    batch.iter().dedup_with_count().map(describe).join("; ")
}

/// The instance's jobs, grouped by their time of arrival.
fn batches(instance: &TieredInstance) -> Vec<&[TieredJob]> {
    let jobs = instance.jobs();
    jobs.chunk_by(|a, b| a.arrival == b.arrival).collect()
}

/// The tree's batches, each after its parent.
pub(crate) fn twigs(certificate: &Certificate) -> Vec<Twig> {
    let instances = certificate.instances().iter();
    let paths = instances.map(|(weight, instance)| (batches(instance), weight));
    twigs_of(paths, |_, batch| (batch[0].arrival, describe_batch(batch)))
}

/// The tree of any weighted paths. `describe` gives the time and the text of a step at a depth.
pub(super) fn twigs_of<'a, Step: Ord>(
    paths: impl Iterator<Item = (Vec<Step>, &'a Rational)>,
    describe: impl Fn(usize, &Step) -> (u64, String),
) -> Vec<Twig> {
    let mut twigs = Vec::new();
    let mut previous = Vec::new();
    // In sorted order, no earlier path shares more of a path's start than the one just before it.
    for ((path, weight), instance) in paths.zip(0..).sorted() {
        let pairs = path.iter().zip(&previous);
        let shared = pairs.take_while(|(a, b)| a == b).count();
        for (depth, step) in path.iter().enumerate().skip(shared) {
            let (time, jobs) = describe(depth, step);
            twigs.push(Twig {
                depth,
                time,
                jobs,
                weight: Rational::ZERO,
                instance,
            });
        }
        if let Some(end) = twigs.last_mut() {
            end.weight += weight;
        }
        previous = path;
    }
    twigs
}

impl Twig {
    /// The weight, or nothing where no instance ends.
    pub fn shown_weight(&self) -> String {
        if self.weight.is_zero() {
            return String::new();
        }
        Brief::new(
            &self.weight,
            MAX_EXACT_LENGTH,
            WEIGHT_DIGITS,
            Rounding::Nearest,
        )
        .to_string()
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heading = "arrivals (M is vast; an instance ends where a weight stands)";
        write_tree(f, &twigs(self), [heading, ""], |_| String::new())
    }
}

/// Writes the weights, the tree, and a remark on each twig. `headings` are for the last two.
pub(super) fn write_tree(
    f: &mut fmt::Formatter<'_>,
    twigs: &[Twig],
    headings: [&str; 2],
    remark: impl Fn(&Twig) -> String,
) -> fmt::Result {
    let mut rows = vec![row!["weight", headings[0], headings[1]]];
    for twig in twigs.iter().take(LISTED_TWIGS) {
        let indent = "│ ".repeat(twig.depth.min(MAX_INDENTS));
        let arrivals = format!("{indent}at {}: {}", twig.time, twig.jobs);
        rows.push(row![twig.shown_weight(), arrivals, remark(twig)]);
    }
    write_columns(f, rows)?;
    if twigs.len() > LISTED_TWIGS {
        let more = twigs.len() - LISTED_TWIGS;
        writeln!(
            f,
            "  and {more} more lines; the certificate's file has them all"
        )?;
    }
    Ok(())
}
