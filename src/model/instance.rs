//! Jobs, and the instances made of them.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::MAX_LENGTH;
use crate::error::{Error, Result, printable};
use crate::number::{Rational, to_float, whole_number};

/// Far past any use, and low enough that no schedule's times come near overflowing.
pub(crate) const MAX_ARRIVAL: u64 = 10_000_000_000_000;
/// The most jobs in an instance, since running one of this size already takes gigabytes.
pub(crate) const MAX_JOBS: usize = 5_000_000;

/// A story: it arrives, runs without a break, and earns its value at each step that is watched.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Job {
    arrival: u64,
    length: u64,
    value: Rational,
    name: Option<Box<str>>,
    /// Where a file had the job, for error messages.
    line: Option<u32>,
}

impl Job {
    /// Refuses a zero length, a negative value and sizes past the limits.
    pub fn new(arrival: u64, length: u64, value: impl Into<Rational>) -> Result<Self> {
        let value = value.into();
        // `whole_number` words the error. It works on fractions, so good jobs go without it.
        if arrival > MAX_ARRIVAL || !(1..=MAX_LENGTH).contains(&length) {
            whole_number(&arrival.into(), 0, MAX_ARRIVAL)
                .map_err(|error| error.within("arrival"))?;
            whole_number(&length.into(), 1, MAX_LENGTH).map_err(|error| error.within("length"))?;
        }
        if value < Rational::ZERO {
            return Err(Error::invalid(
                "value",
                "a value cannot be negative; give 0 or more",
            ));
        }
        Ok(Self {
            arrival,
            length,
            value,
            name: None,
            line: None,
        })
    }

    /// The same job under a name.
    #[must_use]
    pub fn named(self, name: &str) -> Self {
        Self {
            name: (!name.is_empty()).then(|| name.into()),
            ..self
        }
    }

    pub(crate) fn on_line(self, line: usize) -> Self {
        Self {
            line: u32::try_from(line).ok(),
            ..self
        }
    }

    /// The first time at which the job can start.
    pub fn arrival(&self) -> u64 {
        self.arrival
    }

    /// The number of steps that it runs.
    pub fn length(&self) -> u64 {
        self.length
    }

    /// What each watched step earns.
    pub fn value(&self) -> &Rational {
        &self.value
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }
}

/// A list of jobs, at least one of them of positive value.
///
/// ```
/// use storybound::{Instance, Job};
/// let long = Job::new(0, 3, 1)?;
/// let short = Job::new(1, 1, 1000)?.named("short");
/// let instance = Instance::new(vec![long, short])?;
/// assert_eq!(instance.jobs()[1].name(), Some("short"));
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    jobs: Vec<Job>,
    ranking: Vec<usize>,
}

impl Instance {
    /// Refuses a list without a job of positive value, since it has no ratio.
    pub fn new(jobs: Vec<Job>) -> Result<Self> {
        if jobs.len() > MAX_JOBS {
            return Err(Error::limit(
                "jobs",
                format!("there are more than {MAX_JOBS}; split the instance"),
            ));
        }
        if jobs.is_empty() {
            return Err(Error::invalid("jobs", "there is no job; add one"));
        }
        if jobs.iter().all(|job| job.value.is_zero()) {
            return Err(Error::invalid(
                "jobs",
                "no job has a positive value, so there is no ratio; add one",
            ));
        }
        let ranking = rank(&jobs);
        Ok(Self { jobs, ranking })
    }

    /// The jobs, in the order given.
    pub fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    /// Positions of the jobs, best first. A tie goes to the earlier arrival, then position.
    pub(crate) fn ranking(&self) -> &[usize] {
        &self.ranking
    }

    /// The first time at which anything can be earned. Ratios discount from here, not from 0.
    pub(crate) fn origin(&self) -> u64 {
        self.jobs
            .iter()
            .filter(|job| !job.value.is_zero())
            .map(Job::arrival)
            .min()
            .unwrap_or(0)
    }

    pub(crate) fn total_length(&self) -> u64 {
        self.jobs.iter().map(Job::length).sum()
    }

    /// The job's name, or `j1`, `j2`, … by position.
    pub(crate) fn label(&self, position: usize) -> String {
        self.jobs[position]
            .name()
            .map_or_else(|| format!("j{}", position + 1), printable)
    }

    /// Where an error message should point for this job.
    pub(crate) fn place(&self, position: usize) -> String {
        match self.jobs[position].line {
            Some(line) => format!("line {line} (row {})", position + 1),
            None => format!("jobs[{position}]"),
        }
    }
}

fn rank(jobs: &[Job]) -> Vec<usize> {
    // Rounding is monotone, so unequal floats already order the fractions, and far more quickly.
    let floats: Vec<f64> = jobs.iter().map(|job| to_float(&job.value)).collect();
    let mut ranking: Vec<usize> = (0..jobs.len()).collect();
    ranking.sort_by(|&a, &b| {
        let by_float = floats[b].total_cmp(&floats[a]);
        let by_value = by_float.then_with(|| jobs[b].value.cmp(&jobs[a].value));
        by_value.then(jobs[a].arrival.cmp(&jobs[b].arrival))
    });
    ranking
}

impl Serialize for Job {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        if let Some(name) = &self.name {
            map.serialize_entry("name", name)?;
        }
        map.serialize_entry("arrival", &self.arrival)?;
        map.serialize_entry("length", &self.length)?;
        map.serialize_entry("value", &self.value.to_string())?;
        map.end()
    }
}

impl Serialize for Instance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([("jobs", &self.jobs)])
    }
}
