//! Choosing, for each instance, between plain plays and shortcuts.

use std::sync::{Arc, Mutex};

use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use storybound::algorithms::{Player, Profile, Stage};
use storybound::{Error, Instance, Result};

use super::adapter::Adapter;
use super::assumption::{self, Assumption};
use super::checks::{Checks, Sample};
use super::driven::{Detour, Driven, Manner};
use super::locked;
use super::memo::Memo;
use super::shortcut::Shortcut;

/// Remembering moves pays only in a longer search, so this many instances are played plainly.
const FIRST_INSTANCES: u64 = 100;
/// Shortcuts get this many instances in which to learn. If by then more than three in four still
/// need new moves, plain plays are quicker.
const TRIAL_INSTANCES: u64 = 1_000;
/// Up to this many ways of the coins are quickly played one by one.
const FEW_WAYS: u64 = 32;
/// An instance on which the result rests is replayed in up to this many ways, times its jobs.
const REPLAYED_JOBS: u64 = 50_000;

#[derive(Clone, Copy, PartialEq)]
enum Shortcuts {
    /// They will be taken after the first instances, if they are safe.
    Later,
    /// They are taken for as long as they are safe by construction.
    Safe,
    /// They are not safe by construction or save nothing, and are not needed so far.
    InReserve,
    /// The coins fall in too many ways to do without them.
    Needed,
    /// They went wrong.
    Refused,
}

/// What ends the work on an algorithm.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// Some results rest on shortcuts that were then refused.
    Restart,
    /// Two plain plays differed.
    Unrepeatable,
}

pub struct Director {
    adapter: Arc<Adapter>,
    shortcuts: Shortcuts,
    memo: Arc<Mutex<Memo>>,
    checks: Checks,
    instances: u64,
    instances_with_shortcuts: u64,
    instances_with_new_moves: u64,
    ending: Option<Ending>,
}

impl Director {
    pub fn new(adapter: Adapter) -> Self {
        let adapter = Arc::new(adapter);
        Self {
            shortcuts: Shortcuts::Later,
            memo: Arc::default(),
            checks: Checks::new(&adapter),
            instances: 0,
            instances_with_shortcuts: 0,
            instances_with_new_moves: 0,
            ending: None,
            adapter,
        }
    }

    pub fn profile(&self) -> Profile {
        self.adapter.profile()
    }

    pub fn play(&mut self, stage: &mut Stage) -> Result<()> {
        self.instances += 1;
        if self.shortcuts == Shortcuts::Later && self.instances > FIRST_INSTANCES {
            self.shortcuts = self.safe_or(Shortcuts::InReserve)?;
        }
        let is_sampled = self.checks.samples_next(stage.jobs());
        loop {
            self.go_on()?;
            let result = match self.shortcuts {
                Shortcuts::Later | Shortcuts::InReserve => {
                    self.play_plainly(stage, FEW_WAYS, is_sampled)
                }
                Shortcuts::Safe | Shortcuts::Needed => self.take_shortcuts(stage, is_sampled),
                Shortcuts::Refused => self.play_plainly(stage, u64::MAX, is_sampled),
            };
            match result.as_ref().err().and_then(Detour::of) {
                Some(detour) => self.take_detour(detour)?,
                None => return result,
            }
        }
    }

    fn take_detour(&mut self, detour: Detour) -> Result<()> {
        match (detour, self.shortcuts) {
            (Detour::TooManyWays, Shortcuts::Later) => {
                self.shortcuts = self.safe_or(Shortcuts::Needed)?;
            }
            (Detour::TooManyWays, _) => self.shortcuts = Shortcuts::Needed,
            (Detour::NoSafeShortcut, _) => self.shortcuts = Shortcuts::InReserve,
            (Detour::OtherMoves, Shortcuts::Safe | Shortcuts::Needed) => self.refuse_shortcuts(),
            (Detour::OtherMoves, _) => self.ending = Some(Ending::Unrepeatable),
        }
        Ok(())
    }

    fn safe_or(&self, otherwise: Shortcuts) -> Result<Shortcuts> {
        let is_safe = self.adapter.is_self_contained()?;
        Ok(if is_safe { Shortcuts::Safe } else { otherwise })
    }

    fn refuse_shortcuts(&mut self) {
        self.shortcuts = Shortcuts::Refused;
        if self.instances_with_shortcuts > 0 {
            self.ending = Some(Ending::Restart);
        }
    }

    fn go_on(&self) -> Result<()> {
        match self.ending {
            None => Ok(()),
            Some(Ending::Restart) => Err(Error::Interrupted),
            Some(Ending::Unrepeatable) => Err(assumption::unrepeatable(&self.adapter.name)),
        }
    }

    /// Whether the work has to begin again. If so, all that was played is forgotten.
    pub fn take_restart(&mut self) -> bool {
        let must_restart = self.ending.take_if(|it| *it == Ending::Restart).is_some();
        if must_restart {
            self.checks = Checks::new(&self.adapter);
            self.instances_with_shortcuts = 0;
        }
        must_restart
    }

