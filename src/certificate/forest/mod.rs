//! Forests of arrival histories that restart one another, which prove a ceiling.

mod budget;
mod checker;
mod earnings;
mod form;
mod game;
mod nodes;
mod states;

use itertools::Itertools;

use self::budget::short_denominator;
pub(crate) use self::nodes::{End, Forest, Node, Release, Restart};
use super::{Side, Verdict};
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::number::{IBig, READABLE_BITS, Rational, bits, numerator_over};
use crate::offline::Benchmark;

/// The claim that no randomized online algorithm has a ratio above `bound`. Its evidence is an
/// adversary who may at any step begin again, with vastly greater values.
#[derive(Clone, Debug, PartialEq)]
pub struct ForestCertificate {
    pub(crate) beta: Beta,
    pub(crate) lengths: Lengths,
    pub(crate) benchmark: Benchmark,
    pub(crate) bound: Rational,
    pub(crate) forests: Vec<Forest>,
    /// The command that found it, which proves nothing.
    pub(crate) found_by: Option<String>,
}

impl ForestCertificate {
    /// A claim of nothing but the ratio 1, for [`proving`](Self::proving) to improve.
    pub(crate) fn unproved(
        beta: &Beta,
        lengths: &Lengths,
        benchmark: Benchmark,
        forests: Vec<Forest>,
    ) -> Self {
        Self {
            beta: beta.clone(),
            lengths: lengths.clone(),
            benchmark,
            bound: Rational::ONE,
            forests,
            found_by: None,
        }
    }

    /// The same forests, with the bound that the checker proves.
    pub(crate) fn proving(mut self) -> Result<Self> {
        self.bound = checker::ceiling(&self)?;
        let weights = self.nodes().flat_map(|node| &node.ends);
        let longest = weights.map(|end| &end.weight).chain([&self.bound]);
        if longest.map(bits).max() > Some(READABLE_BITS) {
            let problem = "the certificate's fractions would be too long for a file";
            return Err(Error::limit("forests", problem));
        }
        Ok(self)
    }

    /// Multiplies each end's weight by its benchmark's reward. The checker divides by that again,
    /// so weights that were short decimals keep the check quick and the bound short.
    pub(crate) fn with_weights_times_benchmarks(mut self) -> Result<Self> {
        let benchmarks = checker::benchmarks(&self)?;
        let nodes = self.forests.iter_mut().flat_map(|forest| &mut forest.nodes);
        let ends = nodes.flat_map(|node| &mut node.ends);
        for (end, benchmark) in ends.zip(benchmarks.into_iter().flatten().flatten()) {
            end.weight *= benchmark;
        }
        Ok(self)
    }

    /// Checks the claim exactly. A false claim is a verdict; a malformed one is an error.
    pub fn verify(&self) -> Result<Verdict> {
        let proved = checker::ceiling(self)?;
        let mut verdict = Verdict::new(Side::Ceiling, &self.bound, proved, None);
        verdict.spread = self.spread().map(Into::into);
        Ok(verdict)
    }

    /// The greatest value over the least, unless a restart lets the values grow without limit.
    pub(crate) fn spread(&self) -> Option<Rational> {
        if self.restarts().any(|restart| !restart.weight.is_zero()) {
            return None;
        }
        let values = self.nodes().flat_map(Node::values);
        let (least, greatest) = values.minmax().into_option()?;
        Some(greatest / least)
    }

    /// The weight of all ends.
    fn total_weight(&self) -> Result<Rational> {
        let ends = self.nodes().flat_map(|node| &node.ends);
        let weights = ends.map(|end| &end.weight);
        let denominator = short_denominator(weights.clone())?;
        let total: IBig = weights.map(|it| numerator_over(it, &denominator)).sum();
        Ok(Rational::from_parts(total, denominator))
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Node> + Clone {
        self.forests.iter().flat_map(|forest| &forest.nodes)
    }

    pub(crate) fn restarts(&self) -> impl Iterator<Item = &Restart> {
        self.nodes().flat_map(|node| &node.restarts)
    }

    /// The β for which the claim is made.
    pub fn beta(&self) -> &Beta {
        &self.beta
    }

    /// The lengths allowed.
    pub fn lengths(&self) -> &Lengths {
        &self.lengths
    }

    /// What the ratio is measured against.
    pub fn benchmark(&self) -> Benchmark {
        self.benchmark
    }

    /// The ceiling claimed.
    pub fn bound(&self) -> &Rational {
        &self.bound
    }

    /// How many nodes the forests have in all.
    pub fn node_count(&self) -> usize {
        self.nodes().count()
    }
}
