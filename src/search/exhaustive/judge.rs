//! One thread's inner loop: play each order of a layout, screen in floats, settle in fractions.

use super::layouts::Layout;
use super::size::MAX_JOBS;
use super::ties::Ties;
use crate::algorithms::Player;
use crate::algorithms::engine::{Fault, Lineup, Mass, Outcome, Patience, Share, Start};
use crate::error::Error;
use crate::monitor::Monitor;
use crate::number::{Enclosure, Number, Rational, Real};
use crate::search::contest::{Contest, Rival, Size};
use crate::search::ordered::Ordered;

/// A float ratio is trusted to be above the worst only by this factor. Its own error is below 1e-13.
const MARGIN: f64 = 1.0 + 1e-11;
/// Smaller discounts count as 0, which the screen makes up for with an absolute slack.
const FLUSH: f64 = 1e-140;

pub(super) enum Halt {
    Stopped,
    ValuesRead,
    Failed(Box<Error>),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error.into())
    }
}

pub(super) struct Worst {
    pub ratio: Real,
    /// The ratio, or the lower end of its enclosure if an algorithm was cut off.
    pub floor: Rational,
    pub layout: u64,
    pub ordered: Ordered,
}

/// A reward for each rank. The length is a power of two, so a masked index needs no check.
type ByRank = [f64; MAX_JOBS];

pub(super) struct Judge<'a> {
    contest: &'a Contest<'a>,
    monitor: &'a Monitor,
    patience: Patience,
    beta: Enclosure,
    discounts: Vec<f64>,
    /// What a job of each allowed length earns if it starts at time 0.
    spans: Vec<f64>,

    layout: u64,
    lineup: Lineup<'static>,
    /// A bit for each job that arrives together with the one before it.
    followers: u32,
    span_by_position: ByRank,
    span_by_rank: ByRank,
    /// The optimum of each subset of the layout, at value 1; and of the best 1, 2, … jobs.
    subset_optima: Vec<f64>,
    prefix_optima: ByRank,

    /// The algorithm's and the rival's runs. Fractions take over once a share proves too coarse.
    shares: Option<[Outcome<Share>; 2]>,
    ties: Ties,
    /// Rewards with `ours > factor · theirs + slack` are surely above the worst ratio.
    factor: f64,
    slack: f64,
    status: String,
    pub worst: Option<Worst>,
    pub played: u64,
}

fn flushed(value: Enclosure) -> f64 {
    Some(value.estimate()).filter(|float| *float >= FLUSH).unwrap_or(0.0)
}

impl<'a> Judge<'a> {
    pub fn new(contest: &'a Contest<'a>, size: Size, monitor: &'a Monitor) -> Self {
        let beta = contest.beta.enclosure();
        let steps = size.horizon + (size.jobs + 2) * contest.lengths.longest();
        Self {
            contest,
            monitor,
            patience: Patience::at(contest.beta),
            beta,
            discounts: (0..steps).map(|time| flushed(beta.pow(time))).collect(),
            spans: contest.lengths.as_slice().iter().map(|&length| beta.geometric_sum(length).estimate()).collect(),
            layout: 0,
            lineup: Lineup::ordered([].into_iter()),
            followers: 0,
            span_by_position: ByRank::default(),
            span_by_rank: ByRank::default(),
            subset_optima: Vec::new(),
            prefix_optima: ByRank::default(),
            shares: Some(Default::default()),
            ties: Ties::default(),
            factor: 0.0,
            slack: f64::INFINITY,
            status: String::new(),
            worst: None,
            played: 0,
        }
    }

    pub fn status(&self) -> &str {
        &self.status
    }

    pub fn play_every_order(&mut self, Layout { index, jobs }: &Layout) -> Result<(), Halt> {
        (self.layout, self.lineup) = (*index, Lineup::ordered(jobs.iter().copied()));
        self.followers = (1..jobs.len()).filter(|&at| jobs[at].0 == jobs[at - 1].0).map(|at| 1 << at).sum();
        self.subset_optima.clear();
        self.subset_optima.push(0.0);
        // With equal values any schedule that never idles is optimal, so each job just joins the end.
        let mut ends = vec![0];
        for (position, &(arrival, length)) in jobs.iter().enumerate() {
            let span = self.spans[self.contest.lengths.as_slice().partition_point(|other| *other < length)];
            self.span_by_position[position] = span;
            for subset in 0..1 << position {
                let start = arrival.max(ends[subset]);
                ends.push(start + length);
                self.subset_optima.push(self.subset_optima[subset] + span * self.discounts[start as usize]);
            }
        }
        self.rank_the_rest(0, 0)
    }

    /// Gives `rank` to each job that may have it, where `ranked` marks the better jobs.
    fn rank_the_rest(&mut self, rank: usize, ranked: u32) -> Result<(), Halt> {
        let count = self.lineup.by_arrival.len();
        let mut eligible = ((1 << count) - 1) & !ranked & (!self.followers | ranked << 1);
        while eligible != 0 {
            let position = eligible.trailing_zeros() as usize;
            eligible &= eligible - 1;
            let ranked = ranked | 1 << position;
            self.lineup.by_arrival[position].rank = rank as u32;
            self.lineup.by_rank[rank] = self.lineup.by_arrival[position];
            self.span_by_rank[rank % MAX_JOBS] = self.span_by_position[position % MAX_JOBS];
            self.prefix_optima[rank % MAX_JOBS] = self.subset_optima[ranked as usize];
            if rank + 1 < count { self.rank_the_rest(rank + 1, ranked)? } else { self.play()? }
        }
        Ok(())
    }

