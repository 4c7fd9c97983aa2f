//! A result, kept on the Rust side until Python asks for a view of it.

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use serde::Serialize;
use storybound::certificate::{Claim, GuaranteeCertificate};
use storybound::plot::Figure;
use storybound::{Error, Result, formats};

use crate::algorithm::Assumption;
use crate::call::{call, to_python};

trait Shown: Display + Send + Sync {
    fn json(&self, assumptions: &[Assumption]) -> serde_json::Result<String>;
}

#[derive(Serialize)]
struct WithAssumptions<'a, T> {
    #[serde(flatten)]
    outcome: &'a T,
    assumptions: &'a [Assumption],
}

impl<T: Serialize + Display + Send + Sync> Shown for T {
    fn json(&self, assumptions: &[Assumption]) -> serde_json::Result<String> {
        if assumptions.is_empty() {
            return serde_json::to_string(self);
        }
        serde_json::to_string(&WithAssumptions {
            outcome: self,
            assumptions,
        })
    }
}

type Draw = dyn Fn() -> Result<Figure> + Send + Sync;
/// Gives the text of a file, in the format that its path's ending names.
type Export = dyn Fn(&Path) -> Result<String> + Send + Sync;

#[pyclass(frozen, module = "storybound._core")]
pub struct Answer {
    outcome: Arc<dyn Shown>,
    draw: Box<Draw>,
    export: Option<Arc<Export>>,
    ceiling: Option<Claim>,
    guarantee: Option<GuaranteeCertificate>,
    /// The certificate of the best ceiling, where `ceiling` is only the best of its kind.
    evidence: Option<Claim>,
    /// Text in place of the outcome's own.
    text: Option<String>,
    /// Text that follows the outcome's own.
    appendix: Option<String>,
    assumptions: Vec<Assumption>,
    warnings: Vec<String>,
}

impl Answer {
    pub fn new<T: Serialize + Display + Send + Sync + 'static>(
        outcome: impl Into<Arc<T>>,
        draw: impl Fn(&T) -> Result<Figure> + Send + Sync + 'static,
    ) -> Self {
        let outcome: Arc<T> = outcome.into();
        Self {
            outcome: outcome.clone(),
            draw: Box::new(move || draw(&outcome)),
            export: None,
            ceiling: None,
            guarantee: None,
            evidence: None,
            text: None,
            appendix: None,
            assumptions: Vec::new(),
            warnings: Vec::new(),
        }
    }

    pub fn with_export(
        self,
        export: impl Fn(&Path) -> Result<String> + Send + Sync + 'static,
    ) -> Self {
        Self {
            export: Some(Arc::new(export)),
            ..self
        }
    }

    pub fn with_certificates(
        self,
        ceiling: Option<Claim>,
        guarantee: Option<GuaranteeCertificate>,
    ) -> Self {
        Self {
            ceiling,
            guarantee,
            ..self
        }
    }

    pub fn with_evidence(self, evidence: Option<Claim>) -> Self {
        Self { evidence, ..self }
    }

    pub fn with_text(self, text: Option<String>) -> Self {
        Self { text, ..self }
    }

    pub fn with_appendix(self, appendix: Option<String>) -> Self {
        Self { appendix, ..self }
    }

    pub fn with_assumption(mut self, assumption: Assumption) -> Self {
        self.assumptions.push(assumption);
        self
    }

    pub fn with_warnings(mut self, warnings: Vec<String>) -> Self {
        self.warnings.extend(warnings);
        self
    }

    fn with_figure<T>(&self, py: Python, make: impl FnOnce(Figure) -> Result<T>) -> PyResult<T> {
        (self.draw)()
            .and_then(make)
            .map_err(|error| to_python(py, error))
    }
}

#[pymethods]
impl Answer {
    fn json(&self) -> PyResult<String> {
        self.outcome
            .json(&self.assumptions)
            .map_err(|cause| PyRuntimeError::new_err(cause.to_string()))
    }

    fn text(&self) -> String {
        let mut text = self
            .text
            .clone()
            .unwrap_or_else(|| self.outcome.to_string());
        if let Some(appendix) = &self.appendix {
            text = format!("{text}\n{appendix}");
        }
        for assumption in &self.assumptions {
            text = format!("{}\n\n{assumption}", text.trim_end());
        }
        text
    }

    fn svg(&self, py: Python) -> PyResult<String> {
        self.with_figure(py, |figure| figure.svg())
    }

    fn pdf(&self, py: Python) -> PyResult<Vec<u8>> {
        self.with_figure(py, |figure| figure.pdf())
    }

    /// Gives the figure's warnings.
    fn save_plot(&self, py: Python, path: PathBuf) -> PyResult<Vec<String>> {
        self.with_figure(py, |figure| {
            figure.save(&path)?;
            Ok(figure.warnings().to_vec())
        })
    }

    fn export(&self, py: Python, path: PathBuf) -> PyResult<()> {
        let export = self.export.clone();
        call(py, move |_| {
            let export = export.ok_or_else(|| Error::invalid("export", "this result has none"))?;
            formats::write(&path, export(&path)?)
        })
    }

    fn certificate(&self) -> Option<String> {
        self.ceiling.as_ref().map(Claim::to_json)
    }

    fn evidence(&self) -> Option<String> {
        self.evidence.as_ref().map(Claim::to_json)
    }

    fn guarantee(&self) -> Option<String> {
        self.guarantee.as_ref().map(GuaranteeCertificate::to_json)
    }

    fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }
}
