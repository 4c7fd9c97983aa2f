//! An enclosure of `opt`, where the exact search is too much work.

use super::preemptive::{self, to_schedule};
use super::tree::{earning_jobs, independent_groups};
use super::{Solution, guess};
use crate::model::{Beta, Instance};

/// The best schedule guessed, and an enclosure from its reward up to `opt*`.
pub(super) fn solve(instance: &Instance, beta: &Beta) -> Solution {
    let mut placements = Vec::new();
    for group in independent_groups(&earning_jobs(instance)) {
        let reward = |placed: &[_]| to_schedule(instance, placed).enclosed_reward(instance, beta);
        let mut best = Vec::new();
        for guessed in guess::schedules(group) {
            if reward(&best).is_surely_below(reward(&guessed)) {
                best = guessed;
            }
        }
        placements.extend(best);
    }
    let schedule = to_schedule(instance, &placements);
    let relaxed = preemptive::schedule(instance).reward(instance, beta);
    Solution {
        reward: schedule.reward(instance, beta).hull(&relaxed),
        schedule,
        is_optimal: false,
    }
}
