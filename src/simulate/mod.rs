//! Algorithms side by side on seeded random traffic.
//!
//! A guarantee speaks of the worst instance, and a simulation of ordinary ones. Unlike the rest of
//! this crate it gives estimates, in floats. All algorithms get the same instances. The engine
//! follows every outcome of their coins, unless there are too many; then it draws one.
//!
//! ```
//! use storybound::{Lengths, algorithms::BuiltIn, simulate};
//! let options = simulate::Options::default().with_algorithms([BuiltIn::Greedy, BuiltIn::Phase]);
//! let (lengths, beta) = (Lengths::short_and_long(5)?, "0.9".parse()?);
//! let outcome = simulate::compare(&lengths, &beta, &"0.5".parse()?, &options, &Default::default())?;
//! let [greedy, phase] = ["greedy", "phase"].map(|name| outcome.row(name, 0.5).unwrap());
//! assert!(greedy.low > phase.high);
//! assert!(greedy.guarantee < phase.guarantee);
//! # Ok::<(), storybound::Error>(())
//! ```

mod cast;
mod discount;
mod optimum;
mod options;
mod outcome;
mod prefix;
mod size;
mod tally;
mod traffic;
mod trial;

use std::ops::Range;

use itertools::izip;
use rayon::prelude::*;

use self::cast::Cast;
pub use self::options::{Loads, Options};
pub use self::outcome::{Outcome, Row};
pub(crate) use self::size::runs_within;
use self::tally::Tally;
pub(crate) use self::tally::student;
pub(crate) use self::traffic::Traffic;
use self::trial::Trial;
use crate::algorithms::Player;
use crate::error::{Error, Result};
use crate::model::{Beta, Lengths};
use crate::monitor::Monitor;
use crate::traffic::Log;
pub use crate::traffic::{Mix, Values};

/// Estimates each algorithm's share of `opt` at each load, on every core. The lengths are equally
/// likely.
///
/// One seed gives one result on any number of threads. If the monitor is stopped, the result is
/// that of the runs so far.
pub fn compare(
    lengths: &Lengths,
    beta: &Beta,
    loads: &Loads,
    options: &Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    compare_on_mix(&lengths.clone().into(), beta, loads, options, monitor)
}

/// The same as [`compare`], where some lengths may be more likely than others.
pub fn compare_on_mix(
    mix: &Mix,
    beta: &Beta,
    loads: &Loads,
    options: &Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    let traffic = Traffic::new(mix, &options.values, None, beta, options.seed);
    compare_on(&traffic, beta, loads, options, monitor)
}

/// The same as [`compare`], on the traffic that fits a log. The options' `values` are not used.
pub fn compare_on_log(log: &Log, options: &Options, monitor: &Monitor) -> Result<Outcome> {
    let (mix, values) = (log.lengths().clone().into(), Values::logged(log));
    let traffic = Traffic::new(&mix, &values, Some(log), log.beta(), options.seed);
    let loads = Loads::new([log.summary().load])?;
    compare_on(&traffic, log.beta(), &loads, options, monitor)
}

pub(crate) fn compare_on(
    traffic: &Traffic,
    beta: &Beta,
    loads: &Loads,
    options: &Options,
    monitor: &Monitor,
) -> Result<Outcome> {
    // Designing an algorithm can take minutes, so what is too much even without one is refused first.
    size::batch_size(traffic, loads, &[], options.runs)?;
    let Cast { by_load, skipped } = Cast::new(&options.algorithms, traffic, beta, loads, monitor)?;
    let batch = size::batch_size(traffic, loads, &by_load[0], options.runs)?;
    let mut simulation = Simulation {
        traffic,
        beta,
        loads: &loads.0,
        players: &by_load,
        monitor,
        runs: 0,
        tallies: vec![vec![Tally::default(); by_load[0].len()]; loads.0.len()],
    };
    while simulation.runs < options.runs && !monitor.is_stopped() {
        let done = simulation.runs;
        monitor.report(done as f64 / options.runs as f64, &format!("{done} runs"));
        simulation.add(done..options.runs.min(done + batch))?;
    }
    let rows = simulation.rows()?;
    Ok(Outcome {
        lengths: traffic.mix.lengths().clone(),
        mix: traffic.mix.clone(),
        beta: beta.clone(),
        values: traffic.values.clone(),
        seed: options.seed,
        runs: simulation.runs,
        steps: traffic.steps,
        estimate: true,
        interrupted: simulation.runs < options.runs,
        caveats: outcome::caveats(&rows, traffic.values),
        rows,
        skipped,
        traffic: traffic.log.map(|log| log.summary().clone()),
        reading: traffic.log.map(|log| log.reading().clone()),
        log: traffic.log.cloned(),
    })
}

