//! Checking truthfulness by monotonicity, on every ordered instance up to a size.
//!
//! With Myerson's payments, an ordinal algorithm is truthful in expectation exactly if no job's
//! *useful time* rises when it
//!
//! 1. swaps ranks with the next worse job,
//! 2. arrives one step later,
//! 3. is cut, or
//! 4. is padded, where only the time of its true length counts.
//!
//! Each condition compares two entries of a `table` of all the plays. `docs/incentives.md` has
//! the proof.

mod conditions;
mod size;
mod table;
mod witness;

pub use self::witness::{LieWitness, Payoff};

use self::table::Table;
use super::objective::{Objective, Size};
use super::{Against, Method, Options, Outcome, worst_case};
use crate::algorithms::Contender;
use crate::error::{Error, Result};
use crate::incentives::Lie;
use crate::model::{Beta, Lengths};
use crate::monitor::Monitor;
use crate::offline::Benchmark;

/// The tables' part of the progress. The rest is for the worst ratio.
const TABLES_SHARE: f64 = 0.9;

/// Which lies pay under an algorithm.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Lies {
    /// The worst ratio on the same instances, with their size and count. Reports, too, arrive
    /// before the horizon. After an early stop, `jobs` is the most that were fully checked.
    /// `counterexample` is also set if a lie pays that is ruled out.
    #[serde(flatten)]
    pub search: Outcome,
    /// Whether every comparison was decided. An algorithm that waits without end has only
    /// enclosures for times, and a gain within their width is missed.
    pub decided: bool,
    /// A witness with the fewest jobs for each lie that pays.
    #[serde(rename = "lies", serialize_with = "by_lie")]
    pub witnesses: Vec<LieWitness>,
    /// The lies that are proved to pay at no size.
    pub ruled_out: Vec<Lie>,
}

fn by_lie<S: serde::Serializer>(found: &[LieWitness], serializer: S) -> Result<S::Ok, S::Error> {
    let witness = |lie| found.iter().find(|witness| witness.lie == lie);
    serializer.collect_map(Lie::ALL.iter().map(|&lie| (lie, witness(lie))))
}

impl Lies {
    /// A case in which this lie pays, if there is one up to the size.
    pub fn witness(&self, lie: Lie) -> Option<&LieWitness> {
        self.witnesses.iter().find(|witness| witness.lie == lie)
    }
}

/// Searches for lies that pay under Myerson's payments. Of the options it takes `jobs` and `horizon`.
///
/// ```
/// use storybound::{Monitor, algorithms::BuiltIn, incentives::Lie, search};
/// let (eager, lengths) = (BuiltIn::Eager.into(), "1,2".parse()?);
/// let options = search::Options::default().with_jobs(2);
/// let found = search::lies(&eager, &lengths, &"1/2".parse()?, &options, &Monitor::default())?;
/// let cut = found.witness(Lie::Cut).unwrap();
/// assert!(cut.honest.utility.is_surely_below(&cut.lying.utility));
/// assert!(found.witness(Lie::Value).is_none());
/// # Ok::<(), storybound::Error>(())
/// ```
pub fn lies(
    algorithm: &Contender,
    lengths: &Lengths,
    beta: &Beta,
    options: &Options,
    monitor: &Monitor,
) -> Result<Lies> {
    check(options)?;
    let objective = Objective::new(algorithm, lengths, beta, options)?;
    let size = size::choose(&objective, options)?;
    let mut found = Findings::default();
    let all = size::instances(lengths, size);
    let share = |jobs| TABLES_SHARE * size::instances(lengths, Size { jobs, ..size }) / all;
    for jobs in 1..=size.jobs {
        let monitor = monitor.part(share(jobs - 1), share(jobs));
        match found.extend(&objective, Size { jobs, ..size }, &monitor) {
            Err(Error::Interrupted) if jobs > 1 => break,
            result => result?,
        }
    }
    found.witnesses.sort_by_key(|witness| witness.lie as u8);

    let is_complete = found.jobs == size.jobs;
    // After a stop, the ratio at the smaller size takes only a moment.
    let last_part = if is_complete {
        monitor.part(TABLES_SHARE, 1.0)
    } else {
        Monitor::default()
    };
    let same_size = Options::default()
        .with_jobs(found.jobs)
        .with_horizon(size.horizon);
    let mut search = worst_case(algorithm, lengths, beta, &same_size, &last_part)?;
    let ruled_out = Lie::ruled_out(algorithm, lengths, beta);
    search.instances = found.instances;
    search.complete &= is_complete;
    search.counterexample |= found.witnesses.iter().any(|it| ruled_out.contains(&it.lie));
    Ok(Lies {
        search,
        decided: !found.has_doubts,
        witnesses: found.witnesses,
        ruled_out,
    })
}

/// What the instances with at most `jobs` jobs have shown.
#[derive(Default)]
struct Findings {
    jobs: u64,
    instances: u64,
    has_doubts: bool,
    witnesses: Vec<LieWitness>,
}

impl Findings {
    /// Takes in the instances with exactly `size.jobs` jobs. An error leaves it as it was.
    fn extend(&mut self, objective: &Objective, size: Size, monitor: &Monitor) -> Result<()> {
        let table = Table::fill(objective, size, monitor)?;
        let mut judge = conditions::Judge::new(&table, objective.beta, monitor)?;
        let mut witnesses = Vec::new();
        for &lie in Lie::ALL {
            let is_known = self.witnesses.iter().any(|witness| witness.lie == lie);
            if !is_known && let Some(breach) = judge.first_breach(lie)? {
                witnesses.push(witness::with_values(&breach, objective, monitor)?);
            }
        }
        self.witnesses.extend(witnesses);
        self.has_doubts |= !judge.has_decided_all;
        self.instances += table.instances() as u64;
        self.jobs = size.jobs;
        Ok(())
    }
}

/// Refuses the options that only a search for the worst ratio has.
fn check(options: &Options) -> Result<()> {
    let is_against_opt = matches!(options.against, Against::Optimum(Benchmark::Opt));
    let (parameter, reason) = if options.method != Method::Exhaustive {
        ("`method`", "is always exhaustive")
    } else if options.spread.is_some() {
        ("`spread`", "covers all positive values")
    } else if options.shard.is_some() {
        (
            "`shard`",
            "compares instances with each other, so it is not split",
        )
    } else if !is_against_opt {
        ("`against`", "compares an algorithm only with itself")
    } else {
        return options.check();
    };
    let problem = format!("`lies` {reason}; leave this out, and size it by `jobs` and `horizon`");
    Err(Error::invalid(parameter, problem))
}
