//! A bound for any rules, from a distribution over sequences of requests.

mod checker;

use super::probabilities::check_probabilities;
use super::{Side, Verdict};
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::number::{READABLE_BITS, Rational, bits, power_of_ten};
use crate::rules::{MAX_STEPS, Rules, Scheduling, Stories};

/// A bound that is too long for a file is rounded to this many places, on the safe side.
const ROUNDED_PLACES: isize = 15;

/// A claim that under some rules no online algorithm, even a randomized one, has a better ratio
/// than a bound. Read one with [`VariantCertificate::from_json`].
#[derive(Clone, Debug, PartialEq)]
pub struct VariantCertificate {
    /// The rules, unless they are a user's own.
    pub(crate) stories: Option<Stories>,
    pub(crate) minimize: bool,
    pub(crate) bound: Rational,
    pub(crate) instances: Vec<(Rational, Vec<String>)>,
}

impl VariantCertificate {
    /// The ratio that no algorithm is claimed to beat.
    pub fn bound(&self) -> &Rational {
        &self.bound
    }

    /// The rules, unless they are a user's own.
    pub fn stories(&self) -> Option<&Stories> {
        self.stories.as_ref()
    }

    /// Each instance's weight, and the labels of its requests.
    pub fn instances(&self) -> &[(Rational, Vec<String>)] {
        &self.instances
    }

    /// Checks the claim exactly, under the rules that it names.
    pub fn verify(&self) -> Result<Verdict> {
        self.verify_heeding(&Monitor::default())
    }

    /// The same, but a stop leaves it only a moment to finish.
    pub(crate) fn verify_heeding(&self, monitor: &Monitor) -> Result<Verdict> {
        let Some(stories) = &self.stories else {
            let problem = "they are a user's own, and not in the file; check it with \
                           storybound.verify(file, rules=…) in Python, or verify_with in Rust";
            return Err(Error::invalid("rules", problem));
        };
        let rules = Scheduling::new(stories, monitor).map_err(|error| error.within("rules"))?;
        self.replay(&rules)
    }

    /// Checks the claim exactly, under rules of one's own.
    pub fn verify_with(&self, rules: &impl Rules) -> Result<Verdict> {
        if self.stories.is_some() {
            let problem = "the file names its own; check it without giving any";
            return Err(Error::invalid("rules", problem));
        }
        self.replay(rules)
    }

    fn replay(&self, rules: &impl Rules) -> Result<Verdict> {
        if self.minimize != rules.minimize() {
            let problem = "the file and the rules disagree on whether amounts are costs";
            return Err(Error::invalid("minimize", problem));
        }
        Ok(self.verdict(Self::best_reply(rules, &self.instances)?))
    }

    /// The strongest claim that these instances prove, with its verdict.
    pub(crate) fn proving(
        rules: &impl Rules,
        instances: Vec<(Rational, Vec<String>)>,
    ) -> Result<(Self, Verdict)> {
        let proved = Self::best_reply(rules, &instances)?;
        let mut bound = proved.clone();
        if bits(&bound) > READABLE_BITS {
            let scale = power_of_ten(ROUNDED_PLACES);
            let scaled = bound * &scale;
            let weaker = if rules.minimize() {
                scaled.floor()
            } else {
                scaled.ceil()
            };
            bound = Rational::from(weaker) / scale;
        }
        let certificate = Self {
            stories: None,
            minimize: rules.minimize(),
            bound,
            instances,
        };
        let verdict = certificate.verdict(proved);
        Ok((certificate, verdict))
    }

    fn verdict(&self, proved: Rational) -> Verdict {
        let valid = match self.minimize {
            true => proved >= self.bound,
            false => proved <= self.bound,
        };
        Verdict {
            valid,
            minimize: self.minimize,
            is_variant: true,
            ..Verdict::new(Side::Ceiling, &self.bound, proved, None)
        }
    }

    /// The best mean ratio of any online algorithm on these instances.
    fn best_reply(rules: &impl Rules, instances: &[(Rational, Vec<String>)]) -> Result<Rational> {
        let weights = instances.iter().map(|(weight, _)| weight);
        check_probabilities(weights, "weights").map_err(|error| error.within("instances"))?;
        if let Some(index) = instances.iter().position(|(_, it)| it.len() > MAX_STEPS) {
            let problem = format!("it has more than {MAX_STEPS} requests, which is the limit");
            return Err(Error::limit(format!("instances[{index}]"), problem));
        }
        checker::best_reply(rules, instances)
    }
}
