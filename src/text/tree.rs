//! A certificate as a tree: instances that begin alike share a branch.

use std::fmt;

use itertools::Itertools;

use super::columns::{row, write_columns};
use crate::certificate::{Certificate, TieredJob};
use crate::number::{Number, Rational};

const LISTED_TWIGS: usize = 150;

/// One batch of arrivals in the tree.
pub(crate) struct Twig {
    pub depth: usize,
    pub time: u64,
    pub jobs: String,
    /// The probability that the adversary stops here.
    pub weight: Rational,
}

pub(super) fn describe_batch(batch: &[TieredJob]) -> String {
    let group = |(count, job): (usize, &TieredJob)| {
        if count == 1 {
            job.to_string()
        } else {
            format!("{count} × {job}")
        }
    };
    batch.iter().dedup_with_count().map(group).join("; ")
}

/// The tree's batches, each after its parent.
pub(crate) fn twigs(certificate: &Certificate) -> Vec<Twig> {
    let paths = certificate.instances().iter().map(|(weight, instance)| {
        (
            instance
                .jobs()
                .chunk_by(|a, b| a.arrival == b.arrival)
                .collect_vec(),
            weight,
        )
    });
    let (mut twigs, mut previous) = (Vec::new(), Vec::new());
    for (path, weight) in paths.sorted() {
        let shared = path
            .iter()
            .zip(&previous)
            .take_while(|(a, b)| a == b)
            .count();
        let fresh = path.iter().enumerate().skip(shared);
        twigs.extend(fresh.map(|(depth, batch)| Twig {
            depth,
            time: batch[0].arrival,
            jobs: describe_batch(batch),
            weight: Rational::ZERO,
        }));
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
        let plain = crate::number::plain(&self.weight);
        match plain.len() {
            _ if self.weight.is_zero() => String::new(),
            0..=14 => plain,
            _ => format!("≈{}", Number::from(self.weight.clone()).rounded(6)),
        }
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let twigs = twigs(self);
        let rows = twigs.iter().take(LISTED_TWIGS).map(|twig| {
            row![
                twig.shown_weight(),
                format!(
                    "{}at {}: {}",
                    "│ ".repeat(twig.depth.min(30)),
                    twig.time,
                    twig.jobs
                )
            ]
        });
        write_columns(
            f,
            [row![
                "weight",
                "arrivals (M is vast; an instance ends where a weight stands)"
            ]]
            .into_iter()
            .chain(rows),
        )?;
        match twigs.len().saturating_sub(LISTED_TWIGS) {
            0 => Ok(()),
            more => writeln!(
                f,
                "  and {more} more lines; the certificate's file has them all"
            ),
        }
    }
}
