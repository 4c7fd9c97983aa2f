//! What a caller can ask of the solution.

use crate::lp::Solver;
use crate::matrix_game::Method;

/// How to solve the game.
///
/// ```
/// use storybound::ceilings::theorem4::{self, Options};
/// let options = Options::default().with_exact(true);
/// let outcome = theorem4::solve(60, &"9/10".parse()?, &options)?;
/// assert!(outcome.solution.value.exact().is_some());
/// # Ok::<(), storybound::Error>(())
/// ```
#[derive(Clone, Debug, Default, derive_setters::Setters)]
#[setters(prefix = "with_", strip_option)]
#[non_exhaustive]
pub struct Options {
    /// The LP, the equalising system, or whichever suits k.
    pub method: Method,
    /// The LP solver; by default whichever suits k.
    pub solver: Option<Solver>,
    /// Insist on exact fractions, which otherwise come only when they are cheap.
    pub exact: bool,
    /// List the strategies even above k = 1000.
    pub strategies: bool,
}
