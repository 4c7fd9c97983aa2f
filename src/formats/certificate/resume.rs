//! Keeping a search's best certificate in a file, from one run to the next.

use std::path::Path;
use std::sync::Arc;

use super::save::claim_in;
use crate::ceilings::explore::Options;
use crate::certificate::{Certificate, Claim};
use crate::model::{Beta, Lengths};
use crate::offline::Benchmark;

impl Options {
    /// Makes the search save each improvement to the file at `path`, and go on from the certificate
    /// that it holds if that is for the same problem. As with [`Claim::save`], a better one of any
    /// kind is never replaced.
    ///
    /// Set `against` and `starts` first. Returns whether the file added a start.
    pub fn save_and_resume(&mut self, path: &Path, lengths: &Lengths, beta: &Beta) -> bool {
        let file = path.to_path_buf();
        self.save = Some(Arc::new(move |best: &Certificate| {
            Claim::Instances(best.clone()).save(&file).map(drop)
        }));
        match saved_certificate(path, lengths, beta, self.against) {
            Some(saved) if !self.starts.contains(&saved) => {
                self.starts.push(saved);
                true
            }
            _ => false,
        }
    }
}

/// The well-formed certificate for this very problem that the file holds, if it does. A search
/// goes on from it, so that saving to one file twice never loses the better result.
pub fn saved_certificate(
    path: &Path,
    lengths: &Lengths,
    beta: &Beta,
    benchmark: Benchmark,
) -> Option<Certificate> {
    let Claim::Instances(saved) = claim_in(path)? else {
        return None;
    };
    let is_same_problem =
        saved.lengths == *lengths && saved.beta == *beta && saved.benchmark == benchmark;
    (is_same_problem && saved.verify().is_ok()).then_some(saved)
}