    #[inline]
    fn play(&mut self) -> Result<(), Halt> {
        if self.monitor.is_stopped() {
            return Err(Halt::Stopped);
        }
        self.played += 1;
        let mut suspects = match self.screen_in_shares() {
            Ok(suspects) => suspects,
            Err(Fault::Error(error)) => return Err(self.halt_for(error)),
            Err(Fault::Indivisible) => {
                self.screen_in_fractions().map_err(|fault| self.halt_for(Box::new(fault.into())))?
            }
        };
        if self.lineup.values_read.get() {
            return Err(Halt::ValuesRead);
        }
        while suspects != 0 {
            let top = suspects.trailing_zeros() as usize + 1;
            suspects &= suspects - 1;
            if self.is_new(top) {
                self.settle(top)?;
            }
        }
        Ok(())
    }

    /// A fault after reading a value may come from the stand-in that an ordered instance gives.
    #[cold]
    fn halt_for(&self, error: Box<Error>) -> Halt {
        if self.lineup.values_read.get() { Halt::ValuesRead } else { Halt::Failed(error) }
    }

    #[inline]
    fn screen_in_shares(&mut self) -> Result<u32, Fault> {
        let outcomes = self.shares.as_mut().ok_or(Fault::Indivisible)?;
        self.contest.player.in_shares(&self.lineup, self.patience, &mut outcomes[0])?;
        if let Rival::Player(rival) = &self.contest.rival {
            rival.in_shares(&self.lineup, self.patience, &mut outcomes[1])?;
        }
        Ok(self.shares.as_ref().map_or(0, |outcomes| self.suspects(outcomes)))
    }

    #[cold]
    fn screen_in_fractions(&mut self) -> Result<u32, Fault> {
        self.shares = None;
        let mut outcomes = <[Outcome<Rational>; 2]>::default();
        let play = |(player, outcome): (&Player, _)| player.exactly(&self.lineup, self.patience, outcome);
        self.contest.players().zip(&mut outcomes).try_for_each(play)?;
        Ok(self.suspects(&outcomes))
    }

    #[inline]
    fn add_rewards<M: Mass>(&self, starts: &[Start<M>], rewards: &mut ByRank) {
        for start in starts {
            let discount =
                self.discounts.get(start.time as usize).copied().unwrap_or_else(|| flushed(self.beta.pow(start.time)));
            let rank = start.job.rank() % MAX_JOBS;
            rewards[rank] += start.mass.approx() * discount * self.span_by_rank[rank];
        }
    }

    /// A bit for each number of best jobs whose ratio may be at or below the worst so far.
    #[inline]
    fn suspects<M: Mass>(&self, [ours, theirs]: &[Outcome<M>; 2]) -> u32 {
        let (count, mut rewards, mut rivals) = (self.lineup.by_rank.len(), ByRank::default(), None);
        self.add_rewards(&ours.starts, &mut rewards);
        if let Rival::Player(_) = self.contest.rival {
            let rivals = rivals.insert(ByRank::default());
            self.add_rewards(&theirs.starts, rivals);
            self.add_rewards(&theirs.unresolved, rivals);
            (1..count).for_each(|rank| rivals[rank] += rivals[rank - 1]);
        }
        let (mut earned, mut suspects) = (0.0, 0);
        for (rank, (reward, theirs)) in
            rewards[..count].iter().zip(rivals.as_ref().unwrap_or(&self.prefix_optima)).enumerate()
        {
            earned += reward;
            suspects |= u32::from(earned <= self.factor * theirs + self.slack) << rank;
        }
        suspects
    }

    /// False if the same ratio has surely been settled before.
    fn is_new(&mut self, top: usize) -> bool {
        let Some(outcomes) =
            self.shares.as_ref().filter(|both| both.iter().all(|outcome| outcome.unresolved.is_empty()))
        else {
            return true;
        };
        self.ties.clear();
        for (outcome, side) in outcomes.iter().zip(0..) {
            for start in outcome.starts.iter().filter(|start| start.job.rank() < top) {
                self.ties.add(side, start.time, start.job.length(), start.mass.0);
            }
        }
        if let Rival::Optimum(_) = self.contest.rival {
            let mut time = 0;
            for job in self.lineup.by_arrival.iter().filter(|job| job.rank() < top) {
                self.ties.add(1, time.max(job.arrival()), job.length(), Share::PARTS);
                time = time.max(job.arrival()) + job.length();
            }
        }
        self.ties.are_new()
    }

    #[cold]
    fn settle(&mut self, top: usize) -> Result<(), Error> {
        let ordered =
            Ordered { jobs: self.lineup.by_rank.iter().map(|job| (job.arrival(), job.length())).collect(), top };
        let Some(ratio) = ordered.ratio(self.contest)? else { return Ok(()) };
        let floor = ratio.lower();
        if self.worst.as_ref().is_none_or(|worst| floor < worst.floor) {
            let number = Number::from(ratio.clone());
            self.factor = (number.upper() * MARGIN).max(FLUSH);
            // Against another algorithm a ratio can be too large for floats, and then nothing is screened.
            (self.factor, self.slack) = if self.factor < 1e100 {
                (self.factor, (self.factor + 1.0) * FLUSH * 1e12)
            } else {
                (0.0, f64::INFINITY)
            };
            self.status = format!("worst ratio {}", number.rounded(9));
            self.worst = Some(Worst { ratio, floor, layout: self.layout, ordered });
        }
        Ok(())
    }
}
