//! Paths that stand for a stream that is already open.
//!
//! Our own streams are duplicated and not opened again. A duplicate shares its position, so what
//! we write and what the shell writes next follow each other, and it works for a socket too.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use filedescriptor::FileDescriptor;

use super::folder_of;

/// The stream, if the path is an entry in a folder of descriptors. `/dev/stdout` links to one.
pub(super) fn named_by(path: &Path) -> io::Result<Option<File>> {
    let name = path.file_name().and_then(|name| name.to_str());
    let Some(descriptor) = name.and_then(|name| name.parse::<RawFd>().ok()) else {
        return Ok(None);
    };
    let folder = fs::canonicalize(folder_of(path))?;
    // Linux has /proc/PID/fd and /proc/PID/task/TID/fd. Other systems have only /dev/fd.
    let is_in_proc = folder.starts_with("/proc") && folder.ends_with("fd");
    if !is_in_proc && folder != Path::new("/dev/fd") {
        return Ok(None);
    }
    if !is_in_proc || folder.starts_with(fs::canonicalize("/proc/self")?) {
        return duplicate(descriptor).map(Some);
    }
    // Another process's stream cannot be shared, unless we inherited it.
    match redirected_to(&fs::metadata(path)?) {
        Some(stream) => Ok(Some(stream)),
        None => File::options().append(true).open(path).map(Some),
    }
}

/// Standard output or standard error, if it goes to this very file.
pub(super) fn redirected_to(file: &Metadata) -> Option<File> {
    for descriptor in [io::stdout().as_raw_fd(), io::stderr().as_raw_fd()] {
        if let Ok(stream) = duplicate(descriptor)
            && let Ok(open) = stream.metadata()
            && (open.dev(), open.ino()) == (file.dev(), file.ino())
        {
            return Some(stream);
        }
    }
    None
}

fn duplicate(descriptor: RawFd) -> io::Result<File> {
    let mut stream = FileDescriptor::dup(&descriptor)
        .and_then(|duplicate| duplicate.as_file())
        .map_err(|_| ErrorKind::NotFound)?;
    // Writing nothing fails now if the stream is open only for reading.
    stream.write(&[]).map(|_| stream)
}
