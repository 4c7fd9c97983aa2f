//! The order of the work: what is known, the list, the design, and then the forests.

use super::list::BestList;
use super::{Best, Options, Outcome};
use crate::ceilings::forest;
use crate::ceilings::known::{BestGuarantee, Question};
use crate::certificate::{Claim, ForestCertificate, Side};
use crate::effort::Effort;
use crate::error::Result;
use crate::model::{Beta, Lengths};
use crate::monitor::Monitor;
use crate::number::Number;
use crate::offline::Benchmark;

/// The design may take this share of the time. For lengths up to 3 it needs under a second.
const DESIGN_SHARE: f64 = 1.0 / 3.0;

/// Gives the best that is known, and searches on each side that is open, on every core.
pub fn search(
    lengths: &Lengths,
    beta: &Beta,
    options: &Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    let is_timed = options.rounds.is_none() && !options.counted;
    let search = Search {
        question: Question::new(lengths, beta, options.against),
        effort: Effort::new(is_timed.then_some(options.seconds), None, monitor)?,
        options,
        monitor,
    };
    search.run()
}

struct Search<'a> {
    question: Question<'a>,
    effort: Effort<'a>,
    options: &'a Options,
    monitor: &'a Monitor,
}

impl Search<'_> {
    fn run(&self) -> Result<Outcome> {
        let mut list = BestList::new(self.question, self.options)?;
        list.improve(&self.effort)?;
        let known = self.question.known_ceiling(&self.options.known);
        let guarantee = self.guarantee()?;
        let listed = list.best.certificate.clone().map(Claim::Instances);
        let mut checked = Vec::from_iter(listed.into_iter().chain(known.clone()));
        let mut best = Best::new(self.question, &guarantee, &list.tight, checked.clone())?;

        let mut shortfall = None;
        if !best.settled && !self.is_stored(Side::Ceiling) && !self.effort.must_stop() {
            match self.forests(known, &guarantee.value) {
                Ok(found) => checked.push(Claim::Forest(found)),
                Err(error) => shortfall = Some(error.to_string()),
            }
            best = Best::new(self.question, &guarantee, &list.tight, checked)?;
        }
        let mut outcome = Outcome::new(self.question, guarantee, list.best, best)?;
        outcome.shortfall = shortfall;
        outcome.interrupted = self.monitor.is_stopped();
        Ok(outcome)
    }

    /// Whether a counted search would only repeat, more briefly, one whose result is stored.
    fn is_stored(&self, side: Side) -> bool {
        let Question {
            lengths,
            beta,
            benchmark,
            ..
        } = self.question;
        let is_result = |claim: &Claim| {
            let Some(stated) = claim.statement() else {
                return false;
            };
            let holds = match claim {
                Claim::Guarantee(_) => lengths.is_within(stated.lengths),
                Claim::Chain(_) => {
                    benchmark == Benchmark::Preemptive && stated.lengths.is_within(lengths)
                }
                Claim::Forest(forests) => {
                    forests.benchmark() == benchmark && self.question.is_bounded_by_forests(forests)
                }
                _ => false,
            };
            (stated.side, stated.beta) == (side, beta)
                && above_one(stated.lengths) == above_one(lengths)
                && holds
        };
        self.options.counted && self.options.known.iter().any(is_result)
    }

    fn guarantee(&self) -> Result<BestGuarantee> {
        let known = BestGuarantee::known(self.question, &self.options.known);
        // A design's guarantee holds against `opt*` too, so no design passes a ceiling for that.
        let preemptive = Question {
            benchmark: Benchmark::Preemptive,
            ..self.question
        };
        let is_reached = |chain: Claim| !known.value.is_surely_below(&chain.bound().clone().into());
        let is_unbeatable = preemptive.known_ceiling(&[]).is_some_and(is_reached);
        let seconds = if is_unbeatable || self.is_stored(Side::Guarantee) {
            Some(0.0)
        } else {
            self.effort.seconds_left().map(|left| DESIGN_SHARE * left)
        };
        known.or_designed(
            seconds,
            self.question,
            &self.monitor.part(0.0, DESIGN_SHARE),
        )
    }

    fn forests(&self, known: Option<Claim>, guarantee: &Number) -> Result<ForestCertificate> {
        let seconds = self.effort.seconds_left();
        // A counted search is the one that `ceiling` makes, so that both give one answer.
        let start = match known {
            Some(Claim::Forest(forests)) if seconds.is_some() => Some(forests),
            _ => None,
        };
        let options = forest::Options {
            against: self.question.benchmark,
            seconds,
            rounds: self.options.rounds,
            seed: self.options.seed,
            start,
            ..Default::default()
        };
        forest::find(
            self.question,
            &options,
            guarantee,
            &self.monitor.part(DESIGN_SHARE, 1.0),
        )
    }
}

/// Jobs of length 1 make little difference to either side.
fn above_one(lengths: &Lengths) -> &[u64] {
    let all = lengths.as_slice();
    all.strip_prefix(&[1]).unwrap_or(all)
}
