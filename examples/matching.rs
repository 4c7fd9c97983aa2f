//! Online bipartite matching (Karp, Vazirani and Vazirani) as rules. With three vertices on each
//! side the best ratio is 13/18, and 1/2 for deterministic algorithms.

use std::collections::BTreeSet;

use itertools::Itertools;
use storybound::ceilings::variant;
use storybound::rules::Rules;
use storybound::{Monitor, Rational, Result};

type Vertices = BTreeSet<usize>;

/// This many vertices wait, and as many arrive, each with its neighbours among them.
pub struct Matching(pub usize);

impl Rules for Matching {
    /// The waiting vertices that are matched.
    type State = Vertices;
    /// The neighbours of the vertex that arrives.
    type Request = Vertices;

    fn start(&self) -> Vertices {
        Vertices::new()
    }

    fn requests(&self, past: &[Vertices]) -> Result<Vec<Vertices>> {
        if past.len() == self.0 {
            return Ok(Vec::new());
        }
        let subsets = (0..self.0).powerset().map(Vertices::from_iter);
        Ok(subsets.filter(|subset| !subset.is_empty()).collect())
    }

    fn moves(
        &self,
        _step: usize,
        matched: &Vertices,
        neighbours: &Vertices,
    ) -> Result<Vec<(Rational, Vertices)>> {
        let mut moves = vec![(0.into(), matched.clone())];
        for &free in neighbours.difference(matched) {
            moves.push((1.into(), matched | &Vertices::from([free])));
        }
        Ok(moves)
    }
}

fn main() -> Result<()> {
    print!("{}", variant::solve(&Matching(3), &Monitor::default())?);
    Ok(())
}