    fn play_plainly(&mut self, stage: &mut Stage, most_ways: u64, is_sampled: bool) -> Result<()> {
        let seed = stage.seed();
        let most_ways = seed.map_or(most_ways, |_| u64::MAX);
        let plain = Driven::plain(&self.adapter).limited_to(most_ways);
        let trace = plain
            .traced(|player| stage.play(player))
            .map_err(assumption::with_advice_on_ways)?;
        if is_sampled && let Some(instance) = stage.instance()? {
            let sample = Sample {
                instance,
                seed,
                trace,
            };
            self.checks.confirm(&sample)?;
            self.checks.keep(sample);
        }
        Ok(())
    }

    fn with_shortcuts(&self, must_be_safe: bool) -> Driven {
        let memo = self.memo.clone();
        let shortcut = Shortcut { memo, must_be_safe };
        Driven::new(&self.adapter, Manner::Shortcut(shortcut))
    }

    /// Besides the sample, it confirms each instance that added a move to the memo.
    fn take_shortcuts(&mut self, stage: &mut Stage, is_sampled: bool) -> Result<()> {
        let steps_before = locked(&self.memo).steps_learned();
        let driven = self.with_shortcuts(self.shortcuts == Shortcuts::Safe);
        if let Err(error) = stage.play(&Player::new(driven)) {
            return Err(self.blame(error, stage));
        }
        let is_new = locked(&self.memo).steps_learned() > steps_before;
        if (is_sampled || is_new)
            && let Some(instance) = stage.instance()?
        {
            let driven = self.with_shortcuts(false);
            let sample = self.checks.compare(driven, instance, FEW_WAYS)?;
            if is_sampled {
                self.checks.keep(sample);
            }
        }
        self.instances_with_shortcuts += 1;
        self.instances_with_new_moves += u64::from(is_new);
        if self.shortcuts == Shortcuts::Safe && self.remembers_in_vain() {
            self.shortcuts = Shortcuts::InReserve;
        }
        Ok(())
    }

    fn remembers_in_vain(&self) -> bool {
        let tried = self.instances_with_shortcuts;
        tried >= TRIAL_INSTANCES && 4 * self.instances_with_new_moves > 3 * tried
    }

    /// An error that plain plays do not have is the fault of the shortcuts.
    fn blame(&mut self, error: Error, stage: &mut Stage) -> Error {
        // Plain plays of all ways would take longer still, so one way has to tell.
        if let (Error::Limit { .. }, Ok(Some(instance))) = (&error, stage.instance()) {
            let compared = self.checks.compare(self.with_shortcuts(false), instance, 1);
            return compared.err().unwrap_or(error);
        }
        if !is_the_algorithms(&error) {
            return error;
        }
        match Driven::plain(&self.adapter).traced(|player| stage.play(player)) {
            Ok(_) => Detour::OtherMoves.into(),
            Err(Error::Limit { .. }) => error,
            Err(plain_error) => plain_error,
        }
    }

    /// Confirms the plays of an instance on which the result rests.
    pub fn replay(&mut self, instance: &Instance) -> Result<()> {
        self.go_on()?;
        let (driven, most_ways) = match self.shortcuts_taken() {
            Some(driven) => (driven, REPLAYED_JOBS / instance.jobs().len() as u64),
            None if self.checks.has_kept(instance) => return Ok(()),
            None => (Driven::plain(&self.adapter), FEW_WAYS),
        };
        let compared = self
            .checks
            .compare(driven, instance.clone(), most_ways.max(FEW_WAYS));
        let sample = self.judged(compared)?;
        self.checks.keep(sample);
        Ok(())
    }

    fn shortcuts_taken(&self) -> Option<Driven> {
        (self.instances_with_shortcuts > 0).then(|| self.with_shortcuts(false))
    }

    /// Draws the consequence of a check that failed after the work.
    fn judged<T>(&mut self, checked: Result<T>) -> Result<T> {
        if let Err(error) = &checked {
            let has_other_moves = Detour::of(error) == Some(Detour::OtherMoves);
            if self.instances_with_shortcuts > 0 && (has_other_moves || is_the_algorithms(error)) {
                self.refuse_shortcuts();
            } else if has_other_moves {
                self.ending = Some(Ending::Unrepeatable);
            }
            self.go_on()?;
        }
        checked
    }

    /// Makes the last checks, and gives what was assumed and what to warn of.
    pub fn finish(&mut self) -> Result<(Assumption, Vec<String>)> {
        self.go_on()?;
        let shortcut = self.shortcuts_taken();
        let repeated = self.checks.repeat(shortcut.as_ref());
        self.judged(repeated)?;
        let name = &self.adapter.name;
        let mut warnings = self.adapter.review()?;
        let changed = self.checks.changed_by_ties()?;
        warnings.extend(changed.map(|instance| assumption::tie_warning(name, instance)));
        let assumption = Assumption::new(&self.adapter, shortcut.is_some(), self.checks.tally);
        Ok((assumption, warnings))
    }
}

/// Whether the algorithm raised an exception or broke a rule, and was not just told to stop.
fn is_the_algorithms(error: &Error) -> bool {
    let is_ordinary =
        |raised: &PyErr| Python::attach(|py| raised.is_instance_of::<PyException>(py));
    match error {
        Error::Algorithm(cause) => cause.downcast_ref().is_some_and(is_ordinary),
        Error::IllegalMove { .. } => true,
        _ => false,
    }
}
