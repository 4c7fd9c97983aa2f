//! The forests that a search begins with.

use itertools::{Itertools, iproduct};

use super::draft::{Branch, Draft};
use super::layer::Job;
use super::problem::Problem;
use crate::certificate::ForestCertificate;
use crate::certificate::forest::{End, Forest, Node, Release, Restart};
use crate::error::{Error, Result};
use crate::number::{Rational, fraction};

/// The renewal's forest is checked within about a second up to this length, and while the last
/// power of β has at most this many bits.
const LONGEST_RENEWAL: usize = 400;
const RENEWAL_BITS: u64 = 20_000;
/// Past these lengths, the first LP would be past its limit.
const LONGEST_TRAP: usize = 30;
const LONGEST_WITHIN_A_SPREAD: usize = 200;
/// The traps that are tried may have this sum of k³, which takes a few seconds.
const TRAP_CUBES: usize = 32_000;
const LEAST_TRAPS: usize = 2;
/// Up to this length, there is also a potential halfway between each step and the linear one.
const LONGEST_WITH_HALFWAY_POTENTIALS: usize = 4;
/// The values of the trap's two long jobs, where the short ones are worth 1. The first is nearer to
/// 1 at a smaller β.
const TRAP_VALUES: [(f64, f64); 6] = [
    (1.02, 2.0),
    (1.05, 1.6),
    (1.005, 3.0),
    (1.001, 3.0),
    (1.1, 2.0),
    (1.0002, 5.0),
];
/// The trap is built for at most this many of the lengths that do not divide k, the longest ones.
const TRAP_LENGTHS: usize = 3;
/// A backlog waits for its flood for this many long jobs…
const BACKLOG_JOBS: usize = 10;
/// …or until the flood is worth less than this share of the whole…
const NEGLIGIBLE_FLOOD: f64 = 1e-6;
/// …or until it has this many states.
const BACKLOG_SIZE: usize = 30_000;

fn single(length: usize, value: f64) -> Job {
    Job {
        length,
        value,
        endless: false,
    }
}

fn endless(length: usize, value: f64) -> Job {
    Job {
        endless: true,
        ..single(length, value)
    }
}

/// So many steps, with each of these jobs at its time.
fn branch(steps: usize, jobs: &[(usize, Job)]) -> Branch {
    let mut branch = vec![Vec::new(); steps];
    for &(time, job) in jobs {
        branch[time].push(job);
    }
    branch
}

fn check_length(k: usize, longest: usize) -> Result<()> {
    if k > longest {
        let problem = format!("forests of this kind are built only up to length {longest}");
        return Err(Error::limit("`lengths`", problem));
    }
    Ok(())
}

/// The drafts to try first, with the histories of `start` in the first of them.
pub(super) fn all(problem: &Problem, start: Option<&ForestCertificate>) -> Result<Vec<Draft>> {
    let mut seeds = match problem.question.spread {
        Some(_) => vec![backlog(problem)?],
        None => traps(problem)?,
    };
    if let Some(start) = start {
        let mut with_start = seeds[0].clone();
        with_start.add_histories(start, problem);
        seeds.insert(0, with_start);
    }
    Ok(seeds)
}

/// The renewal adversary as a forest, which proves exactly c(k): a lone long job, and a restart
/// after each gap that is shorter than k.
pub(super) fn renewal(problem: &Problem) -> Result<ForestCertificate> {
    let k = problem.question.lengths.longest();
    check_length(
        problem.k,
        LONGEST_RENEWAL.min((RENEWAL_BITS / problem.question.beta.bits()) as usize),
    )?;
    let mut nodes = vec![Node::default(); problem.k];
    let mut weight = problem.question.beta.complement() * fraction(1, k);
    for time in 1..problem.k {
        nodes[time].parent = Some(time - 1);
        let next_weight = &weight * problem.question.beta.exact();
        nodes[time - 1].restarts.push(Restart { forest: 0, weight });
        weight = next_weight;
    }
    nodes[0].jobs.push(Release {
        length: k,
        value: Rational::ONE,
        endless: false,
    });
    nodes[problem.k - 1].ends.push(End {
        weight: Rational::ONE,
        flood: None,
    });
    let potential = Some((0..k).map(Rational::from).collect());
    problem.claim(vec![Forest { potential, nodes }]).proving()
}

/// `[b ≥ j]` for each j, and last of all the linear one.
fn potentials(k: usize) -> Vec<Vec<Rational>> {
    let step = |j| (0..k).map(|busy| u8::from(busy >= j).into()).collect_vec();
    let linear = (0..k as u64)
        .map(|busy| fraction(busy, k as u64 - 1))
        .collect_vec();
    let mut potentials = (1..k).map(step).collect_vec();
    if k <= LONGEST_WITH_HALFWAY_POTENTIALS {
        let halfway = |(a, b): (Rational, &Rational)| (a + b) * fraction(1, 2);
        potentials.extend((1..k).map(|j| step(j).into_iter().zip(&linear).map(halfway).collect()));
    }
    potentials.push(linear);
    potentials
}

/// A lone long job in each forest. Together they keep an algorithm from being busier than `phase`.
fn lone_jobs(problem: &Problem) -> Draft {
    let k = problem.k;
    let mut draft = Draft::new(potentials(k));
    for origin in 0..draft.forest_count() {
        let last = draft.add(origin, &branch(k, &[(0, single(k, 1.0))]));
        draft.nodes[last].is_pinned = true;
    }
    draft
}

/// The lone jobs with each of several traps, the likeliest first. In a trap, a long job comes with endless short ones
/// that are nearly as good. A better long job follows, and the short ones cannot fill the time
/// between the two as often as c(k) requires.
fn traps(problem: &Problem) -> Result<Vec<Draft>> {
    let k = problem.k;
    check_length(k, LONGEST_TRAP)?;
    let lone_jobs = lone_jobs(problem);
    let linear = lone_jobs.forest_count() - 1;
    let lengths = problem.misfits().into_iter().rev().take(TRAP_LENGTHS);
    let trap = |((first, second), short): ((f64, f64), usize)| {
        let gap = k.next_multiple_of(short);
        let jobs = [
            (0, single(k, first)),
            (0, endless(short, 1.0)),
            (gap, single(k, second)),
        ];
        let mut draft = lone_jobs.clone();
        draft.add(linear, &branch(gap + k, &jobs));
        draft
    };
    // A trap's LP grows as k³.
    let affordable = (TRAP_CUBES / k.pow(3)).max(LEAST_TRAPS);
    Ok(iproduct!(TRAP_VALUES, lengths)
        .take(affordable)
        .map(trap)
        .collect())
}

/// For bounded values: endless long jobs of the least value, and at any step a flood of the
/// greatest. A second history has one long and one short job, which is the worst for greedy.
pub(super) fn backlog(problem: &Problem) -> Result<Draft> {
    let k = problem.k;
    check_length(k, LONGEST_WITHIN_A_SPREAD)?;
    let negligible = NEGLIGIBLE_FLOOD / problem.top_value.unwrap_or(1.0);
    let until_negligible = (negligible.ln() / problem.stay.ln().min(-f64::EPSILON)) as usize;
    let steps = until_negligible
        .clamp(1, BACKLOG_JOBS * k)
        .min(BACKLOG_SIZE / k);
    let mut draft = Draft::new(Vec::new());
    draft.add(0, &branch(steps, &[(0, endless(k, 1.0))]));
    let short = single(problem.question.lengths.shortest() as usize, 1.0);
    if short.length < k {
        draft.add(0, &branch(steps.min(k), &[(0, single(k, 1.0)), (0, short)]));
    }
    Ok(draft)
}
