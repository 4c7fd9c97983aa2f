//! One node's step in floats: the algorithm's states and moves, and the ends with their benchmarks.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::problem::Problem;
use crate::offline::Benchmark;

/// A state holds its pending jobs as bits.
const MAX_JOBS: usize = u64::BITS as usize;
/// Each further job of one length may double the states. So the best job after this many gets an
/// endless twin, which makes it and all below it needless.
const TRACKED_PER_LENGTH: usize = 3;
/// A flood is worth as much as one of this many best jobs, since that is where the order changes.
const FLOODED_JOBS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Job {
    pub length: usize,
    pub value: f64,
    pub endless: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub busy: usize,
    /// A bit for each job that is pending, by its place in [`Layer::jobs`].
    pending: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Move {
    /// A state after the parent's step, and one after this step.
    pub from: usize,
    pub to: usize,
    pub started: Option<usize>,
    pub reward: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Flood {
    pub value: f64,
    /// The job whose value it has, if any.
    pub twin: Option<usize>,
}

pub(super) struct End {
    pub flood: Option<Flood>,
    /// What each state still earns.
    pub rests: Vec<f64>,
    pub benchmark: f64,
    /// The state through which `opt` passes.
    best_state: usize,
}

/// The most that a state can have earned, and the move that led to it.
#[derive(Clone, Copy, Default)]
struct Record {
    earned: f64,
    by: usize,
}

/// Where `opt*` stands.
#[derive(Clone, Default)]
struct Preemptive {
    earned: f64,
    /// For each job.
    units_left: Vec<usize>,
    /// The job that it ran in this step.
    served: Option<usize>,
}

#[derive(Default)]
pub(super) struct Layer {
    /// `β^t` for this step, and for the next.
    pub discount: f64,
    next_discount: f64,
    /// All that has arrived: the parent's jobs, this node's, and then any endless twins.
    pub jobs: Vec<Job>,
    /// The place of each job that got its endless twin here.
    pub twinned: Vec<usize>,
    /// The places of the jobs that may be needed.
    best_first: Vec<usize>,
    /// In the order of the states that they leave.
    pub moves: Vec<Move>,
    pub after: Vec<State>,
    pub ends: Vec<End>,
    records: Vec<Record>,
    preemptive: Preemptive,
}

impl Layer {
    /// Before time 0. Only a restart can find the machine busy.
    pub fn origin(problem: &Problem) -> Self {
        let busy_times = problem.question.spread.map_or(problem.k, |_| 1);
        let waiting = |busy| State { busy, pending: 0 };
        Self {
            next_discount: 1.0,
            after: (0..busy_times).map(waiting).collect(),
            records: vec![Record::default(); busy_times],
            ..Self::default()
        }
    }

    /// The layer of a child at which these jobs arrive, unless they are too many.
    pub fn next(&self, arrivals: &[Job], problem: &Problem) -> Option<Self> {
        let mut next = Self {
            discount: self.next_discount,
            next_discount: self.next_discount * problem.stay,
            jobs: [&self.jobs, arrivals].concat(),
            ..Self::default()
        };
        let new = self.jobs.len()..next.jobs.len();
        next.rank_jobs(self.best_first.iter().copied().chain(new).collect());
        if next.jobs.len() > MAX_JOBS {
            return None;
        }
        next.add_moves(self, problem);
        next.follow_preemptive(self, problem);
        next.ends = next
            .floods(problem)
            .map(|it| next.end(it, problem))
            .collect();
        Some(next)
    }

    /// The best value that has arrived, or 1 before any has.
    pub fn top_value(&self) -> f64 {
        self.best_first
            .first()
            .map_or(1.0, |&at| self.jobs[at].value)
    }

    fn rank_jobs(&mut self, mut places: Vec<usize>) {
        places.sort_by(|&a, &b| {
            let (a, b) = (self.jobs[a], self.jobs[b]);
            b.value.total_cmp(&a.value).then(b.endless.cmp(&a.endless))
        });
        for place in places {
            let job = self.jobs[place];
            let better = self.best_first.iter().map(|&at| self.jobs[at]);
            let mut rivals = better.filter(|better| better.length == job.length);
            let is_tracked = rivals.clone().count() < TRACKED_PER_LENGTH;
            if rivals.any(|rival| rival.endless) {
                continue;
            }
            if job.endless || is_tracked {
                self.best_first.push(place);
            } else {
                self.best_first.push(self.jobs.len());
                self.twinned.push(place);
                let endless = true;
                self.jobs.push(Job { endless, ..job });
            }
        }
    }

    fn add_moves(&mut self, parent: &Self, problem: &Problem) {
        let needed: u64 = self.best_first.iter().map(|place| 1 << place).sum();
        let arrived: u64 = (parent.jobs.len()..self.jobs.len()).map(|it| 1 << it).sum();
        let mut places = FxHashMap::default();
        for (from, before) in parent.after.iter().enumerate() {
            let pending = (before.pending | arrived) & needed;
            for started in self.choices(before.busy, pending) {
                let mut after = State {
                    busy: before.busy.saturating_sub(1),
                    pending,
                };
                let mut reward = 0.0;
                if let Some(place) = started {
                    let job = self.jobs[place];
                    after.busy = job.length - 1;
                    after.pending ^= u64::from(!job.endless) << place;
                    reward = job.value * self.discount * problem.share(job.length);
                }
                let to = *places.entry(after).or_insert(self.after.len());
                let record = Record {
                    earned: parent.records[from].earned + reward,
                    by: self.moves.len(),
                };
                if to == self.after.len() {
                    self.after.push(after);
                    self.records.push(record);
                } else if record.earned > self.records[to].earned {
                    self.records[to] = record;
                }
                self.moves.push(Move {
                    from,
                    to,
                    started,
                    reward,
                });
            }
        }
    }

    /// Idling, and on a free machine the best pending job of each length.
    fn choices(&self, busy: usize, pending: u64) -> Vec<Option<usize>> {
        let mut choices = vec![None];
        for &place in &self.best_first {
            let is_rival = |other: &usize| self.jobs[*other].length == self.jobs[place].length;
            if busy == 0 && pending >> place & 1 == 1 && !choices.iter().flatten().any(is_rival) {
                choices.push(Some(place));
            }
        }
        choices
    }

    fn follow_preemptive(&mut self, parent: &Self, problem: &Problem) {
        let mut course = parent.preemptive.clone();
        let arrivals = &self.jobs[parent.jobs.len()..];
        course
            .units_left
            .extend(arrivals.iter().map(|job| job.length));
        let mut best_first = self.best_first.iter().copied();
        course.served = best_first.find(|&place| course.units_left[place] > 0);
        if let Some(place) = course.served {
            course.earned += self.jobs[place].value * self.discount * problem.share(1);
            course.units_left[place] -= usize::from(!self.jobs[place].endless);
        }
        self.preemptive = course;
    }

    /// No flood, and each that is worth trying.
    fn floods(&self, problem: &Problem) -> impl Iterator<Item = Option<Flood>> + use<> {
        let above_endless = self
            .best_first
            .iter()
            .take_while(|&&at| !self.jobs[at].endless);
        let twins = above_endless.map(|&place| Flood {
            value: self.jobs[place].value,
            twin: Some(place),
        });
        let distinct = twins.dedup_by(|a, b| a.value == b.value);
        let mut floods = distinct.take(FLOODED_JOBS).collect_vec();
        if let Some(value) = problem.top_value.filter(|&top| top > self.top_value()) {
            floods.push(Flood { value, twin: None });
        }
        std::iter::once(None).chain(floods.into_iter().map(Some))
    }

    fn end(&self, flood: Option<Flood>, problem: &Problem) -> End {
        let mut end = End {
            flood,
            rests: vec![0.0; self.after.len()],
            benchmark: 0.0,
            best_state: 0,
        };
        for (state, rest) in end.rests.iter_mut().enumerate() {
            self.run_rest(Some(state), flood, problem, |_, earned| *rest += earned);
            let total = self.records[state].earned + *rest;
            if total > end.benchmark {
                (end.benchmark, end.best_state) = (total, state);
            }
        }
        if problem.question.benchmark == Benchmark::Preemptive {
            end.benchmark = self.preemptive.earned;
            self.run_rest(None, flood, problem, |_, earned| end.benchmark += earned);
        }
        end
    }

    /// Runs best first what a state has left, or with `None` what `opt*` has. Tells `credit` what
    /// each job earns. A flood's earnings go to its twin.
    pub fn run_rest(
        &self,
        state: Option<usize>,
        flood: Option<Flood>,
        problem: &Problem,
        mut credit: impl FnMut(Option<usize>, f64),
    ) {
        let state = state.map(|state| self.after[state]);
        let mut discount = self.next_discount * problem.discount(state.map_or(0, |it| it.busy));
        for &place in &self.best_first {
            let job = self.jobs[place];
            if flood.is_some_and(|flood| flood.value >= job.value) {
                break;
            }
            if job.endless {
                return credit(Some(place), job.value * discount);
            }
            let units = match state {
                Some(state) => job.length * (state.pending >> place & 1) as usize,
                None => self.preemptive.units_left[place],
            };
            credit(Some(place), job.value * discount * problem.share(units));
            discount *= problem.discount(units);
        }
        if let Some(flood) = flood {
            credit(flood.twin, flood.value * discount);
        }
    }
}

/// Tells `credit` what each job earns in the benchmark of an end. `path` goes up from its node.
pub(super) fn run_benchmark<'a>(
    path: impl Iterator<Item = &'a Layer>,
    end: &End,
    problem: &Problem,
    mut credit: impl FnMut(Option<usize>, f64),
) {
    let mut state = (problem.question.benchmark == Benchmark::Opt).then_some(end.best_state);
    for (height, layer) in path.enumerate() {
        if height == 0 {
            layer.run_rest(state, end.flood, problem, &mut credit);
        }
        if let Some(at) = state {
            let made = layer.moves[layer.records[at].by];
            credit(made.started, made.reward);
            state = Some(made.from);
        } else if let Some(place) = layer.preemptive.served {
            let earned = layer.jobs[place].value * layer.discount * problem.share(1);
            credit(Some(place), earned);
        }
    }
}
