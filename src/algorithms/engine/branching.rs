//! Playing every outcome of the coins at once.

use super::branch::{Branch, State, merge};
use super::coins::Coins;
use super::referee::{NEVER, Referee, Ruling};
use super::{Action, Fault, JobSet, KnownJob, Lineup, Mass, Outcome, Patience, Turn, View};
use crate::algorithms::Algorithm;
use crate::error::Error;

/// Branches alive, summed over the moments at which any of them has a turn. Each is visited at
/// each such moment, so this many take a minute or so.
const MAX_BRANCH_VISITS: usize = 2_000_000_000;
/// Starts over all branches. This many fill a few gigabytes.
const MAX_STARTS: usize = 50_000_000;
/// Room for the branches of a typical play in a search, so that their list need not grow.
const USUAL_BRANCHES: usize = 8;

/// Steps through time, and gives a turn to each branch whose machine is free.
#[inline(never)]
pub(super) fn play<A: Algorithm, M: Mass>(
    algorithm: &A,
    lineup: &Lineup,
    patience: Option<Patience>,
    outcome: &mut Outcome<M>,
) -> Result<(), Fault> {
    outcome.clear();
    let mut branching = Branching::new(algorithm, Referee::new(lineup, patience), outcome);
    let mut visits = 0;
    let mut time = branching.referee.next_arrival;
    while time != NEVER {
        branching.play_moment(time)?;
        visits += branching.branches.len();
        if visits > MAX_BRANCH_VISITS || branching.outcome.starts.len() > MAX_STARTS {
            return Err(too_many_outcomes());
        }
        time = branching.next_moment();
    }
    Ok(())
}

struct Branching<'a, A: Algorithm, M> {
    algorithm: &'a A,
    plan: A::Plan,
    referee: Referee<'a>,
    coins: Coins,
    branches: Vec<Branch<A::Memory, M>>,
    /// The jobs that have arrived, less some that every branch is done with.
    live: JobSet,
    /// The jobs that some branch took at this moment, if they are costly to keep in a set.
    just_taken: Vec<KnownJob>,
    outcome: &'a mut Outcome<M>,
}

impl<'a, A: Algorithm, M: Mass> Branching<'a, A, M> {
    #[inline]
    fn new(algorithm: &'a A, referee: Referee<'a>, outcome: &'a mut Outcome<M>) -> Self {
        let state = State {
            next_turn: referee.next_arrival,
            gone: JobSet::EMPTY,
            memory: A::Memory::default(),
        };
        let mut branches = Vec::with_capacity(USUAL_BRANCHES);
        branches.push(Branch {
            state,
            mass: M::CERTAIN,
        });
        Self {
            algorithm,
            plan: A::Plan::default(),
            referee,
            coins: Coins::default(),
            branches,
            live: JobSet::EMPTY,
            just_taken: Vec::new(),
            outcome,
        }
    }

    #[inline]
    fn next_moment(&self) -> u64 {
        let turns = self.branches.iter().map(|branch| branch.state.next_turn);
        turns.min().unwrap_or(NEVER)
    }

    #[inline]
    fn play_moment(&mut self, time: u64) -> Result<(), Fault> {
        let view = self.referee.admit(time, &mut self.live);
        self.algorithm.observe(&mut self.plan, &view);
        let count_before = self.branches.len();
        for index in 0..count_before {
            let state = &mut self.branches[index].state;
            if state.next_turn != time {
                continue;
            }
            if self.live.exceeds(&state.gone) {
                self.play_turn(index, view)?;
            } else {
                state.next_turn = self.referee.next_arrival;
            }
        }
        if self.branches.len() > count_before {
            self.outcome.tossed_coins = true;
            merge(&mut self.branches);
        }
        if !self.just_taken.is_empty() {
            self.forget_finished_jobs();
        }
        Ok(())
    }

    /// Plays a branch's turn once for each way that its coins can fall. The last way goes on in
    /// the branch itself, and each other way in a new one.
    #[inline]
    fn play_turn(&mut self, index: usize, view: View<'a>) -> Result<(), Fault> {
        let mut dealt = M::IMPOSSIBLE;
        loop {
            let state = &self.branches[index].state;
            let mut memory = state.memory.clone();
            let mut turn = Turn {
                view,
                live: &self.live,
                gone: &state.gone,
                coins: &mut self.coins,
                discarded: &mut self.outcome.discarded,
            };
            let action = self.algorithm.decide(&self.plan, &mut memory, &mut turn);
            if let Some(misuse) = self.coins.misuse {
                return Err(Fault::illegal(view.time, misuse));
            }
            let successor = self.split(index, memory, &mut dealt)?;
            self.carry_out(successor, action, view)?;
            if successor == index {
                return Ok(());
            }
        }
    }

    /// Weighs the way that the coins just fell, and returns the branch that goes on with it.
    /// `dealt` sums the ways of this turn.
    #[inline]
    fn split(&mut self, index: usize, memory: A::Memory, dealt: &mut M) -> Result<usize, Fault> {
        let Branch { state, mass } = &mut self.branches[index];
        if !self.coins.were_tossed() && !self.coins.is_replaying() {
            state.memory = memory;
            return Ok(index);
        }
        let share = self.coins.weigh(mass).ok_or(Fault::Indivisible)?;
        dealt.absorb(&share);
        if !self.coins.next_replay() {
            if dealt != mass {
                return Err(Fault::other_coins(state.next_turn));
            }
            state.memory = memory;
            *mass = share;
            return Ok(index);
        }
        let state = State {
            next_turn: state.next_turn,
            gone: state.gone.clone(),
            memory,
        };
        self.branches.push(Branch { state, mass: share });
        if self.branches.len() > self.outcome.most_ways {
            return Err(too_many_outcomes());
        }
        Ok(self.branches.len() - 1)
    }

    #[inline]
    fn carry_out(&mut self, index: usize, action: Action, view: View<'a>) -> Result<(), Fault> {
        let Branch { state, mass } = &mut self.branches[index];
        let take = |job: KnownJob| {
            let was_pending = self.live.contains(job) && !state.gone.contains(job);
            state.gone.insert(job);
            if !JobSet::is_cheap(job) {
                self.just_taken.push(job);
            }
            was_pending
        };
        let ruling = self
            .referee
            .apply(view.time, action, mass, self.outcome, take)?;
        state.next_turn = match ruling {
            Ruling::NextTurn(next) => next,
            Ruling::CutOff(at) => {
                let pending = self.live.without(&state.gone, &view);
                self.outcome.cut_off(pending, at, mass);
                NEVER
            }
        };
        Ok(())
    }

    /// Forgetting what every branch is done with keeps `gone` small on a large instance.
    fn forget_finished_jobs(&mut self) {
        for job in self.just_taken.drain(..) {
            let is_done = |branch: &Branch<_, _>| branch.state.gone.contains(job);
            if self.branches.iter().all(is_done) {
                self.live.remove(job);
                for branch in &mut self.branches {
                    branch.state.gone.remove(job);
                }
            }
        }
    }
}

#[cold]
fn too_many_outcomes() -> Fault {
    let problem = "its coins have more outcomes than the limit allows; \
                   use fewer or shorter jobs, or fewer that interrupt one another";
    Error::limit("the algorithm", problem).into()
}
