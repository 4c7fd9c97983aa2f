//! Other names for [`ceilings`](crate::ceilings) and [`matrix_game`](crate::matrix_game), which
//! released programs use.

pub use crate::ceilings::{Basis, Decision, Family, explore, ladder, sweep, theorem4};
pub use crate::matrix_game as matrix;
pub use crate::matrix_game::{Method, Solution, Solver};
