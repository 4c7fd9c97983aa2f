//! One round of the search: new branches, tuned values, and fewer light nodes.

use itertools::Itertools;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::branches::Nursery;
use super::draft::{Branch, Draft};
use super::layer::Layer;
use super::price::Trial;
use super::problem::Problem;
use super::solved::{Solved, size};
use super::tune;

/// New branches may add this share to the LP, and this much more.
const ROOM_SHARE: f64 = 0.3;
const LEAST_ROOM: usize = 500;
/// The branches drawn for each unit of room, over k², which is about how their size grows.
const DRAWS_PER_ROOM: usize = 6;
const LEAST_DRAWS: usize = 24;
/// Every branch gets a short trial, and one in so many of them a longer one.
const FIRST_ITERATIONS: usize = 40;
const ONE_IN: usize = 4;
const MORE_ITERATIONS: usize = 160;
/// A branch is not tried if one of its nodes would have more states than this many times k.
const MAX_STATES_PER_STEP: usize = 60;
/// A node without weight stays for this many rounds, since the algorithm that has learnt to meet it
/// would otherwise forget that at once. Meanwhile it counts as this share of its parent.
const IDLE_ROUNDS: usize = 2;
const IDLE_SHARE: f64 = 0.1;

pub(super) struct Round<'a> {
    pub solved: &'a Solved,
    pub problem: &'a Problem<'a>,
    /// How large an LP the nodes that stay may make.
    pub capacity: usize,
    pub seed: u64,
    pub tunes_values: bool,
}

struct Candidate {
    below: usize,
    branch: Branch,
    /// What it would add to the LP.
    size: usize,
    trial: Trial,
    /// By how much the algorithm falls short on it.
    shortfall: f64,
}

impl Round<'_> {
    /// The next draft, and the work of pricing its branches.
    pub fn next_draft(&self) -> (Draft, usize) {
        let mut draft = self.solved.draft.clone();
        if self.tunes_values {
            tune::choose_steps(&mut draft, self.solved, self.problem);
        }
        let mut wanted = self.survivors(&mut draft);
        let room = (self.solved.size() as f64 * ROOM_SHARE) as usize + LEAST_ROOM;
        let (candidates, work) = self.priced_candidates(room);
        // Branches below one node tend to catch the same mistake, so only the best is taken.
        let mut used = 0;
        for candidate in candidates.iter().unique_by(|it| it.below) {
            if used >= room {
                break;
            }
            used += candidate.size;
            let last = draft.add(candidate.below, &candidate.branch);
            wanted.resize(draft.nodes.len(), false);
            wanted[last] = true;
        }
        draft.retain(wanted);
        if self.tunes_values {
            tune::take_steps(&mut draft, self.problem);
        }
        (draft, work)
    }

    /// Marks the most important nodes that fit, and counts the rounds of those without weight.
    fn survivors(&self, draft: &mut Draft) -> Vec<bool> {
        let importance = &self.solved.importance;
        let mut merits = importance.clone();
        for (index, node) in draft.nodes.iter_mut().enumerate() {
            let is_idle = importance[index] == 0.0;
            node.idle_rounds = if is_idle { node.idle_rounds + 1 } else { 0 };
            if let Some(parent) = node
                .parent
                .filter(|_| is_idle && node.idle_rounds <= IDLE_ROUNDS)
            {
                let faded = importance[parent] * IDLE_SHARE.powi(node.idle_rounds as i32);
                merits[index] = if importance[parent] > 0.0 {
                    faded
                } else {
                    merits[parent]
                };
            }
        }
        let mut wanted = draft.nodes.iter().map(|node| node.is_pinned).collect_vec();
        let mut used = 0;
        for index in (0..merits.len()).sorted_by(|&a, &b| merits[b].total_cmp(&merits[a])) {
            used += size(&self.solved.layers[index], draft);
            wanted[index] |= used <= self.capacity && merits[index] > 0.0;
        }
        wanted
    }

    /// Branches with the most promising first, and the work that they took.
    fn priced_candidates(&self, room: usize) -> (Vec<Candidate>, usize) {
        let Some(nursery) = Nursery::new(self.solved, self.problem) else {
            return (Vec::new(), 0);
        };
        let potentials = self.solved.draft.float_potentials();
        let draws = (room * DRAWS_PER_ROOM / self.problem.k.pow(2)).max(LEAST_DRAWS);
        // Each draw has a stream of its own, so that no thread's timing changes it.
        let drawn = (0..draws as u64).into_par_iter().filter_map(|stream| {
            let mut random = ChaCha8Rng::seed_from_u64(self.seed);
            random.set_stream(stream);
            let (below, branch) = nursery.draw(&mut random);
            self.candidate(below, branch, &potentials)
        });
        let mut candidates: Vec<Candidate> = drawn.collect();
        candidates.sort_by(|a, b| b.shortfall.total_cmp(&a.shortfall));
        let finalists = candidates.len().div_ceil(ONE_IN);
        let play_on = |it: &mut Candidate| it.shortfall = it.trial.play(MORE_ITERATIONS);
        candidates[..finalists].par_iter_mut().for_each(play_on);
        let work = candidates.iter().map(|it| it.trial.work()).sum();

        candidates.truncate(finalists);
        candidates.sort_by(|a, b| self.promise(b).total_cmp(&self.promise(a)));
        (candidates, work)
    }

    /// `None` if the branch has too many jobs or states, or values that floats cannot hold.
    fn candidate(
        &self,
        below: usize,
        branch: Branch,
        potentials: &[Vec<f64>],
    ) -> Option<Candidate> {
        let Self {
            solved, problem, ..
        } = self;
        let mut layers: Vec<Layer> = Vec::new();
        for jobs in &branch {
            let layer = layers
                .last()
                .unwrap_or(&solved.layers[below])
                .next(jobs, problem)?;
            if layer.after.len() > MAX_STATES_PER_STEP * problem.k {
                return None;
            }
            layers.push(layer);
        }
        let mut trial = Trial::new(solved, potentials, below, &layers, problem);
        let shortfall = trial.play(FIRST_ITERATIONS);
        shortfall.is_finite().then(|| Candidate {
            size: layers.iter().map(|it| size(it, &solved.draft)).sum(),
            below,
            branch,
            trial,
            shortfall,
        })
    }

    /// What a branch may gain for its size. Of those that gain nothing, the nearest come first.
    fn promise(&self, candidate: &Candidate) -> f64 {
        if candidate.shortfall <= 0.0 {
            return candidate.shortfall;
        }
        candidate.shortfall * self.solved.importance[candidate.below].sqrt() / candidate.size as f64
    }
}
