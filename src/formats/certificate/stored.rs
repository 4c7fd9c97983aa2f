//! The files in `certificates/`: the best results of long runs, which are part of the binary.

use include_dir::{Dir, DirEntry, File, include_dir};
use rayon::prelude::*;

use crate::certificate::Claim;

pub(crate) static STORED: Dir = include_dir!("$CARGO_MANIFEST_DIR/certificates");

/// The files in a folder and its subfolders.
pub(crate) fn files_within<'a>(folder: &'a Dir<'a>) -> Vec<&'a File<'a>> {
    let mut files = Vec::new();
    for entry in folder.entries() {
        match entry {
            DirEntry::File(file) => files.push(file),
            DirEntry::Dir(subfolder) => files.extend(files_within(subfolder)),
        }
    }
    files
}

impl Claim {
    /// The best guarantees and ceilings that ship with storybound. They are read, and not checked.
    pub fn stored() -> Vec<Self> {
        let read = |file: &File| Self::from_json(file.contents()).ok();
        files_within(&STORED)
            .into_par_iter()
            .filter_map(read)
            .collect()
    }
}
