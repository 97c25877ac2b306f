//! Tells whether two paths, or a path and a standard stream, are the same file.

use std::ffi::OsString;
use std::fs::Metadata;
use std::path::{Path, PathBuf};

use super::limits;

/// A regular file, whatever it is called. Devices and pipes have no place: nothing in them can be
/// replaced.
#[derive(Debug, PartialEq, Eq)]
pub enum Place {
    Existing(FileId),
    /// The name that the file will have in this folder.
    Planned(FileId, OsString),
}

/// A stream that the shell may have redirected.
#[derive(Clone, Copy)]
pub enum Stream {
    Input,
    Output,
    Error,
}

impl Place {
    /// Where writing to `path` would put a regular file.
    pub fn of(path: &Path) -> Option<Self> {
        match path.metadata() {
            Ok(file) if file.is_file() => Some(Self::Existing(file_id(path, &file)?)),
            Ok(_) => None,
            Err(_) => {
                let target = behind_links(path);
                let folder = folder_of(&target);
                let id = file_id(folder, &folder.metadata().ok()?)?;
                Some(Self::Planned(id, target.file_name()?.to_owned()))
            }
        }
    }

    /// The regular file that `stream` was redirected from or to.
    #[cfg(unix)]
    pub fn of_stream(stream: Stream) -> Option<Self> {
        use std::os::{fd::AsFd, unix::fs::MetadataExt};
        let copy = match stream {
            Stream::Input => std::io::stdin().as_fd().try_clone_to_owned(),
            Stream::Output => std::io::stdout().as_fd().try_clone_to_owned(),
            Stream::Error => std::io::stderr().as_fd().try_clone_to_owned(),
        };
        let file = std::fs::File::from(copy.ok()?).metadata().ok()?;
        file.is_file().then(|| Self::Existing((file.dev(), file.ino())))
    }

    /// Only Unix tells which file a stream is.
    #[cfg(not(unix))]
    pub fn of_stream(_: Stream) -> Option<Self> {
        None
    }
}

/// What all names of a file share, hard links too: its device and its inode.
#[cfg(unix)]
type FileId = (u64, u64);

#[cfg(unix)]
fn file_id(_: &Path, file: &Metadata) -> Option<FileId> {
    use std::os::unix::fs::MetadataExt;
    Some((file.dev(), file.ino()))
}

#[cfg(not(unix))]
type FileId = PathBuf;

#[cfg(not(unix))]
fn file_id(path: &Path, _: &Metadata) -> Option<FileId> {
    path.canonicalize().ok()
}

/// What `path` leads to if it is a symbolic link, whether or not that exists.
pub fn behind_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    for _ in 0..limits::LINKS {
        let Ok(target) = path.read_link() else { break };
        path = folder_of(&path).join(target);
    }
    path
}

/// The folder that holds the last name of `path`.
pub fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        Some(_) | None => Path::new("."),
    }
}
