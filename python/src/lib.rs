//! `storybound._core`: the Rust core for Python. Numbers cross as text and results as JSON, so that
//! nothing is rounded on the way. The package around it gives them types.

mod algorithm;
mod answer;
mod call;
mod commands;
mod rules;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    #[pymodule_export]
    use crate::algorithm::{Coin, Play};
    #[pymodule_export]
    use crate::answer::Answer;
    #[pymodule_export]
    use crate::commands::algorithms::{run, search};
    #[pymodule_export]
    use crate::commands::ceiling::ceiling;
    #[pymodule_export]
    use crate::commands::claims::{conjecture, design, explore, verify};
    #[pymodule_export]
    use crate::commands::games::{bounds, matrix_game, theorem4_certificate, theorem4_game};
    #[pymodule_export]
    use crate::commands::policy::{Log, Player, policy, read_log};
    #[pymodule_export]
    use crate::commands::simulate::simulate;
    #[pymodule_export]
    use crate::commands::variant::{variant_of_rules, variant_of_stories, verify_with_rules};
    #[pymodule_export]
    use crate::commands::{command_line, write};
}
