//! Reading with a size limit, and writing whole or not at all.

mod destination;
#[cfg(unix)]
mod streams;

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use self::destination::Destination;
use crate::error::{Error, Result, printable};

/// Room for the largest matrix or instance, at about 50 bytes for each entry or job.
pub(super) const MAX_FILE_BYTES: u64 = 256 << 20;

/// Reads a file, or standard input for `-`, and parses it. An error names the file.
pub fn read<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let (name, contents) = if path == Path::new("-") {
        ("standard input".into(), read_within_limit(io::stdin()))
    } else {
        (shown(path), read_file(path))
    };
    match contents.map_err(|cause| failure("read", path, cause))? {
        Some(bytes) => parse(&bytes).map_err(|error| error.within(&name)),
        None => {
            let mebibytes = MAX_FILE_BYTES >> 20;
            let problem = format!("it is larger than the limit of {mebibytes} MiB");
            Err(Error::limit(name, problem))
        }
    }
}

/// `None` if the file is too large, which its length may show at once.
fn read_file(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = File::open(path)?;
    let length = file.metadata().map_or(0, |metadata| metadata.len());
    if length > MAX_FILE_BYTES {
        return Ok(None);
    }
    read_within_limit(file)
}

/// `None` if there is more than the limit.
fn read_within_limit(source: impl Read) -> io::Result<Option<Vec<u8>>> {
    let mut bytes = Vec::new();
    let length = source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    Ok((length as u64 <= MAX_FILE_BYTES).then_some(bytes))
}

/// Fails now if [`write()`] would fail for a missing folder or permission, before long work is
/// lost.
pub fn check_writable(path: &Path) -> Result<()> {
    check_outputs([path])
}

/// The same for all outputs of one command, of which none may replace another.
pub fn check_outputs<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Result<()> {
    let mut files = Vec::new();
    for path in paths {
        if path == Path::new("-") {
            let problem = "this output cannot go to standard output; name a file";
            return Err(Error::invalid("'-'", problem));
        }
        let destination = Destination::of(path).map_err(|cause| failure("write", path, cause))?;
        let file = destination.replaced_file();
        if file.is_some() && files.contains(&file) {
            let problem = "two outputs would go to this file; give each its own";
            return Err(Error::invalid(shown(path), problem));
        }
        files.push(file);
    }
    Ok(())
}

/// Writes the file whole. After a failure, an older file of that name is untouched.
///
/// A link is followed, even if its target does not exist yet. A stream that is already open, such
/// as `/dev/stdout` or `/dev/fd/3`, is written to where it stands, and keeps what it held.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    Destination::of(path)
        .and_then(|destination| destination.write(contents.as_ref()))
        .map_err(|cause| failure("write", path, cause))
}

pub(crate) fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).map_err(|cause| failure("write", path, cause))
}

/// The file's ending, in lower case.
pub(crate) fn ending(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

/// The path is absolute, so only the root has no parent.
fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn shown(path: &Path) -> String {
    printable(&path.display().to_string())
}

fn failure(action: &'static str, path: &Path, cause: io::Error) -> Error {
    // The bare kind, since tempfile's own message names a temporary file that no longer exists.
    let source = match cause.raw_os_error() {
        Some(_) => cause,
        None => cause.kind().into(),
    };
    Error::Io {
        action,
        path: shown(path),
        source,
    }
}
