//! A Markov chain of releases with a rent on each step, which proves a ceiling against `opt*`.

mod budget;
mod checker;
mod form;
mod stationary;
mod transitions;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use self::budget::MAX_NODES;
use self::checker::Finding;
use super::{Side, Verdict};
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::number::Rational;
use crate::offline::Benchmark;

/// The claim that no randomized online algorithm has a ratio above `bound` against `opt*`. Its
/// evidence is an adversary who walks a Markov chain, and releases one job at each step. It says
/// nothing of the ratio against `opt`.
///
/// ```
/// use storybound::certificate::ChainCertificate;
/// // A job of length 2 at every step, and half of its pay as each step's rent.
/// let chain = ChainCertificate::from_json(br#"{
///     "format": "storybound-chain", "version": 1,
///     "beta": "1/2", "lengths": [2], "benchmark": "preemptive", "bound": "3/4",
///     "nodes": [{"length": 2, "rent": "1/2", "pays": [{"length": 2, "amount": 1}],
///                "next": [{"node": 0, "probability": 1}]}]}"#)?;
/// assert!(chain.verify()?.valid);
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct ChainCertificate {
    pub(crate) beta: Beta,
    pub(crate) lengths: Lengths,
    pub(crate) bound: Rational,
    pub(crate) nodes: Vec<Node>,
}

/// A state of the chain.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Node {
    /// The length of the job that it releases.
    pub length: u64,
    /// What an algorithm is charged if its machine is busy in this step.
    pub rent: Rational,
    /// By length, the most that a job earns if it starts here.
    pub pays: BTreeMap<u64, Rational>,
    /// The nodes that may follow, each after its probability.
    pub next: Vec<(Rational, usize)>,
}

impl Node {
    /// The part of `next` that can happen.
    pub fn successors(&self) -> impl Iterator<Item = &(Rational, usize)> + Clone {
        let is_possible = |(probability, _): &&(Rational, usize)| !probability.is_zero();
        self.next.iter().filter(is_possible)
    }
}

/// The lengths that some node releases or has a pay for.
pub(crate) fn lengths_in_use(nodes: &[Node]) -> BTreeSet<u64> {
    let released = nodes.iter().map(|node| node.length);
    let paid = nodes.iter().flat_map(|node| node.pays.keys().copied());
    released.chain(paid).collect()
}

impl ChainCertificate {
    /// The certificate whose bound is what the checker proves for these nodes.
    pub(crate) fn proving(beta: &Beta, lengths: &Lengths, nodes: Vec<Node>) -> Result<Self> {
        let mut certificate = Self {
            beta: beta.clone(),
            lengths: lengths.clone(),
            bound: Rational::ONE,
            nodes,
        };
        certificate.bound = match certificate.finding()? {
            Finding::Ceiling(proved) => proved,
            Finding::Broken(check) => return Err(Error::Refuted(check)),
        };
        Ok(certificate)
    }

    /// The same nodes at another β, with the bound that the checker proves there. Nodes that pass
    /// at one β pass at any lower one.
    pub(crate) fn at(&self, beta: &Beta) -> Result<Self> {
        Self::proving(beta, &self.lengths, self.nodes.clone())
    }

    /// Checks the claim exactly. A false claim is a verdict; a malformed one is an error.
    ///
    /// If a node fails a check, the verdict names it, and `proved` is 1, which needs no evidence.
    pub fn verify(&self) -> Result<Verdict> {
        let verdict = |proved, place| Verdict {
            is_best_reply: false,
            ..Verdict::new(Side::Ceiling, &self.bound, proved, place)
        };
        Ok(match self.finding()? {
            Finding::Ceiling(proved) => verdict(proved, None),
            Finding::Broken(check) => Verdict {
                valid: false,
                ..verdict(Rational::ONE, Some(check))
            },
        })
    }

    fn finding(&self) -> Result<Finding> {
        budget::check(&self.nodes, &self.beta)?;
        form::check(&self.nodes, &self.lengths)?;
        checker::check(&self.nodes, &self.beta)
    }

    /// The β for which the claim is made.
    pub fn beta(&self) -> &Beta {
        &self.beta
    }

    /// The lengths allowed.
    pub fn lengths(&self) -> &Lengths {
        &self.lengths
    }

    /// What the ratio is measured against, which for a chain is always `opt*`.
    pub fn benchmark(&self) -> Benchmark {
        Benchmark::Preemptive
    }

    /// The ceiling claimed.
    pub fn bound(&self) -> &Rational {
        &self.bound
    }

    /// How many nodes the chain has.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }
}
