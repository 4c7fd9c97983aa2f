//! Where the bytes for a path go, and how they get there without harm to what it holds.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::folder_of;

/// As many links in a row as Linux follows.
const MAX_LINKS: usize = 40;

pub(super) enum Destination {
    /// A stream that is already open. Replacing its file would lose what it holds, and all that is
    /// written to it later.
    #[cfg(unix)]
    Stream(File),
    /// A device or a named pipe. It is opened only to write, since opening may wait for a reader.
    Device(PathBuf),
    /// An ordinary file, which a finished temporary file replaces in one step.
    File {
        target: PathBuf,
        temporary: NamedTempFile,
    },
}

impl Destination {
    /// Fails if the path cannot be written, and changes nothing that it holds.
    pub fn of(path: &Path) -> io::Result<Self> {
        let existing = match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(metadata) => Some(metadata),
            Err(cause) if cause.kind() == ErrorKind::NotFound => None,
            Err(cause) => return Err(cause),
        };
        let mut target = std::path::absolute(path)?;
        for _ in 0..MAX_LINKS {
            #[cfg(unix)]
            if let Some(stream) = super::streams::named_by(&target)? {
                return Ok(Self::Stream(stream));
            }
            match fs::read_link(&target) {
                Ok(next) => target = folder_of(&target).join(next),
                Err(_) => break,
            }
        }
        match existing {
            Some(metadata) if !metadata.is_file() => Ok(Self::Device(path.to_path_buf())),
            Some(metadata) => Self::existing_file(target, &metadata),
            None => {
                let temporary = temporary_beside(&target)?;
                Ok(Self::File { target, temporary })
            }
        }
    }

    fn existing_file(target: PathBuf, metadata: &Metadata) -> io::Result<Self> {
        #[cfg(unix)]
        if let Some(stream) = super::streams::redirected_to(metadata) {
            return Ok(Self::Stream(stream));
        }
        // A rename would get round a file's being read-only.
        File::options().write(true).open(&target)?;
        let temporary = temporary_beside(&target)?;
        let permissions = metadata.permissions();
        temporary.as_file().set_permissions(permissions)?;
        Ok(Self::File { target, temporary })
    }

    /// The file that a write would replace, by a path that has no links in it.
    pub fn replaced_file(&self) -> Option<PathBuf> {
        let Self::File { target, .. } = self else {
            return None;
        };
        let folder = fs::canonicalize(folder_of(target)).ok()?;
        Some(folder.join(target.file_name()?))
    }

    pub fn write(self, contents: &[u8]) -> io::Result<()> {
        match self {
            #[cfg(unix)]
            Self::Stream(mut stream) => stream.write_all(contents),
            Self::Device(path) => fs::write(path, contents),
            Self::File {
                target,
                mut temporary,
            } => {
                temporary.as_file_mut().write_all(contents)?;
                temporary.as_file().sync_all()?;
                temporary.persist(target)?;
                Ok(())
            }
        }
    }
}

fn temporary_beside(target: &Path) -> io::Result<NamedTempFile> {
    // Opened plainly, so that it gets the permissions of any new file and not those of a secret.
    let create = |name: &Path| File::options().write(true).create_new(true).open(name);
    tempfile::Builder::new()
        .prefix(".storybound-")
        .make_in(folder_of(target), create)
}
