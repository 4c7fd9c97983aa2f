//! How hard the LP solver works, and how a stop gets past it.

use std::thread;
use std::time::Duration;

use super::progress::Progress;
use crate::error::Result;
use crate::lp::{Answer, Program, Solver};

const ROUGH_TOLERANCE: f64 = 1e-5;
/// The fine tolerance, and another for when the solver fails at that.
const FINE_TOLERANCE: f64 = 1e-10;
const FALLBACK_TOLERANCE: f64 = 1e-8;
/// These LPs are very degenerate. With a tenth of this, Clarabel stalls 1e-6 short on large ones.
const REGULARISATION: f64 = 1e-7;
/// An LP with fewer moves ends before anyone would miss a stop. Another is watched this often.
const QUICK_MOVES: usize = 10_000;
const POLL: Duration = Duration::from_millis(5);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Precision {
    /// Enough to choose the nodes to open, in half the time.
    Rough,
    Fine,
}

impl Precision {
    /// One step of the solver can take many seconds, so after a stop it is left to end alone.
    pub fn solve(self, program: Program, moves: usize, progress: &Progress) -> Result<Answer> {
        progress.go_on()?;
        if moves < QUICK_MOVES {
            return self.run(program);
        }
        let solving = thread::spawn(move || self.run(program));
        while !solving.is_finished() {
            progress.go_on()?;
            thread::sleep(POLL);
        }
        let panicked = |_| Err(Solver::Clarabel.failure("it panicked"));
        solving.join().unwrap_or_else(panicked)
    }

    fn run(self, mut program: Program) -> Result<Answer> {
        program.regularisation = Some(REGULARISATION);
        program.skips_refinement = self == Self::Rough;
        let tolerance = match self {
            Self::Rough => ROUGH_TOLERANCE,
            Self::Fine => FINE_TOLERANCE,
        };
        Solver::Clarabel.solve(&program, tolerance).or_else(|_| {
            program.skips_refinement = false;
            Solver::Clarabel.solve(&program, FALLBACK_TOLERANCE)
        })
    }
}
