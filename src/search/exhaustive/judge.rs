//! One thread's inner loop: play an order of a layout, screen in floats, settle in fractions.

use super::layouts::Layout;
use super::screen::{ByRank, Screen};
use super::size::MAX_EXHAUSTIVE_JOBS;
use super::ties::Ties;
use crate::algorithms::Player;
use crate::algorithms::engine::{Fault, KnownJob, Lineup, Mass, Outcome, Patience, Share, Start};
use crate::error::Error;
use crate::monitor::Monitor;
use crate::number::{Rational, Real};
use crate::search::objective::{Denominator, Objective, Size};
use crate::search::ordered::{Ordered, Shape};

/// A bit for each job, by its position in the layout or by its rank.
pub(super) type Set = u32;

pub(super) enum Halt {
    Stopped,
    ValuesRead,
    Failed(Box<Error>),
}

impl<E: Into<Error>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Failed(Box::new(error.into()))
    }
}

pub(super) struct Worst {
    pub ratio: Real,
    /// The ratio, or the lower end of its enclosure if an algorithm was cut off.
    pub floor: Rational,
    pub layout: u64,
    pub ordered: Ordered,
}

pub(super) struct Judge<'a> {
    objective: &'a Objective<'a>,
    monitor: &'a Monitor,
    patience: Patience,
    screen: Screen,
    ties: Ties,

    layout: u64,
    lineup: Lineup<'static>,
    /// Each job and its span. Reading the lineup, whose ranks were just written, would stall the processor.
    by_position: [(KnownJob, f64); MAX_EXHAUSTIVE_JOBS],
    order: [usize; MAX_EXHAUSTIVE_JOBS],
    span_by_rank: ByRank,
    /// The optimum of each set of positions, at value 1; and of the best 1, 2, … jobs.
    optima: Vec<f64>,
    prefix_optima: ByRank,

    /// The algorithm's and the rival's runs.
    shares: [Outcome<Share>; 2],
    /// Fractions take over once a share proves too coarse.
    needs_fractions: bool,
    pub worst: Option<Worst>,
}

impl<'a> Judge<'a> {
    pub fn new(objective: &'a Objective<'a>, size: Size, monitor: &'a Monitor) -> Self {
        Self {
            objective,
            monitor,
            patience: Patience::at(objective.beta),
            screen: Screen::new(objective, size),
            ties: Ties::default(),
            layout: 0,
            lineup: Lineup::ordered([].into_iter()),
            by_position: Default::default(),
            order: [0; MAX_EXHAUSTIVE_JOBS],
            span_by_rank: ByRank::default(),
            optima: Vec::new(),
            prefix_optima: ByRank::default(),
            shares: Default::default(),
            needs_fractions: false,
            worst: None,
        }
    }

    pub fn take_up(&mut self, Layout { index, jobs }: &Layout) {
        (self.layout, self.lineup) = (*index, Lineup::ordered(jobs.iter().copied()));
        for (slot, job) in self.by_position.iter_mut().zip(&self.lineup.by_arrival) {
            *slot = (*job, self.screen.span(job.length()));
        }
        self.screen
            .fill_optima(&self.by_position[..jobs.len()], &mut self.optima);
    }

    /// `ranked` holds this job and the better ones.
    #[inline]
    pub fn give_rank(&mut self, rank: usize, position: usize, ranked: Set) {
        let (_, span) = self.by_position[position % MAX_EXHAUSTIVE_JOBS];
        self.order[rank] = position;
        self.span_by_rank[rank % MAX_EXHAUSTIVE_JOBS] = span;
        self.prefix_optima[rank % MAX_EXHAUSTIVE_JOBS] = self.optima[ranked as usize];
        if rank + 1 == self.lineup.by_rank.len() {
            self.lineup.reorder(&self.order[..=rank]);
        }
    }

    /// Ranks all the positions, best first.
    #[inline]
    pub fn give_ranks(&mut self, order: impl Iterator<Item = usize>) {
        order.enumerate().fold(0, |ranked, (rank, position)| {
            self.give_rank(rank, position, ranked | 1 << position);
            ranked | 1 << position
        });
    }

    /// Plays the current order, and judges each number of best jobs.
    #[inline]
    pub fn play(&mut self) -> Result<(), Halt> {
        if self.monitor.is_stopped() {
            return Err(Halt::Stopped);
        }
        let suspects = match self.run_in_shares() {
            Ok(()) => Ok(self.suspects(&self.shares)),
            Err(Fault::Indivisible) => self.screen_in_fractions(),
            Err(fault) => Err(fault),
        };
        // This comes first, since a fault may be due to the stand-in for a value.
        if self.lineup.values_read.get() {
            return Err(Halt::ValuesRead);
        }
        let mut suspects = suspects?;
        while suspects != 0 {
            let top = suspects.trailing_zeros() as usize + 1;
            suspects &= suspects - 1;
            if !self.is_tie((1 << top) - 1) {
                self.settle(
                    self.lineup
                        .by_rank
                        .iter()
                        .map(|job| (job.arrival(), job.length()))
                        .collect(),
                    top,
                )?;
            }
        }
        Ok(())
    }

    /// Plays the current order with a deterministic algorithm: each start's rank, time and float reward.
    #[inline]
    pub fn starts(&mut self) -> Result<impl Iterator<Item = (usize, u64, f64)>, Halt> {
        if self.monitor.is_stopped() {
            return Err(Halt::Stopped);
        }
        self.run_in_shares()?;
        Ok(self.shares[0]
            .starts
            .iter()
            .map(|start| (start.job.rank(), start.time, self.reward(start))))
    }

