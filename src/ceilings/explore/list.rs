//! The ceiling as a plain list of instances, which needs only Yao's principle.

use super::{Options, prune, unroll};
use crate::ceilings::ceiling::Ceiling;
use crate::ceilings::family::{Family, FamilyGame};
use crate::ceilings::forest::first_forests;
use crate::ceilings::known::Question;
use crate::certificate::{Certificate, Claim};
use crate::effort::Effort;
use crate::error::Result;
use crate::number::Number;

/// The longest length for which a forest is unrolled. The family has two ladders in a row, and a
/// ladder has 16 instances for k = 4 and 65 for k = 5.
const LONGEST_UNROLLED: u64 = 4;
/// A smaller gain is within the solver's noise.
const NOISE: f64 = 3e-9;
/// Pruning may give up this share of the gain below c(k).
const PRUNING_LOSS: f64 = 0.01;

/// The lowest ceiling so far that is c(k) or has a list.
pub(super) struct BestList<'a> {
    question: Question<'a>,
    options: &'a Options,
    pub tight: Ceiling,
    pub best: Ceiling,
}

impl<'a> BestList<'a> {
    /// Begins with the best of c(k), the known lists and the starts, and saves that.
    pub fn new(question: Question<'a>, options: &'a Options) -> Result<Self> {
        let tight = Ceiling::tight(question.lengths, question.beta, question.benchmark)?;
        let mut lists = Vec::from_iter(lowest_known(question, &options.known));
        for start in &options.starts {
            lists.push(checked_again(question, start).map_err(|error| error.within("`start`"))?);
        }
        // A tie goes to the later start.
        let lowest = lists
            .into_iter()
            .rev()
            .min_by(|a, b| a.bound().cmp(b.bound()));
        let lower = lowest
            .map(Ceiling::from)
            .filter(|it| it.value.is_surely_below(&tight.value));
        let list = Self {
            question,
            options,
            best: lower.unwrap_or_else(|| tight.clone()),
            tight,
        };
        list.save()?;
        Ok(list)
    }

    /// Unrolls the first forests; those that a search ends with are too large. Only a failure to
    /// save is an error: if an LP or its check fails, the best so far stands.
    pub fn improve(&mut self, effort: &Effort) -> Result<()> {
        let lengths = self.question.lengths;
        if lengths.all_divide_longest()
            || lengths.longest() > LONGEST_UNROLLED
            || effort.must_stop()
        {
            return Ok(());
        }
        if let Some(mut found) = self.unrolled(effort)
            && Number::from(found.bound().clone()).is_surely_below(&self.best.value)
        {
            found.found_by = self.options.command.clone();
            self.best = found.into();
            self.save()?;
        }
        Ok(())
    }

    fn unrolled(&self, effort: &Effort) -> Option<Certificate> {
        let ladder = Family::from(self.tight.certificate.as_ref()?);
        let forests = first_forests(self.question, effort).ok()?;
        let family = unroll::family(&forests, ladder.instances());
        let game = FamilyGame::solve(self.question, family, prune::TOLERANCE).ok()?;

        if game.solved.value > self.best.value.approx() - NOISE {
            return None;
        }
        let gain = self.tight.value.approx() - game.solved.value;
        prune::certificate(game, PRUNING_LOSS * gain, effort).ok()
    }

    fn save(&self) -> Result<()> {
        match (&self.options.save, &self.best.certificate) {
            (Some(save), Some(list)) => save(list),
            _ => Ok(()),
        }
    }
}

/// The best of the known lists that hold for this problem.
fn lowest_known(question: Question, known: &[Claim]) -> Option<Certificate> {
    let lists = known.iter().filter_map(|claim| match claim {
        Claim::Instances(list) => Some(list),
        _ => None,
    });
    let holding =
        lists.filter(|it| question.is_bounded_by(it.lengths(), it.beta(), it.benchmark()));
    checked_again(question, holding.min_by_key(|list| list.bound())?).ok()
}

/// What a saved distribution proves for this problem, whatever its file claims.
fn checked_again(question: Question, saved: &Certificate) -> Result<Certificate> {
    let mut checked = question.proved_by(saved.instances().to_vec())?;
    if checked.bound() == saved.bound() {
        checked.found_by = saved.found_by.clone();
    }
    Ok(checked)
}
