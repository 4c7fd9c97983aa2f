//! Linear programming: float solvers to find answers, and an exact simplex method to decide them.

mod double_oracle;
mod program;
mod simplex;
mod solver;
mod weights;

pub(crate) use double_oracle::double_oracle;
pub(crate) use program::{Answer, Program, Terms};
pub(crate) use simplex::{Equilibrium, solve_game};
pub use solver::Solver;
pub(crate) use solver::Solvers;
pub(crate) use weights::in_parts;
