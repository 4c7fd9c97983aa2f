//! A snapshot of the user's object, as the engine's memory.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyBytes;

struct Snapshot {
    /// It is never changed, since each turn works on a copy.
    object: Py<PyAny>,
    /// Equal keys rebuild the same object.
    key: Box<[u8]>,
    hash: u64,
    is_plain_data: bool,
}

/// The default is a function's memory, and an object's before its first turn.
#[derive(Clone, Default)]
pub struct Memory(Option<Arc<Snapshot>>);

impl Memory {
    /// From a `Snapshot` of `storybound/_snapshot.py`, or from `None`.
    pub fn new(snapshot: Bound<PyAny>) -> PyResult<Self> {
        if snapshot.is_none() {
            return Ok(Self::default());
        }
        let key: Box<[u8]> = snapshot
            .getattr("key")?
            .cast::<PyBytes>()?
            .as_bytes()
            .into();
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        Ok(Self(Some(Arc::new(Snapshot {
            is_plain_data: snapshot.getattr("is_plain_data")?.extract()?,
            object: snapshot.unbind(),
            key,
            hash: hasher.finish(),
        }))))
    }

    pub fn snapshot(&self) -> Option<&Py<PyAny>> {
        self.0.as_ref().map(|snapshot| &snapshot.object)
    }

    /// Whether a copy of it is sure to act as it does.
    pub fn is_plain_data(&self) -> bool {
        self.0.as_ref().is_none_or(|it| it.is_plain_data)
    }

    /// The length of the key.
    pub fn size(&self) -> usize {
        self.0.as_ref().map_or(0, |snapshot| snapshot.key.len())
    }
}

impl PartialEq for Memory {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Some(a), Some(b)) => Arc::ptr_eq(a, b) || (a.hash == b.hash && a.key == b.key),
            (a, b) => a.is_none() && b.is_none(),
        }
    }
}

impl Eq for Memory {}

impl Hash for Memory {
    fn hash<H: Hasher>(&self, state: &mut H) {
        if let Some(snapshot) = &self.0 {
            snapshot.hash.hash(state);
        }
    }
}
