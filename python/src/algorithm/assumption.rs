//! What the user is told about an algorithm in Python.

use std::fmt;

use pyo3::exceptions::PyValueError;
use storybound::{Error, Instance};

use super::adapter::{Adapter, Tally};
use crate::call::raised;

/// An instance is written out in a warning if its jobs take up to this many characters.
const SHOWN_CHARACTERS: usize = 100;

/// What a result assumes of an algorithm, and how that was checked.
#[derive(serde::Serialize)]
pub struct Assumption {
    algorithm: String,
    assumed: String,
    shortcuts: bool,
    plain_plays: u64,
    plain_calls: u64,
}

impl Assumption {
    pub(super) fn new(adapter: &Adapter, shortcuts: bool, checks: Tally) -> Self {
        let mut assumed = String::from(if shortcuts {
            "each move follows from the turn, its coins and the algorithm's own attributes"
        } else {
            "each play follows from its turns and their coins"
        });
        if adapter.is_copied {
            assumed += ", and a copy of the object acts as it does";
        }
        Self {
            algorithm: adapter.name.clone(),
            assumed,
            shortcuts,
            plain_plays: checks.plays,
            plain_calls: checks.calls,
        }
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.algorithm.escape_debug();
        let manner = if self.shortcuts {
            "Moves were remembered and outcomes merged"
        } else {
            "Each way of the coins was played afresh"
        };
        writeln!(f, "Assumed of {name}: {}.", self.assumed)?;
        writeln!(
            f,
            "{manner}; {} plain replays, with {} calls, made the same moves.",
            self.plain_plays, self.plain_calls
        )
    }
}

pub fn unrepeatable(name: &str) -> Error {
    raised(PyValueError::new_err(format!(
        "{name} does not repeat its moves when an instance is played again, so it has randomness \
         of its own or a memory that outlives a play; toss coins only with turn.chance or \
         turn.choice, and keep any memory in the attributes of a class"
    )))
}

/// Plain plays reach the limit on ways only where there is an obstacle to merging them.
pub fn with_advice(mut error: Error, obstacle: Option<&str>) -> Error {
    if let (Error::Limit { problem, .. }, Some(obstacle)) = (&mut error, obstacle) {
        *problem += &format!(
            ". They cannot be merged, since {obstacle}; keep any memory in attributes, as \
             numbers, strings, jobs, lists and dicts, or use fewer jobs"
        );
    }
    error
}

pub fn tie_warning(name: &str, instance: &Instance) -> String {
    let jobs = instance.jobs().iter();
    let jobs = jobs.map(|job| format!("({}, {}, {})", job.arrival(), job.length(), job.value()));
    let jobs = jobs.collect::<Vec<_>>().join(", ");
    let example = if jobs.len() <= SHOWN_CHARACTERS {
        format!(", as on [{jobs}]")
    } else {
        String::new()
    };
    format!(
        "{name} compares two jobs whose values tie. Values are never equal, since a tie goes to \
         the earlier job, and that changes a move{example}. To break ties yourself, compare \
         job.value.exact()"
    )
}
