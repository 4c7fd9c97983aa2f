//! The text of `run` and `search`.

use std::fmt;

use itertools::Itertools;

use super::columns::{counted, row, write_columns};
use super::gantt::write_gantt;
use super::payments::write_payments;
use crate::error::printable;
use crate::model::Instance;
use crate::number::{Brief, Number, Rational, Rounding};
use crate::search::Method;
use crate::{run, search};

/// A job's value is shown exactly if that takes at most half a narrow terminal's line.
const MAX_EXACT_LENGTH: usize = 40;

const VALUE_DIGITS: usize = 9;
/// Enough to see whether the worst ratio is still falling.
const BY_JOBS_DIGITS: usize = 6;

pub(super) fn shown_value(value: &Rational) -> String {
    Brief::new(value, MAX_EXACT_LENGTH, VALUE_DIGITS, Rounding::Nearest).to_string()
}

impl fmt::Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = vec![row!["job", "arrival", "length", "value"]];
        for (position, job) in self.jobs().iter().enumerate() {
            let label = self.label(position);
            let value = shown_value(job.value());
            rows.push(row![label, job.arrival(), job.length(), value]);
        }
        write_columns(f, rows)
    }
}

impl run::Outcome {
    /// The table of rewards: the optima, then each algorithm and its sampled run.
    fn reward_rows(&self) -> Vec<Vec<String>> {
        let mut rows = vec![
            row!["", "reward", "ratio to opt"],
            row!["opt", self.opt],
            row!["opt*", self.preemptive],
        ];
        for algorithm in &self.algorithms {
            let name = printable(&algorithm.name);
            rows.push(row![name, algorithm.reward, algorithm.ratio]);
            if let Some(sample) = &algorithm.sample {
                rows.push(row![format!("{name}, one run"), sample.reward]);
            }
        }
        rows
    }

    /// Why the rewards print as next to nothing, if that is because the jobs arrive late.
    fn underflow_hint(&self) -> Option<String> {
        let underflows = self.opt.exact().is_none() && self.opt.lower() < f64::MIN_POSITIVE;
        if !underflows {
            return None;
        }
        let first_arrival = match self.instance.as_ref().map(Instance::origin) {
            Some(0) => return None,
            Some(origin) => origin.to_string(),
            None => "its time".into(),
        };
        Some(format!(
            "The rewards are too small for a float, because they are discounted from time 0. \
             The ratios still hold.\n\
             To count from the first arrival, subtract {first_arrival} from every arrival."
        ))
    }
}

impl fmt::Display for run::Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let jobs = counted(self.jobs as u64, "job");
        writeln!(
            f,
            "{jobs} at k = {}, β = {}; a value is for each step",
            self.k, self.beta
        )?;
        write_columns(f, self.reward_rows())?;
        if let Some(hint) = self.underflow_hint() {
            writeln!(f, "{hint}")?;
        }
        if !self.opt_is_optimal {
            writeln!(
                f,
                "The exact search for opt was past its work limit, \
                 so opt is enclosed by the best schedule found and a proved bound."
            )?;
        }
        for reason in &self.skipped {
            writeln!(f, "Left out: {reason}")?;
        }
        match &self.instance {
            Some(instance) => write_gantt(f, instance, self.lanes())?,
            None => writeln!(
                f,
                "The schedules are left out for their size; --schedules keeps them."
            )?,
        }
        for algorithm in &self.algorithms {
            if let Some(pricing) = &algorithm.pricing {
                write_payments(f, &algorithm.name, pricing)?;
            }
        }
        Ok(())
    }
}

impl search::Outcome {
    /// The method, and the instances that it chose from.
    fn scope(&self) -> String {
        let method = format!("{:?}", self.method).to_lowercase();
        match (self.jobs, self.horizon) {
            (Some(jobs), Some(horizon)) => {
                let jobs = counted(jobs, "job");
                format!("{method}, at most {jobs} arriving before time {horizon}")
            }
            _ => format!("{method}, the adversary from the proofs"),
        }
    }

    /// What `ratio` is, in words.
    fn standing(&self) -> String {
        if !self.complete {
            "INCOMPLETE: stopped early, so only the worst found".into()
        } else if let Some(shard) = self.shard {
            format!(
                "the infimum over shard {}/{} alone",
                shard.index, shard.count
            )
        } else if self.exhaustive {
            let values = self.spread.as_ref().map_or("real", |_| "these");
            format!("the infimum at this size, over all {values} values")
        } else if self.reads_values && self.method == Method::Local {
            "only the worst found, as the algorithm reads values".into()
        } else {
            "only the worst found".into()
        }
    }

    /// The worst ratio for each number of jobs, as `1: 0.5, 2: 0.25`.
    fn ratios_by_jobs(&self) -> Option<String> {
        let shown = |(ratio, jobs): (&Option<Number>, u64)| match ratio {
            Some(ratio) => format!("{jobs}: {}", ratio.rounded(BY_JOBS_DIGITS)),
            None => format!("{jobs}: none"),
        };
        Some(self.by_jobs.as_ref()?.iter().zip(1..).map(shown).join(", "))
    }

    /// The signs that a larger search would find a lower ratio.
    fn doubts(&self) -> Vec<&'static str> {
        let mut doubts = Vec::new();
        let guarantee = self.guarantee.as_ref();
        if guarantee.is_some_and(|claim| !claim.ratio.is_surely_below(&self.ratio)) {
            return doubts;
        }
        match self.by_jobs.as_deref() {
            Some([_]) => doubts.push("With one job, nothing is ever blocked; raise --jobs."),
            Some([.., Some(fewer), Some(all)]) if all.is_surely_below(fewer) => {
                doubts.push("The ratio still fell with the last job, so more jobs may lower it.");
            }
            _ => {}
        }
        if self
            .horizon
            .is_some_and(|time| time < self.lengths.longest())
        {
            doubts.push("The horizon is shorter than a long job, so a longer one may find worse.");
        }
        doubts
    }
}

impl fmt::Display for search::Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = self.spread.as_ref().map_or(String::new(), |spread| {
            format!(", values from 1 to {spread}")
        });
        writeln!(
            f,
            "{} against {}, lengths {}, β = {}{values}",
            printable(&self.algorithm),
            printable(&self.against),
            self.lengths,
            self.beta
        )?;
        let guarantee = match &self.guarantee {
            Some(claim) => format!("{}: {}", claim.ratio, claim.source),
            None => "none known".into(),
        };
        let mut facts = vec![
            row!["ratio", self.ratio],
            row!["guarantee", guarantee],
            row!["search", format!("{}: {}", self.scope(), self.standing())],
            row!["instances", self.instances],
        ];
        facts.extend(self.ratios_by_jobs().map(|ratios| row!["by jobs", ratios]));
        write_columns(f, facts)?;
        for doubt in self.doubts() {
            writeln!(f, "{doubt}")?;
        }
        if self.counterexample {
            writeln!(f, "COUNTEREXAMPLE: the ratio is below the guarantee.")?;
        }
        writeln!(f, "\nWitness, with ratio {}", self.witness_ratio)?;
        write!(f, "{}", self.witness)?;
        write_gantt(f, &self.witness, self.replay.lanes())
    }
}
