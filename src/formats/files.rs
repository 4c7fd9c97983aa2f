//! Reading with a size limit, and writing whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result, printable};

pub(super) const MAX_FILE_BYTES: u64 = 256 << 20;

fn failed(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Error + use<> {
    let path = printable(&path.display().to_string());
    // The bare kind, since tempfile's own message names a temporary file that no longer exists.
    move |cause| Error::Io {
        action,
        path: path.clone(),
        source: if cause.raw_os_error().is_some() {
            cause
        } else {
            cause.kind().into()
        },
    }
}

/// Reads a file, or standard input for `-`, and parses it. An error names the file.
pub fn read<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let is_stdin = path == Path::new("-");
    let name = if is_stdin {
        "standard input".into()
    } else {
        printable(&path.display().to_string())
    };
    let too_large = || {
        Error::limit(
            &name,
            format!(
                "it is larger than the limit of {} MiB",
                MAX_FILE_BYTES >> 20
            ),
        )
    };
    let source: Box<dyn Read> = if is_stdin {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(failed("read", path))?;
        if file
            .metadata()
            .is_ok_and(|metadata| metadata.len() > MAX_FILE_BYTES)
        {
            return Err(too_large());
        }
        Box::new(file)
    };
    let (mut source, mut bytes) = (source.take(MAX_FILE_BYTES), Vec::new());
    source
        .read_to_end(&mut bytes)
        .map_err(failed("read", path))?;
    if source.limit() == 0
        && source
            .into_inner()
            .read(&mut [0])
            .is_ok_and(|more| more > 0)
    {
        return Err(too_large());
    }
    parse(&bytes).map_err(|error| error.within(&name))
}

/// Where the bytes go, behind any link, and a temporary file beside it. A device or pipe needs none.
fn prepare(path: &Path) -> io::Result<Option<(PathBuf, NamedTempFile)>> {
    let existing = fs::metadata(path).ok();
    match &existing {
        Some(metadata) if metadata.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(metadata) if !metadata.is_file() => return Ok(None),
        Some(_) => drop(File::options().write(true).open(path)?),
        None => {}
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_path_buf());
    let folder = target
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // Opened plainly, so that it gets the permissions of any new file and not those of a secret.
    let create = |name: &Path| File::options().write(true).create_new(true).open(name);
    let temporary = tempfile::Builder::new()
        .prefix(".storybound-")
        .make_in(folder, create)?;
    if let Some(metadata) = existing {
        temporary
            .as_file()
            .set_permissions(metadata.permissions())?;
    }
    Ok(Some((target, temporary)))
}

/// Fails now if [`write()`] would fail for a missing folder or permission, before long work is lost.
pub fn check_writable(path: &Path) -> Result<()> {
    if path == Path::new("-") {
        return Err(Error::invalid(
            "'-'",
            "this output cannot go to standard output; name a file",
        ));
    }
    prepare(path).map(drop).map_err(failed("write", path))
}

/// Writes the file whole. After a failure, an older file of that name is untouched.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let attempt = || {
        let Some((target, mut temporary)) = prepare(path)? else {
            return fs::write(path, &contents);
        };
        temporary.as_file_mut().write_all(contents.as_ref())?;
        temporary.as_file().sync_all()?;
        temporary
            .persist(target)
            .map(drop)
            .map_err(|cause| cause.error)
    };
    attempt().map_err(failed("write", path))
}

pub(crate) fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).map_err(failed("write", path))
}

/// The file's ending, in lower case.
pub(crate) fn ending(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}
