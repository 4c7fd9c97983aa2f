//! One climb of a local search. It is a knockout: small instances grow from single jobs, and the
//! worse of each two goes on to a longer round with room for more.

use rand::Rng;

use super::changes::{Changes, move_to_zero};
use super::judge::{Judge, Point};
use super::push::push;
use crate::error::Result;

/// The first round has room for this many batches, and each further one for so many times more.
const FIRST_ROOM: f64 = 3.0;
const ROOM_GROWTH: f64 = 1.42;
/// Each further round doubles a climb's length. The last has room for all the jobs in any case.
const LAST_ROUND: i32 = 6;
/// A round tries this many instances for each pair of a batch and a neighbour.
const STEPS_PER_PAIR: u64 = 30;
const MOST_NEIGHBOURS: u64 = 12;
/// The share of steps that push values, where the algorithm reads them.
const PUSH_SHARE: f64 = 0.08;
/// A step may lose about this share of the score: much in the first round, and little later.
const FIRST_LEEWAY: f64 = 0.02;
const LATER_LEEWAY: f64 = 0.002;
/// Between rounds, a batch is dropped if it is worth less than this share of the score.
const NEGLIGIBLE: f64 = 1e-4;
/// Scores closer than this are equal; their rounding differs with the instance.
const TIE: f64 = 1e-12;

pub(super) struct Climber<'a> {
    pub judge: Judge<'a>,
    pub changes: Changes<'a>,
    pub most_jobs: u64,
    pub is_over: &'a dyn Fn() -> bool,
    pub after_round: &'a dyn Fn(),
}

impl Climber<'_> {
    /// The point with the lowest score that it reached.
    pub fn climb(&mut self) -> Result<Point> {
        let has_room_for_all = |round: &i32| self.room(*round) == self.most_jobs;
        let last_round = (0..LAST_ROUND).find(has_room_for_all);
        self.winner(last_round.unwrap_or(LAST_ROUND))
    }

    fn room(&self, round: i32) -> u64 {
        if round == LAST_ROUND {
            return self.most_jobs;
        }
        let room = FIRST_ROOM * ROOM_GROWTH.powi(round);
        (room.round() as u64).min(self.most_jobs)
    }

    /// Plays this round and those that lead to it.
    fn winner(&mut self, round: i32) -> Result<Point> {
        if round == 0 {
            let single = vec![self.changes.first_batch()];
            let start = self.judge.point(single, f64::INFINITY)?;
            return self.wander(start, self.room(round), FIRST_LEEWAY);
        }
        let first = self.winner(round - 1)?;
        if (self.is_over)() {
            return Ok(first);
        }
        let winner = first.or_lower(self.winner(round - 1)?);
        let start = self.tidy(winner.clone())?;
        Ok(winner.or_lower(self.wander(start, self.room(round), LATER_LEEWAY)?))
    }

    /// Makes room to grow: it drops the batches that do little, and moves the rest to time 0.
    fn tidy(&mut self, mut point: Point) -> Result<Point> {
        for at in (0..point.batches.len()).rev() {
            if point.batches.len() > 1 && !(self.is_over)() {
                let mut fewer = point.batches.clone();
                fewer.remove(at);
                let bar = bar(&point, NEGLIGIBLE);
                point = self.judge.point(fewer, bar)?.unless_above(bar, point);
            }
        }
        let mut earlier = point.batches.clone();
        move_to_zero(&mut earlier);
        let bar = bar(&point, 0.0);
        Ok(self.judge.point(earlier, bar)?.unless_above(bar, point))
    }

    /// The lowest point on a walk that gains room as it goes, and loses its taste for bad steps.
    fn wander(&mut self, mut point: Point, most_room: u64, leeway: f64) -> Result<Point> {
        let steps = STEPS_PER_PAIR * most_room * most_room.min(MOST_NEIGHBOURS);
        let first_step = self.judge.played;
        let least_room = point.batches.len().max(2) as u64;
        let mut lowest = point.clone();
        while self.judge.played - first_step < steps && !(self.is_over)() {
            let done = (self.judge.played - first_step) as f64 / steps as f64;
            let room = most_room.min(least_room + (done * most_room as f64) as u64);
            let luck = -(1.0 - self.changes.random.random::<f64>()).ln();
            let bar = bar(&point, leeway * (1.0 - done).powi(2) * luck);
            point = self.step(&point, room, bar)?.unless_above(bar, point);
            if point.score.log_ratio < lowest.score.log_ratio - TIE {
                lowest = point.clone();
            }
        }
        (self.after_round)();
        Ok(lowest)
    }

    fn step(&mut self, from: &Point, room: u64, bar: f64) -> Result<Point> {
        let values_matter = from.score.top.is_none();
        if values_matter && self.changes.random.random_bool(PUSH_SHARE) {
            let group = self.changes.group(&from.batches);
            return push(&mut self.judge, from, &group, self.changes.step());
        }
        let mut batches = from.batches.clone();
        for _ in 0..self.changes.random.random_range(1..=2) {
            self.changes.change(&mut batches, room as usize);
        }
        self.judge.point(batches, bar)
    }
}

/// The highest score that loses no more than this share of the point's. A tie always passes, to
/// cross the plateaus that ordinal algorithms have.
fn bar(point: &Point, share: f64) -> f64 {
    let score = point.score.log_ratio;
    score + share * score.abs().min(1.0) + TIE
}
