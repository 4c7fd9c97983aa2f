//! The best ratio under any [`Rules`], on all their instances.
//!
//! The instances are all sequences of requests, with their prefixes. One whose optimum is 0 has no
//! ratio, and is left out. The game is solved at each horizon in turn, and each starts from the last.

mod adversary;
mod answers;
mod describe;
mod flow;
mod game;
mod hedge;
mod needs;
mod outcome;
mod precision;
mod progress;
mod replay;
mod row;
mod solution;
mod strategy;
mod survey;
mod tree;

use std::collections::BTreeSet;

use self::answers::Answers;
use self::game::Game;
pub use self::outcome::{Answer, Horizon, Outcome, Play};
use self::progress::Progress;
use self::replay::Replay;
use self::solution::{Proof, Solution};
use self::tree::{ROOT, Tree};
use crate::error::{Error, Result};
use crate::monitor::Monitor;
use crate::rules::{Rules, Scheduling, Stories};

/// Solves story scheduling under changed rules. The certificate names them.
pub fn solve_stories(stories: &Stories, monitor: &Monitor) -> Result<Outcome> {
    stories.check_size()?;
    let mut rules = Scheduling::new(stories, monitor)?;
    rules.skips_unwise_moves = true;
    let mut outcome = solve(&rules, monitor)?;
    outcome.certificate.stories = Some(stories.clone());
    if !outcome.certificate.verify_heeding(monitor)?.valid {
        return Err(Error::Refuted("the bound fails with all moves".into()));
    }
    Ok(outcome)
}

/// Solves the game of these rules. If the monitor stops it, the outcome is that of the last
/// horizon that was finished.
///
/// The solver asks the rules each question once. The checker asks once more those that the
/// certificates rest on, and an answer that has changed is an error.
pub fn solve<R: Rules>(rules: &R, monitor: &Monitor) -> Result<Outcome> {
    let mut answers = Answers::new(rules);
    let tree = Tree::new(&mut answers, monitor)?;
    let mut game = survey::survey(&mut answers, &tree, monitor)?;
    let replay = Replay::new(&answers, &tree);
    let prove = |game: &Game, adversary| Proof::new(&answers, &replay, game, adversary);

    let mut open = BTreeSet::from([ROOT]);
    let mut last: Option<Solution> = None;
    let mut by_horizon: Vec<Horizon> = Vec::new();
    for horizon in 0..=game.last_horizon {
        let progress = Progress::new(&game, horizon, by_horizon.last(), monitor);
        if progress.go_on().is_err() {
            break;
        }
        game.reach(horizon);
        if game.instances() == 0 {
            continue;
        }
        let solution = match Solution::new(&game, last.as_ref(), &mut open, prove, &progress) {
            // A stop may also reach the rules' own code, and come back as any error.
            Err(_) if monitor.is_stopped() => break,
            other => other?,
        };
        by_horizon.push(solution.summary(&game));
        last = Some(solution);
    }
    match last {
        Some(solution) => Ok(Outcome::new(&answers, &game, solution, by_horizon, monitor)),
        None if monitor.is_stopped() => Err(Error::Interrupted),
        None => Err(Error::invalid(
            "the game",
            "every sequence of requests has an optimum of 0, so none has a ratio",
        )),
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn leaving_out_unwise_moves_changes_no_ratio() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(0);
        for _ in 0..24 {
            let lengths = ["1,3", "2", "1,2"][random.random_range(0..3)]
                .parse()
                .unwrap();
            let values = vec![2.into(), 3.into()];
            let mut stories = Stories::new(lengths, "3/4".parse().unwrap(), values, 3);
            stories.jobs = Some(3);
            stories.arrivals = random.random_range(1..=2);
            stories.slots = random.random_range(1..=2);
            stories.lookahead = random.random_range(0..3) / 2;
            stories.cut = random.random();
            stories.patience = random.random_bool(0.5).then(|| random.random_range(0..3));
            let monitor = Monitor::default();
            let with_all = solve(&Scheduling::new(&stories, &monitor).unwrap(), &monitor).unwrap();
            let with_fewer = solve_stories(&stories, &monitor).unwrap();
            assert_eq!(
                with_all.deterministic, with_fewer.deterministic,
                "{stories}"
            );
            let difference = with_all.bound.approx() - with_fewer.bound.approx();
            assert!(difference.abs() < 1e-7, "{stories}");
        }
    }
}
