//! Playing an ordered instance, and reading off when one job starts.

use crate::algorithms::Player;
use crate::algorithms::engine::{Fault, Lineup, Outcome, Patience, Share, Start};
use crate::error::{Error, Result, printable};
use crate::model::Beta;
use crate::number::{Rational, fraction, sum};

// Work is in seconds of one core.
const JOB: f64 = 100e-9;
const TURN: f64 = 50e-9;
const TURN_IN_FRACTIONS: f64 = 1e-6;
/// An algorithm that cannot run in parallel is taken to be in Python.
const INTERPRETED_TURN: f64 = 5e-6;

/// The distribution of one job's start, as times and their probabilities, earliest first.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Starts {
    pub(super) seen: Vec<(u64, Rational)>,
    /// Where the engine cut off a wait. The job starts then, later or never.
    pub(super) cut_off: Vec<(u64, Rational)>,
}

impl Starts {
    /// A time by which the job has started, however the coins fall.
    pub(super) fn deadline(&self) -> Option<u64> {
        let (last, _) = self.seen.last()?;
        let probability = sum(self.seen.iter().map(|(_, probability)| probability));
        probability.is_one().then_some(*last)
    }

    /// Whether the two are known to be one distribution.
    pub(super) fn is_same_as(&self, other: &Self) -> bool {
        self.cut_off.is_empty() && self == other
    }
}

/// Holds the latest play of an algorithm.
pub(crate) struct Stopwatch<'a> {
    player: &'a Player,
    patience: Patience,
    jobs: usize,
    in_shares: Outcome<Share>,
    in_fractions: Outcome<Rational>,
    /// Fractions take over for good once a share proves too coarse.
    needs_fractions: bool,
}

impl<'a> Stopwatch<'a> {
    pub fn new(player: &'a Player, beta: &Beta) -> Self {
        Self {
            player,
            patience: Patience::at(beta),
            jobs: 0,
            in_shares: Outcome::default(),
            in_fractions: Outcome::default(),
            needs_fractions: false,
        }
    }

    /// Plays jobs with these arrivals and lengths, of which the first is the best. An algorithm
    /// that reads a value is refused as invalid.
    pub fn play(&mut self, jobs: impl Iterator<Item = (u64, u64)>) -> Result<()> {
        let lineup = Lineup::ordered(jobs);
        self.jobs = lineup.by_rank.len();
        let result = self.play_exactly(&lineup);
        // This comes first, since a fault may be due to the stand-in for a value.
        if lineup.values_read.get() {
            let problem = "it reads values, and payments are worked out only for an algorithm \
                           that goes by the order of the jobs";
            let name = printable(&self.player.profile().name);
            return Err(Error::invalid(name, problem));
        }
        Ok(result?)
    }

    fn play_exactly(&mut self, lineup: &Lineup) -> Result<(), Fault> {
        let (player, patience) = (self.player, self.patience);
        if !self.needs_fractions {
            match player.in_shares(lineup, patience, &mut self.in_shares) {
                Err(Fault::Indivisible) => self.needs_fractions = true,
                result => return result,
            }
        }
        player.in_fractions(lineup, patience, &mut self.in_fractions)
    }

    /// When the job of this rank started in the latest play.
    pub fn starts(&self, rank: usize) -> Starts {
        if self.needs_fractions {
            starts(&self.in_fractions, rank, Rational::clone)
        } else {
            let exactly = |share: &Share| fraction(share.0, Share::PARTS);
            starts(&self.in_shares, rank, exactly)
        }
    }

    /// About the seconds that the latest play took, from a count that is the same on any machine.
    pub fn work(&self) -> f64 {
        let (turns, mut each) = if self.needs_fractions {
            (self.in_fractions.turns, TURN_IN_FRACTIONS)
        } else {
            (self.in_shares.turns, TURN)
        };
        if !self.player.profile().parallel {
            each = INTERPRETED_TURN;
        }
        self.jobs as f64 * JOB + turns as f64 * each
    }
}

fn starts<M>(outcome: &Outcome<M>, rank: usize, exactly: impl Fn(&M) -> Rational) -> Starts {
    let distribution = |all: &[Start<M>]| {
        let own = all.iter().filter(|start| start.job.rank() == rank);
        let mut times: Vec<_> = own.map(|it| (it.time, exactly(&it.mass))).collect();
        times.sort_by_key(|(time, _)| *time);
        times.dedup_by(|next, kept| {
            let is_same_time = next.0 == kept.0;
            if is_same_time {
                kept.1 += &next.1;
            }
            is_same_time
        });
        times
    };
    Starts {
        seen: distribution(&outcome.starts),
        cut_off: distribution(&outcome.unresolved),
    }
}
