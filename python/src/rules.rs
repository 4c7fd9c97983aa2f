//! A user's rules in Python, as the core's [`Rules`]. `storybound._rules.Bridge` is the other half.

use std::fmt;
use std::hash::{Hash, Hasher};

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use storybound::formats::parse_number;
use storybound::rules::Rules;
use storybound::{Error, Rational, Result};

use crate::call::raised;

/// A `Bridge`, and what was read from it once.
pub struct Bridge {
    object: Py<PyAny>,
    minimize: bool,
    start: usize,
}

/// A state's number. It has the bridge so that an error can show the state itself.
#[derive(Clone)]
pub struct State<'a>(usize, &'a Bridge);

impl PartialEq for State<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl Eq for State<'_> {}

impl Hash for State<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.0.hash(hasher);
    }
}

impl fmt::Debug for State<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.1.label("state_label", self.0))
    }
}

impl Bridge {
    pub fn new(object: Bound<PyAny>) -> PyResult<Self> {
        Ok(Self {
            minimize: object.getattr("minimize")?.extract()?,
            start: object.getattr("start")?.extract()?,
            object: object.unbind(),
        })
    }

    fn ask<T>(&self, method: &str, arguments: impl for<'py> PyCallArgs<'py>) -> Result<T>
    where
        T: for<'a, 'py> FromPyObject<'a, 'py, Error = PyErr>,
    {
        Python::attach(|py| {
            let answer = self.object.bind(py).call_method1(method, arguments);
            answer
                .and_then(|answer| answer.extract())
                .map_err(|exception| to_core(py, exception))
        })
    }

    /// An object whose `repr` fails still has its number.
    fn label(&self, method: &str, number: usize) -> String {
        self.ask(method, (number,))
            .unwrap_or_else(|_| format!("number {number}"))
    }
}

/// A bad answer becomes bad input, to which the core adds the question. Any other exception is the
/// user's own, and comes back as it is.
fn to_core(py: Python, exception: PyErr) -> Error {
    let module = py.import("storybound._rules");
    match module.and_then(|module| module.getattr("BadAnswer")) {
        Ok(bad) if exception.is_instance(py, &bad) => Error::invalid("", exception.value(py)),
        _ => raised(exception),
    }
}

impl<'a> Rules for &'a Bridge {
    type State = State<'a>;
    type Request = usize;

    fn minimize(&self) -> bool {
        self.minimize
    }

    fn start(&self) -> State<'a> {
        State(self.start, self)
    }

    fn requests(&self, past: &[usize]) -> Result<Vec<usize>> {
        self.ask("requests", (past.to_vec(),))
    }

    fn moves(
        &self,
        step: usize,
        state: &State<'a>,
        &request: &usize,
    ) -> Result<Vec<(Rational, State<'a>)>> {
        let moves: Vec<(String, usize)> = self.ask("moves", (step, state.0, request))?;
        let read = |(amount, next): (String, _)| Ok((parse_number(&amount)?, State(next, self)));
        moves.into_iter().map(read).collect()
    }

    fn finish(&self, step: usize, state: &State<'a>) -> Result<Rational> {
        parse_number(&self.ask::<String>("finish", (step, state.0))?)
    }

    fn request_label(&self, &request: &usize) -> String {
        self.label("request_label", request)
    }
}