struct Simulation<'a> {
    traffic: &'a Traffic<'a>,
    beta: &'a Beta,
    loads: &'a [f64],
    /// By load.
    players: &'a [Vec<Player>],
    monitor: &'a Monitor,
    /// How many runs are in the tallies.
    runs: u64,
    /// By load, and then by algorithm.
    tallies: Vec<Vec<Tally>>,
}

/// A trial for each load, unless nothing arrived.
type Run = Vec<Option<Trial>>;

impl Simulation<'_> {
    /// Plays the runs at once, but tallies them in order, so that no sum depends on the threads.
    fn add(&mut self, runs: Range<u64>) -> Result<()> {
        let is_parallel = self.players[0]
            .iter()
            .all(|player| player.profile().parallel);
        let played: Vec<Result<Run>> = if is_parallel {
            runs.into_par_iter().map(|run| self.play(run)).collect()
        } else {
            // An algorithm that cannot run in parallel is slow, and should fail at its first fault.
            vec![self.play(runs.start)]
        };
        for run in played {
            match run {
                Ok(run) => {
                    // The later runs were played before it was known that coins are to be drawn.
                    let begins_to_draw = self.begins_to_draw(&run);
                    self.tally(&run);
                    if begins_to_draw {
                        break;
                    }
                }
                Err(_) if self.monitor.is_stopped() => break,
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn play(&self, run: u64) -> Result<Run> {
        let trial = |(&load, tallies, players): (&f64, &Vec<Tally>, &Vec<Player>)| {
            if self.monitor.is_stopped() {
                return Err(Error::Interrupted);
            }
            let Some(instance) = self.traffic.instance(load, run)? else {
                return Ok(None);
            };
            // Finding out that coins have too many ways is costly, so it is done only once.
            let draws = |player: usize| tallies[player].drawn_runs > 0;
            let seed = || self.traffic.seed_of_coins(run);
            Trial::of(&instance, players, self.beta, draws, seed).map(Some)
        };
        izip!(self.loads, &self.tallies, self.players)
            .map(trial)
            .collect()
    }

    fn begins_to_draw(&self, run: &Run) -> bool {
        self.tallies.iter().zip(run).any(|(tallies, trial)| {
            let rewards = trial.iter().flat_map(|trial| &trial.rewards);
            let mut pairs = tallies.iter().zip(rewards);
            pairs.any(|(tally, reward)| reward.is_drawn && tally.drawn_runs == 0)
        })
    }

    fn tally(&mut self, run: &Run) {
        for (tallies, trial) in self.tallies.iter_mut().zip(run) {
            let Some(trial) = trial else { continue };
            for (tally, &reward) in tallies.iter_mut().zip(&trial.rewards) {
                tally.add(self.runs, reward.amount, trial.opt);
                tally.drawn_runs += u64::from(reward.is_drawn);
            }
        }
        self.runs += 1;
    }

    fn rows(&self) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        for (&load, tallies, players) in izip!(self.loads, &self.tallies, self.players) {
            for (player, tally) in players.iter().zip(tallies) {
                rows.push(Row::new(player, load, tally).ok_or_else(|| self.no_traffic(load))?);
            }
        }
        Ok(rows)
    }

    fn no_traffic(&self, load: f64) -> Error {
        if self.monitor.is_stopped() {
            return Error::Interrupted;
        }
        let problem = format!("at {load:?} no run had a job of any value; raise it or `runs`");
        Error::invalid("`load`", problem)
    }
}
