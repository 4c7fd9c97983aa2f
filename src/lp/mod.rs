//! Linear programming: float solvers to find answers, and an exact simplex method to decide them.

mod program;
mod simplex;
mod solver;
mod weights;

pub(crate) use program::{Answer, Program, Terms};
pub(crate) use simplex::{solve_game, solve_ratio_game};
pub use solver::Solver;
pub(crate) use solver::Solvers;
pub(crate) use weights::in_parts;
