//! `storybound._core`: the Rust core for Python. Numbers cross as text and results as JSON, so that
//! nothing is rounded on the way. The package around it gives them types.

mod algorithm;
mod answer;
mod call;
mod commands;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    #[pymodule_export]
    use crate::answer::Answer;
    #[pymodule_export]
    use crate::commands::{
        bounds, conjecture, explore, matrix_game, run, search, theorem4_game, verify, write,
    };
}
