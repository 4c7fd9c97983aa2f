//! The best that is already known of a problem: built-in algorithms, designs and certificates.

use itertools::Itertools;

use super::ceiling::{Basis, unless_too_large};
use super::chains;
use crate::algorithms::BuiltIn;
use crate::bounds::{self, Forms};
use crate::certificate::{
    Certificate, Claim, ForestCertificate, GuaranteeCertificate, TieredInstance,
};
use crate::error::Result;
use crate::guarantees::design_within;
use crate::model::{Beta, Lengths, Spread};
use crate::monitor::Monitor;
use crate::number::{Number, Rational, Rounding};
use crate::offline::Benchmark;

/// A problem whose best ratio is asked for.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub lengths: &'a Lengths,
    pub beta: &'a Beta,
    pub benchmark: Benchmark,
    pub spread: Option<&'a Spread>,
}

impl<'a> Question<'a> {
    /// The problem with values of any size.
    pub fn new(lengths: &'a Lengths, beta: &'a Beta, benchmark: Benchmark) -> Self {
        Self {
            lengths,
            beta,
            benchmark,
            spread: None,
        }
    }

    /// The certificate of what these weighted instances prove here.
    pub fn proved_by(self, weighted: Vec<(Rational, TieredInstance)>) -> Result<Certificate> {
        Certificate::proving(self.beta, self.lengths, self.benchmark, weighted)
    }

    /// The best guarantee that has a formula, with its algorithm.
    pub fn built_in_guarantee(self) -> (Number, BuiltIn) {
        let (value, algorithm) = BuiltIn::best_guarantee(self.lengths, self.beta);
        let mut best = (Number::from(value), algorithm);
        let within = |spread| Forms::exact(self.beta).greedy_spread(self.lengths.longest(), spread);
        let others = [
            (
                bounds::hold(self.lengths, self.beta, self.benchmark),
                BuiltIn::Hold,
            ),
            (self.spread.map(within).map(Number::from), BuiltIn::Greedy),
        ];
        for (value, algorithm) in others {
            if let Some(value) = value.filter(|value| best.0.is_surely_below(value)) {
                best = (value, algorithm);
            }
        }
        best
    }

    /// The best of the known designs, as the checker proves it anew at this β. A design for more
    /// lengths also serves, but one for longer lengths is far weaker and slower to check.
    fn known_design(self, known: &[Claim]) -> Option<GuaranteeCertificate> {
        let designs = known.iter().filter_map(|claim| match claim {
            Claim::Guarantee(design) => Some(design),
            _ => None,
        });
        let serving = designs.filter(|design| {
            let is_as_long = design.lengths().longest() == self.lengths.longest();
            is_as_long && self.lengths.is_within(design.lengths())
        });
        // At a β with many digits the checker may refuse, and the file then proves nothing.
        let proved = serving.filter_map(|design| design.at(self.beta).ok());
        let proved = proved.chain(chains::lag_modes(self.lengths, self.beta));
        proved.max_by(|a, b| a.bound().cmp(b.bound()))
    }

    /// The best guarantee of a built-in algorithm or a known design.
    pub fn known_guarantee(self, known: &[Claim]) -> Rational {
        let built_in = self.built_in_guarantee().0.end(Rounding::Down);
        let designed = self.known_design(known).map(|design| design.bound);
        designed.into_iter().fold(built_in, Rational::max)
    }

    /// Whether a true ceiling for this setting is one here too. One for some of the lengths holds
    /// for all of them, and one against `opt` holds against `opt*`.
    pub fn is_bounded_by(self, lengths: &Lengths, beta: &Beta, benchmark: Benchmark) -> bool {
        let is_as_strong = benchmark == self.benchmark || benchmark == Benchmark::Opt;
        self.spread.is_none()
            && is_as_strong
            && beta == self.beta
            && lengths.is_within(self.lengths)
    }

    /// The lowest ceiling of a known forest or chain, or of a chain in closed form. The checker has
    /// proved its bound for just this problem.
    pub fn known_ceiling(self, known: &[Claim]) -> Option<Claim> {
        let takes_chains = self.benchmark == Benchmark::Preemptive && self.spread.is_none();
        let chain = takes_chains.then(|| chains::lowest(self.lengths, self.beta, known));
        let chain = chain.flatten().map(Claim::Chain);
        let forests = known.iter().filter_map(|claim| match claim {
            Claim::Forest(forests) if self.is_bounded_by_forests(forests) => Some(forests),
            _ => None,
        });
        let mut lowest_first = forests.sorted_by_key(|forests| forests.bound());
        let checked = lowest_first.find_map(|forests| self.checked_here(forests));
        let both = chain.into_iter().chain(checked.map(Claim::Forest));
        both.min_by(|a, b| a.bound().cmp(b.bound()))
    }

    /// A file may allow more lengths than it uses, and then it holds for fewer too.
    pub fn is_bounded_by_forests(self, forests: &ForestCertificate) -> bool {
        let jobs = forests.nodes().flat_map(|node| &node.jobs);
        let used = jobs
            .map(|job| job.length)
            .chain([forests.lengths().longest()]);
        let holds = |used: Lengths| self.is_bounded_by(&used, forests.beta(), forests.benchmark());
        Lengths::new(used.unique()).is_ok_and(holds)
    }

    /// The same forests with the bound that they prove here, whatever their file claims.
    fn checked_here(self, forests: &ForestCertificate) -> Option<ForestCertificate> {
        let mut forests = forests.clone();
        forests.benchmark = self.benchmark;
        // A potential has a number for each step of the longest length.
        if forests.lengths.longest() == self.lengths.longest() {
            forests.lengths = self.lengths.clone();
        }
        forests.proving().ok()
    }
}

/// The better of the designed algorithms and the built-in ones.
pub(super) struct BestGuarantee {
    pub value: Number,
    pub algorithm: BuiltIn,
    pub basis: Basis,
    /// The best lag algorithm found, even where another algorithm is better.
    pub certificate: Option<GuaranteeCertificate>,
}

impl BestGuarantee {
    /// The best that needs no search.
    pub fn known(question: Question, known: &[Claim]) -> Self {
        let (value, algorithm) = question.built_in_guarantee();
        let built_in = Self {
            value,
            algorithm,
            basis: Basis::Proof,
            certificate: None,
        };
        built_in.or(question.known_design(known))
    }

    /// Tries a fresh design too. With 0 seconds, that still solves the LP for one mode if it is quick.
    pub fn or_designed(
        self,
        seconds: Option<f64>,
        question: Question,
        monitor: &Monitor,
    ) -> Result<Self> {
        let fresh = design_within(seconds, question.lengths, question.beta, monitor);
        Ok(self.or(unless_too_large(fresh)?.map(|outcome| outcome.certificate)))
    }

    fn or(mut self, design: Option<GuaranteeCertificate>) -> Self {
        let designs = self.certificate.take().into_iter().chain(design);
        let Some(design) = designs.max_by(|a, b| a.bound().cmp(b.bound())) else {
            return self;
        };
        let designed = Number::from(design.bound().clone());
        if self.value.is_surely_below(&designed) {
            self.value = designed.clone();
            self.algorithm = BuiltIn::Designed;
        }
        // The design starts from `phase` and `blocks`, so it checks their guarantees too.
        let is_lag_algorithm = matches!(
            self.algorithm,
            BuiltIn::Phase | BuiltIn::Blocks | BuiltIn::Designed
        );
        self.basis = Basis::of(is_lag_algorithm && self.value == designed);
        self.certificate = Some(design);
        self
    }
}
