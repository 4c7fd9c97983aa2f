//! Two ways to cover every order of a layout's values.

use super::judge::{Halt, Judge, Set};
use super::layouts::Layout;
use super::size::MAX_EXHAUSTIVE_JOBS;

/// The members of a set of positions, lowest first.
fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

/// Plays each order in turn. It suits any ordinal algorithm.
pub(super) fn play_each(judge: &mut Judge, layout: &Layout) -> Result<(), Halt> {
    rank_the_rest(
        judge,
        (1 << layout.jobs.len()) - 1,
        layout.followers(),
        0,
        0,
    )
}

/// Gives `rank` to each job that may have it, where `ranked` holds the better jobs.
fn rank_the_rest(
    judge: &mut Judge,
    all: Set,
    followers: Set,
    rank: usize,
    ranked: Set,
) -> Result<(), Halt> {
    for position in members(all & !ranked & (!followers | ranked << 1)) {
        let ranked = ranked | 1 << position;
        judge.give_rank(rank, position, ranked);
        if ranked == all {
            judge.play()?
        } else {
            rank_the_rest(judge, all, followers, rank + 1, ranked)?
        }
    }
    Ok(())
}

/// A partial order: for each job, all that are known to be better.
#[derive(Clone, Copy)]
struct Betters([u16; MAX_EXHAUSTIVE_JOBS]);

impl Betters {
    fn of(&self, job: usize) -> Set {
        self.0[job % MAX_EXHAUSTIVE_JOBS].into()
    }

    /// Adds that `best` is better than the other `pending` jobs, and so than all below them.
    #[inline]
    fn with_best(mut self, best: usize, pending: Set) -> Self {
        let (others, above) = (
            (pending & !(1 << best)) as u16,
            (self.of(best) | 1 << best) as u16,
        );
        for (job, betters) in self.0.iter_mut().enumerate() {
            *betters |= if (*betters | 1 << job) & others != 0 {
                above
            } else {
                0
            };
        }
        self
    }
}

/// Plays each *schedule* once, for an algorithm that uses the order only to start the best pending job.
///
/// Such a run depends on nothing but which job was best at each start. So one play stands for every
/// order with those winners, and the jobs that count can be any set that holds all of its members'
/// betters. The other schedules come from letting another job win one of the starts.
pub(super) fn play_each_schedule(judge: &mut Judge, layout: &Layout) -> Result<(), Halt> {
    let (count, followers) = (layout.jobs.len(), layout.followers());
    let mut given = Betters([0; MAX_EXHAUSTIVE_JOBS]);
    members(followers).for_each(|job| given.0[job] = given.0[job - 1] | 1 << (job - 1));
    // What is known of the order, and how many starts that already decides.
    let (mut to_play, mut sets) = (vec![(given, 0)], Vec::with_capacity(1 << count.min(8)));
    while let Some((mut known, decided)) = to_play.pop() {
        let mut order: [usize; MAX_EXHAUSTIVE_JOBS] = std::array::from_fn(|job| job);
        let order = &mut order[..count];
        order.sort_by_key(|&job| known.of(job).count_ones());
        judge.give_ranks(order.iter().copied());
        let (mut rewards, mut pending, mut arrived) = ([0.0; MAX_EXHAUSTIVE_JOBS], 0, 0);
        for (index, (rank, time, reward)) in judge.starts()?.enumerate() {
            while layout.jobs.get(arrived).is_some_and(|job| job.0 <= time) {
                (pending, arrived) = (pending | 1 << arrived, arrived + 1);
            }
            let job = order[rank];
            let rivals = pending & !(1 << job);
            if index >= decided && rivals != 0 {
                let unbeaten = members(rivals).filter(|&other| known.of(other) & pending == 0);
                to_play.extend(unbeaten.map(|other| (known.with_best(other, pending), index + 1)));
                known = known.with_best(job, pending);
            }
            (rewards[job], pending) = (reward, rivals);
        }
        sets.clear();
        sets.push((0, 0.0));
        for &job in &*order {
            for at in 0..sets.len() {
                let (set, earned): (Set, f64) = sets[at];
                if known.of(job) & !set == 0 {
                    sets.push((set | 1 << job, earned + rewards[job]));
                }
            }
        }
        for &(set, earned) in &sets[1..] {
            if judge.is_suspect(set, earned) && !judge.is_known_tie(set, order) {
                let is_in = |job: &usize| set >> job & 1 == 1;
                judge.settle_order(
                    order
                        .iter()
                        .copied()
                        .filter(is_in)
                        .chain(order.iter().copied().filter(|job| !is_in(job))),
                    set,
                )?;
            }
        }
    }
    Ok(())
}
