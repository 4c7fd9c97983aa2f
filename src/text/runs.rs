//! The text of `run` and `search`.

use std::fmt;

use super::columns::{counted, row, write_columns};
use super::gantt::write_gantt;
use crate::error::printable;
use crate::model::Instance;
use crate::number::{Number, plain};
use crate::search::Method;
use crate::{run, search};

impl fmt::Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.jobs().iter().enumerate().map(|(position, job)| {
            let exact = plain(job.value());
            let value = if exact.len() <= 40 {
                exact
            } else {
                format!("≈{}", Number::from(job.value().clone()).rounded(9))
            };
            row![self.label(position), job.arrival(), job.length(), value]
        });
        write_columns(
            f,
            [row!["job", "arrival", "length", "value"]]
                .into_iter()
                .chain(rows),
        )
    }
}

impl fmt::Display for run::Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{} at k = {}, β = {}",
            counted(self.jobs as u64, "job"),
            self.k,
            self.beta
        )?;
        let optima = [
            row!["", "reward", "ratio to opt"],
            row!["opt", self.opt],
            row!["opt*", self.preemptive],
        ];
        let algorithms = self.algorithms.iter().flat_map(|algorithm| {
            let name = printable(&algorithm.name);
            let sample = algorithm
                .sample
                .as_ref()
                .map(|sample| row![format!("{name}, one run"), sample.reward]);
            [row![name, algorithm.reward, algorithm.ratio]]
                .into_iter()
                .chain(sample)
        });
        write_columns(f, optima.into_iter().chain(algorithms))?;
        if !self.opt_is_optimal {
            writeln!(
                f,
                "The search for opt was past its work limit, so opt is enclosed by the best schedule found and opt*."
            )?;
        }
        self.skipped
            .iter()
            .try_for_each(|reason| writeln!(f, "Left out: {reason}"))?;
        match &self.instance {
            Some(instance) => write_gantt(f, instance, self.lanes()),
            None => writeln!(
                f,
                "The schedules are left out for their size; --schedules keeps them."
            ),
        }
    }
}

impl search::Outcome {
    /// What `ratio` is, in words.
    fn standing(&self) -> String {
        let size = match (self.jobs, self.horizon) {
            (Some(jobs), Some(horizon)) => format!(
                "at most {} arriving before time {horizon}",
                counted(jobs, "job")
            ),
            _ => "the adversary from the proofs".into(),
        };
        let method = format!("{:?}", self.method).to_lowercase();
        let claim = match self.shard {
            _ if !self.complete => "INCOMPLETE: stopped early, so only the worst found".into(),
            Some(shard) => format!(
                "the infimum over shard {}/{} alone",
                shard.index, shard.count
            ),
            None if self.exhaustive => "the infimum over all real values".into(),
            None if self.reads_values && self.method == Method::Local => {
                "only the worst found, as the algorithm reads values".into()
            }
            None => "only the worst found".to_string(),
        };
        format!("{method}, {size}: {claim}")
    }
}

impl fmt::Display for search::Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{} against {}, lengths {}, β = {}",
            printable(&self.algorithm),
            printable(&self.against),
            self.lengths,
            self.beta
        )?;
        let guarantee = self
            .guarantee
            .as_ref()
            .map_or("none known".into(), |claim| {
                format!("{}: {}", claim.ratio, claim.source)
            });
        let facts = [
            row!["ratio", self.ratio],
            row!["guarantee", guarantee],
            row!["search", self.standing()],
            row!["instances", self.instances],
        ];
        write_columns(f, facts)?;
        if self.counterexample {
            writeln!(f, "COUNTEREXAMPLE: the ratio is below the guarantee.")?;
        }
        writeln!(f, "\nWitness, with ratio {}", self.witness_ratio)?;
        write!(f, "{}", self.witness)?;
        write_gantt(f, &self.witness, self.replay.lanes())
    }
}