    /// Whether earning this much on these positions may be as bad as the worst so far.
    #[inline]
    pub fn is_suspect(&self, positions: Set, earned: f64) -> bool {
        self.screen
            .is_suspect(earned, self.optima[positions as usize])
    }

    /// Whether the last run's ratio on these positions was settled before. `order` gave the ranks.
    #[inline]
    pub fn is_known_tie(&mut self, positions: Set, order: &[usize]) -> bool {
        self.is_tie(
            order
                .iter()
                .enumerate()
                .map(|(rank, position)| (positions >> position & 1) << rank)
                .sum(),
        )
    }

    /// Settles this order of the positions, in which those of `top` come first and count.
    pub fn settle_order(
        &mut self,
        order: impl Iterator<Item = usize>,
        top: Set,
    ) -> Result<(), Error> {
        let jobs = order
            .map(|position| self.by_position[position].0)
            .map(|job| (job.arrival(), job.length()));
        self.settle(jobs.collect(), top.count_ones() as usize)
    }

    #[inline]
    fn run_in_shares(&mut self) -> Result<(), Fault> {
        if self.needs_fractions {
            return Err(Fault::Indivisible);
        }
        self.objective
            .player
            .in_shares(&self.lineup, self.patience, &mut self.shares[0])?;
        match &self.objective.denominator {
            Denominator::Player(rival) => {
                rival.in_shares(&self.lineup, self.patience, &mut self.shares[1])
            }
            Denominator::Optimum(_) => Ok(()),
        }
    }

    #[cold]
    fn screen_in_fractions(&mut self) -> Result<Set, Fault> {
        self.needs_fractions = true;
        let mut outcomes = <[Outcome<Rational>; 2]>::default();
        let play =
            |(player, outcome): (&Player, _)| player.exactly(&self.lineup, self.patience, outcome);
        self.objective
            .players()
            .zip(&mut outcomes)
            .try_for_each(play)?;
        Ok(self.suspects(&outcomes))
    }

    #[inline]
    fn reward<M: Mass>(&self, start: &Start<M>) -> f64 {
        start.mass.approx()
            * self.screen.discount(start.time)
            * self.span_by_rank[start.job.rank() % MAX_EXHAUSTIVE_JOBS]
    }

    /// A bit for each number of best jobs whose ratio may be at or below the worst so far.
    #[inline]
    fn suspects<M: Mass>(&self, [ours, theirs]: &[Outcome<M>; 2]) -> Set {
        let add = |rewards: &mut ByRank, starts: &[Start<M>]| {
            starts.iter().for_each(|start| {
                rewards[start.job.rank() % MAX_EXHAUSTIVE_JOBS] += self.reward(start)
            });
        };
        let (count, mut rewards, mut rivals) = (self.lineup.by_rank.len(), ByRank::default(), None);
        add(&mut rewards, &ours.starts);
        if let Denominator::Player(_) = self.objective.denominator {
            let rivals = rivals.insert(ByRank::default());
            add(rivals, &theirs.starts);
            add(rivals, &theirs.unresolved);
            (1..count).for_each(|rank| rivals[rank] += rivals[rank - 1]);
        }
        let (mut earned, mut suspects) = (0.0, 0);
        for (rank, (reward, theirs)) in rewards[..count]
            .iter()
            .zip(rivals.as_ref().unwrap_or(&self.prefix_optima))
            .enumerate()
        {
            earned += reward;
            suspects |= Set::from(self.screen.is_suspect(earned, *theirs)) << rank;
        }
        suspects
    }

    /// Whether the last run's ratio on these ranks has surely been settled before.
    fn is_tie(&mut self, ranks: Set) -> bool {
        if self.needs_fractions
            || self
                .shares
                .iter()
                .any(|outcome| !outcome.unresolved.is_empty())
        {
            return false;
        }
        let counts = |job: KnownJob| ranks >> job.rank() & 1 == 1;
        self.ties.clear();
        for (outcome, side) in self.shares.iter().zip(0..) {
            for start in outcome.starts.iter().filter(|start| counts(start.job)) {
                self.ties
                    .add(side, start.time, start.job.length(), start.mass.0);
            }
        }
        if let Denominator::Optimum(_) = self.objective.denominator {
            let mut time = 0;
            for job in self.lineup.by_arrival.iter().filter(|job| counts(**job)) {
                self.ties
                    .add(1, time.max(job.arrival()), job.length(), Share::PARTS);
                time = time.max(job.arrival()) + job.length();
            }
        }
        !self.ties.are_new()
    }

    #[cold]
    fn settle(&mut self, jobs: Vec<(u64, u64)>, top: usize) -> Result<(), Error> {
        let shape = |(arrival, length)| Shape { arrival, length };
        let jobs = jobs.into_iter().map(shape).collect();
        let ordered = Ordered { jobs, top };
        let Some(ratio) = ordered.ratio(self.objective)? else {
            return Ok(());
        };
        let floor = ratio.lower();
        if self.worst.as_ref().is_none_or(|worst| floor < worst.floor) {
            self.screen.lower_to(&ratio);
            self.worst = Some(Worst {
                ratio,
                floor,
                layout: self.layout,
                ordered,
            });
        }
        Ok(())
    }
}
