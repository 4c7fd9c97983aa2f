//! Algorithms as Python names them, and the one way to have the core play them.
//!
//! One that is written in Python means what its *plain plays* do: a fresh object is played once, in
//! order, for each way that its coins fall. `director.rs` takes shortcuts only where its memory is
//! plain data, and `checks.rs` holds them against plain plays. The other half is
//! `storybound/_adapter.py`.

mod adapter;
mod assumption;
mod checks;
mod director;
mod driven;
mod live_turn;
mod memo;
mod memory;
mod play;
mod question;
mod shortcut;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use storybound::algorithms::{Contender, Player};
use storybound::certificate::GuaranteeCertificate;
use storybound::{Beta, Error, Instance, Lengths, Monitor, Result};

use self::adapter::Adapter;
pub use self::assumption::Assumption;
use self::director::Director;
pub use self::live_turn::Coin;
pub use self::play::Play;
use crate::answer::Answer;
use crate::call::{Caller, call, interruptible};
use crate::commands::policy;

/// What `_contender` in `_commands.py` makes of an algorithm.
#[derive(FromPyObject)]
pub enum Given {
    /// The contents of a guarantee file.
    Guarantee(Vec<u8>),
    /// A built-in algorithm's name, or the path of a guarantee file.
    Named(String),
    /// The algorithm of a policy.
    Made(policy::Player),
    /// An `Adapter`.
    Own(Py<PyAny>),
}

/// The algorithms of one call.
pub struct Cast<'a> {
    pub beta: &'a Beta,
    pub monitor: &'a Monitor,
    /// Not so in a search, whose values stand for strict orders.
    pub ties_are_real: bool,
    given: &'a [Given],
    /// One for each algorithm in Python, once it has been asked for.
    directors: Vec<Option<Arc<Mutex<Director>>>>,
}

/// Runs `work`, which has the core play the algorithms, and then checks those in Python.
///
/// If a shortcut proves wrong, `work` is run again without it. The answer gets what was assumed of
/// each algorithm, and any warnings.
pub fn call_with_algorithms(
    py: Python,
    given: Vec<Given>,
    beta: String,
    work: impl Fn(&mut Cast) -> Result<Answer> + Send + Sync + 'static,
) -> PyResult<Answer> {
    let caller = Caller::new(py)?;
    call(py, move |monitor| {
        let beta = beta.parse()?;
        let mut cast = Cast {
            beta: &beta,
            monitor,
            given: &given,
            ties_are_real: true,
            directors: vec![None; given.len()],
        };
        if !given.iter().any(|given| matches!(given, Given::Own(_))) {
            return work(&mut cast);
        }
        interruptible(&caller, || cast.until_confirmed(&work))
    })
}

impl Cast<'_> {
    /// The algorithms, in the order given. Those in Python are told that jobs have these lengths.
    pub fn contenders(&mut self, lengths: &Lengths) -> Result<Vec<Contender>> {
        let places = 0..self.given.len();
        places.map(|at| self.contender(at, lengths)).collect()
    }

    fn contender(&mut self, at: usize, lengths: &Lengths) -> Result<Contender> {
        let object = match &self.given[at] {
            Given::Guarantee(bytes) => {
                let certificate = GuaranteeCertificate::from_json(bytes)?;
                return Ok(Player::designed(&certificate, self.beta)?.into());
            }
            Given::Named(name) => return Contender::from_name_or_path(name, self.beta),
            Given::Made(player) => return Ok(player.0.clone().into()),
            Given::Own(object) => object,
        };
        let director = match &self.directors[at] {
            Some(director) => director.clone(),
            None => {
                let adapter = Adapter::new(object, self.beta, lengths, self.monitor)?;
                let director = Arc::new(Mutex::new(Director::new(adapter)));
                self.directors[at].insert(director).clone()
            }
        };
        let profile = locked(&director).adapter.profile();
        Ok(Player::directed(profile, move |stage| locked(&director).play(stage)).into())
    }

    /// Replays, as plainly as its coins allow, an instance on which the result rests.
    pub fn replay(&self, instance: &Instance) -> Result<()> {
        self.directors()
            .try_for_each(|mut director| director.replay(instance))
    }

    fn directors(&self) -> impl Iterator<Item = MutexGuard<'_, Director>> {
        self.directors.iter().flatten().map(|it| locked(it))
    }

    /// It ends, since a director that has asked for a restart takes no more shortcuts.
    fn until_confirmed(&mut self, work: &impl Fn(&mut Self) -> Result<Answer>) -> Result<Answer> {
        loop {
            let result = work(self).and_then(|answer| self.confirmed(answer));
            if self.monitor.is_stopped() {
                return Err(Error::Interrupted);
            }
            // The directors are asked, as a search may have thrown their errors away.
            let mut must_restart = false;
            for mut director in self.directors() {
                must_restart |= director.begins_again();
            }
            if !must_restart {
                return result;
            }
        }
    }

    fn confirmed(&self, mut answer: Answer) -> Result<Answer> {
        for mut director in self.directors() {
            let (assumption, warnings) = director.finish(self.ties_are_real)?;
            answer = answer.with_assumption(assumption).with_warnings(warnings);
        }
        Ok(answer)
    }
}

/// A panic ends the whole call, so nothing relies on what it left behind.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
