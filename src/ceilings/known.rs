//! The best that is already known of a problem: built-in algorithms, designs and certificates.

use super::ceiling::{Basis, unless_too_large};
use crate::algorithms::BuiltIn;
use crate::bounds::{self, Forms};
use crate::certificate::{Certificate, Claim, GuaranteeCertificate, TieredInstance};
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

    /// The lowest ceiling that a known forest proves, if that is below this one.
    pub fn known_ceiling_below(self, ceiling: &Number, known: &[Claim]) -> Option<Number> {
        let forests = known.iter().filter_map(|claim| match claim {
            Claim::Forest(forest) => Some(forest),
            _ => None,
        });
        let applying =
            forests.filter(|it| self.is_bounded_by(it.lengths(), it.beta(), it.benchmark()));
        let lowest = applying.min_by_key(|forest| forest.bound())?;
        let proved = lowest.verify().ok()?.proved;
        proved.is_surely_below(ceiling).then_some(proved)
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
    /// With 0 seconds, the design still solves the LP for one mode if that is quick.
    pub fn within(
        seconds: Option<f64>,
        question: Question,
        known: &[Claim],
        monitor: &Monitor,
    ) -> Result<Self> {
        let (value, algorithm) = question.built_in_guarantee();
        let mut best = Self {
            value,
            algorithm,
            basis: Basis::Proof,
            certificate: None,
        };
        let fresh = design_within(seconds, question.lengths, question.beta, monitor);
        let fresh = unless_too_large(fresh)?.map(|outcome| outcome.certificate);
        let designs = question.known_design(known).into_iter().chain(fresh);
        let Some(design) = designs.max_by(|a, b| a.bound().cmp(b.bound())) else {
            return Ok(best);
        };
        let designed = Number::from(design.bound().clone());
        if best.value.is_surely_below(&designed) {
            best.value = designed.clone();
            best.algorithm = BuiltIn::Designed;
        }
        // The design starts from `phase` and `blocks`, so it checks their guarantees too.
        let is_lag_algorithm = !matches!(best.algorithm, BuiltIn::Greedy | BuiltIn::Hold);
        best.basis = Basis::of(is_lag_algorithm && best.value == designed);
        best.certificate = Some(design);
        Ok(best)
    }
}
