//! A snapshot of the user's object, as the engine's memory.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use pyo3::prelude::*;

/// A `Snapshot` of `storybound/_adapter.py`. Those with equal keys act alike.
#[derive(FromPyObject)]
struct Snapshot {
    key: Vec<u8>,
    /// It is never changed, since each turn works on a copy.
    memory: Py<PyAny>,
}

/// The default is a function's memory, and an object's before its first turn.
#[derive(Clone, Default)]
pub struct Memory(Option<Arc<Snapshot>>);

impl Memory {
    pub fn new(snapshot: Bound<PyAny>) -> PyResult<Self> {
        Ok(Self(snapshot.extract::<Option<Snapshot>>()?.map(Arc::new)))
    }

    pub fn contents(&self) -> Option<&Py<PyAny>> {
        self.0.as_ref().map(|snapshot| &snapshot.memory)
    }

    pub fn key(&self) -> &[u8] {
        self.0.as_ref().map_or(&[], |snapshot| &snapshot.key)
    }
}

impl PartialEq for Memory {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Memory {}

impl Hash for Memory {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}
