//! What an algorithm read in a turn, as `storybound/_reads.py` records it.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// A record is its kind plus this many times its subject.
const KINDS: u64 = 16;
/// The subject of a comparison is the first place times this, plus the second.
const PLACES: usize = 1 << 24;

/// Jobs go by their *place*: their position among the arrivals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Read {
    Time,
    Arrived,
    Pending,
    /// A job came from somewhere other than the list of pending jobs.
    KeptJob,
    Place(usize),
    Arrival(usize),
    Length(usize),
    Order(usize, usize),
    /// The units of `opt*` from this step on.
    Preemptive(u64),
}

impl Read {
    pub fn decode_all(records: &Bound<PyAny>) -> PyResult<Vec<Self>> {
        let records: Vec<u64> = records.extract()?;
        records.into_iter().map(Self::decode).collect()
    }

    fn decode(record: u64) -> PyResult<Self> {
        let subject = record / KINDS;
        let place = subject as usize;
        Ok(match record % KINDS {
            0 => Self::Time,
            1 => Self::Arrived,
            2 => Self::Pending,
            3 => Self::KeptJob,
            4 => Self::Place(place),
            5 => Self::Arrival(place),
            6 => Self::Length(place),
            7 => Self::Order(place / PLACES, place % PLACES),
            8 => Self::Preemptive(subject),
            _ => return Err(PyValueError::new_err("the adapter sent an unknown read")),
        })
    }
}
