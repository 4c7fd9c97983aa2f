//! Choosing, for each instance, between plain plays and shortcuts.

use std::sync::{Arc, Mutex};

use storybound::algorithms::{Player, Stage};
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

pub struct Director {
    pub adapter: Arc<Adapter>,
    memo: Arc<Mutex<Memo>>,
    checks: Checks,
    instances: u64,
    instances_with_shortcuts: u64,
    instances_with_new_moves: u64,
    /// The coins have fallen in too many ways to play each quickly.
    needs_merging: bool,
    remembers_in_vain: bool,
    /// Why there are no more shortcuts.
    obstacle: Option<String>,
    /// A check has failed. No result stands, even if a search throws the error away.
    has_other_moves: bool,
}

impl Director {
    pub fn new(adapter: Adapter) -> Self {
        let adapter = Arc::new(adapter);
        Self {
            memo: Arc::default(),
            checks: Checks::new(&adapter),
            instances: 0,
            instances_with_shortcuts: 0,
            instances_with_new_moves: 0,
            needs_merging: false,
            remembers_in_vain: false,
            obstacle: None,
            has_other_moves: false,
            adapter,
        }
    }

    pub fn play(&mut self, stage: &mut Stage) -> Result<()> {
        self.go_on()?;
        self.instances += 1;
        let is_sampled = self.checks.samples_next(stage.jobs());
        loop {
            let may_pay = self.instances > FIRST_INSTANCES && !self.remembers_in_vain;
            let is_plain = self.obstacle.is_some() || stage.seed().is_some();
            let is_a_trial = !(is_plain || self.needs_merging || may_pay);
            let result = if is_plain || is_a_trial {
                self.play_plainly(stage, is_a_trial.then_some(FEW_WAYS), is_sampled)
            } else {
                self.take_shortcuts(stage, is_sampled)
            };
            let Err(error) = result else { return Ok(()) };
            match Detour::of(&error) {
                None if is_a_trial && matches!(error, Error::Limit { .. }) => {
                    self.needs_merging = true;
                }
                Some(Detour::InVain) => self.remembers_in_vain = true,
                Some(Detour::Obstacle(reason)) => self.obstacle = Some(reason.clone()),
                Some(Detour::OtherMoves) => return self.judged(Err(error)),
                None => return Err(assumption::with_advice(error, self.obstacle.as_deref())),
            }
        }
    }

    fn play_plainly(
        &mut self,
        stage: &mut Stage,
        most_ways: Option<u64>,
        is_sampled: bool,
    ) -> Result<()> {
        let trace = Driven::plain(&self.adapter).traced(most_ways, |player| stage.play(player))?;
        if is_sampled && let Some(instance) = stage.instance()? {
            let seed = stage.seed();
            let sample = Sample {
                instance,
                seed,
                trace,
            };
            self.checks.confirm(&sample)?;
            self.checks.samples.push(sample);
        }
        Ok(())
    }

    fn with_shortcuts(&self, is_for_speed: bool) -> Driven {
        let memo = self.memo.clone();
        let shortcut = Shortcut { memo, is_for_speed };
        Driven::new(&self.adapter, Manner::Shortcut(shortcut))
    }

    /// Besides the sample, it confirms each instance that added a move to the memo.
    fn take_shortcuts(&mut self, stage: &mut Stage, is_sampled: bool) -> Result<()> {
        if self.instances_with_shortcuts == 0
            && let Some(doubt) = self.adapter.doubt()?
        {
            return Err(Detour::Obstacle(doubt).into());
        }
        let steps_before = locked(&self.memo).steps_learned();
        stage.play(&Player::new(self.with_shortcuts(!self.needs_merging)))?;
        let is_new = locked(&self.memo).steps_learned() > steps_before;
        self.instances_with_shortcuts += 1;
        self.instances_with_new_moves += u64::from(is_new);
        let tried = self.instances_with_shortcuts;
        self.remembers_in_vain |=
            tried >= TRIAL_INSTANCES && 4 * self.instances_with_new_moves > 3 * tried;
        if (is_sampled || is_new)
            && let Some(instance) = stage.instance()?
        {
            let driven = self.with_shortcuts(false);
            let sample = self.checks.compare(driven, instance, FEW_WAYS)?;
            if is_sampled {
                self.checks.samples.push(sample);
            }
        }
        Ok(())
    }

    fn shortcuts_in_use(&self) -> Option<Driven> {
        let are_in_use = self.instances_with_shortcuts > 0 && self.obstacle.is_none();
        are_in_use.then(|| self.with_shortcuts(false))
    }

    /// Confirms the plays of an instance on which the result rests.
    pub fn replay(&mut self, instance: &Instance) -> Result<()> {
        self.go_on()?;
        let mut samples = self.checks.samples.iter();
        if samples.any(|sample| sample.instance == *instance) {
            return Ok(());
        }
        let plain = Driven::plain(&self.adapter);
        let driven = self.shortcuts_in_use().unwrap_or(plain);
        let compared = self.checks.compare(driven, instance.clone(), FEW_WAYS);
        let kept = compared.map(|sample| self.checks.samples.push(sample));
        self.judged(kept)
    }

    /// Makes the last checks, and gives what was assumed and what to warn of.
    pub fn finish(&mut self, ties_are_real: bool) -> Result<(Assumption, Vec<String>)> {
        self.go_on()?;
        let repeated = self.checks.repeat(self.shortcuts_in_use().as_ref());
        self.judged(repeated)?;
        let name = &self.adapter.name;
        let mut warnings = self.adapter.review()?;
        if ties_are_real || self.adapter.tested_equality() {
            let changed = self.checks.changed_by_ties()?;
            warnings.extend(changed.map(|instance| assumption::tie_warning(name, instance)));
        }
        let shortcuts = self.instances_with_shortcuts > 0;
        let assumption = Assumption::new(&self.adapter, shortcuts, self.checks.tally);
        Ok((assumption, warnings))
    }

    /// Draws the consequence of a check that failed.
    fn judged(&mut self, checked: Result<()>) -> Result<()> {
        self.has_other_moves |= checked.as_ref().is_err_and(|it| Detour::of(it).is_some());
        self.go_on().and(checked)
    }

    fn go_on(&self) -> Result<()> {
        if self.has_other_moves {
            return Err(assumption::unrepeatable(&self.adapter.name));
        }
        Ok(())
    }

    /// Whether a check failed that shortcuts may be to blame for. If so it forgets all that was
    /// played, and takes no more.
    pub fn begins_again(&mut self) -> bool {
        let must = self.has_other_moves && self.instances_with_shortcuts > 0;
        if must {
            self.obstacle =
                Some("a copy of it made other moves, as the order of a set can cause".into());
            self.checks = Checks::new(&self.adapter);
            self.instances_with_shortcuts = 0;
            self.has_other_moves = false;
        }
        must
    }
}
