//! Keeping a search's best certificate in a file, from one run to the next.

use std::path::Path;
use std::sync::Arc;

use crate::ceilings::explore::Options;
use crate::certificate::Certificate;
use crate::formats::{saved_certificate, write};
use crate::model::{Beta, Lengths};

impl Options {
    /// Makes the search save each improvement to the file at `path`, and go on from the certificate
    /// that it holds if that is for the same problem. So a second search never loses the better
    /// result. Any other file is replaced.
    ///
    /// Set `against` and `starts` first. Returns whether the file added a start.
    pub fn save_and_resume(&mut self, path: &Path, lengths: &Lengths, beta: &Beta) -> bool {
        let file = path.to_path_buf();
        self.save = Some(Arc::new(move |best: &Certificate| {
            write(&file, best.to_json())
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
