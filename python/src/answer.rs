//! A result, kept on the Rust side until Python asks for a view of it.

use std::fmt::Display;
use std::path::PathBuf;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use serde::Serialize;
use storybound::certificate::Certificate;
use storybound::plot::Figure;

use crate::call::to_python;

trait Shown: Send + Sync {
    fn json(&self) -> serde_json::Result<String>;
    fn text(&self) -> String;
    fn figure(&self) -> storybound::Result<Figure>;
}

struct Drawable<T, F>(T, F);

impl<T, F> Shown for Drawable<T, F>
where
    T: Serialize + Display + Send + Sync,
    F: Fn(&T) -> storybound::Result<Figure> + Send + Sync,
{
    fn json(&self) -> serde_json::Result<String> {
        serde_json::to_string(&self.0)
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn figure(&self) -> storybound::Result<Figure> {
        self.1(&self.0)
    }
}

#[pyclass(frozen, module = "storybound._core")]
pub struct Answer {
    outcome: Box<dyn Shown>,
    certificate: Option<Certificate>,
    warnings: Vec<String>,
}

impl Answer {
    pub fn new<T: Serialize + Display + Send + Sync + 'static>(
        outcome: T,
        draw: impl Fn(&T) -> storybound::Result<Figure> + Send + Sync + 'static,
    ) -> Self {
        Self {
            outcome: Box::new(Drawable(outcome, draw)),
            certificate: None,
            warnings: Vec::new(),
        }
    }

    pub fn with_certificate(self, certificate: Option<Certificate>) -> Self {
        Self {
            certificate,
            ..self
        }
    }

    pub fn with_warnings(self, warnings: Vec<String>) -> Self {
        Self { warnings, ..self }
    }
}

#[pymethods]
impl Answer {
    fn json(&self) -> PyResult<String> {
        self.outcome
            .json()
            .map_err(|cause| PyRuntimeError::new_err(cause.to_string()))
    }

    fn text(&self) -> String {
        self.outcome.text()
    }

    fn svg(&self, py: Python) -> PyResult<String> {
        self.outcome
            .figure()
            .and_then(|figure| figure.svg())
            .map_err(|error| to_python(py, error))
    }

    fn save_plot(&self, py: Python, path: PathBuf) -> PyResult<()> {
        self.outcome
            .figure()
            .and_then(|figure| figure.save(&path))
            .map_err(|error| to_python(py, error))
    }

    fn certificate(&self) -> Option<String> {
        self.certificate.as_ref().map(Certificate::to_json)
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }
}
