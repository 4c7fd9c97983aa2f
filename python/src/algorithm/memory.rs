//! A snapshot of the user's object, as the engine's memory.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

struct Snapshot {
    /// It is never changed, since each turn works on a copy.
    object: Py<PyAny>,
    /// Equal keys rebuild the same object. A snapshot without one equals only itself.
    key: Option<Box<[u8]>>,
    hash: u64,
}

/// The default is a function's memory, and an object's before its first turn.
#[derive(Clone, Default)]
pub struct Memory(Option<Arc<Snapshot>>);

impl Memory {
    /// From one of `_snapshot.py`'s classes.
    pub fn new(snapshot: Bound<PyAny>) -> PyResult<Self> {
        let key = snapshot.getattr(intern!(snapshot.py(), "key"))?;
        let key = key.cast::<PyBytes>().ok().map(|key| key.as_bytes());
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        Ok(Self(Some(Arc::new(Snapshot {
            object: snapshot.unbind(),
            key: key.map(Box::from),
            hash: hasher.finish(),
        }))))
    }

    pub fn object(&self) -> Option<&Py<PyAny>> {
        self.0.as_ref().map(|snapshot| &snapshot.object)
    }

    /// The length of the key; `None` if what the memory holds is unknown.
    pub fn size(&self) -> Option<usize> {
        match &self.0 {
            Some(snapshot) => snapshot.key.as_ref().map(|key| key.len()),
            None => Some(0),
        }
    }
}

impl PartialEq for Memory {
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Some(a), Some(b)) if Arc::ptr_eq(a, b) => true,
            (Some(a), Some(b)) => a.hash == b.hash && a.key.is_some() && a.key == b.key,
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
