//! Writes files whole or not at all, and never over an input or another output.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::place::{Place, Stream, behind_links, folder_of};
use super::{Fault, FileError, limits};
use crate::model::Budget;

/// Writes `text` to `path`, unless [`refuse_input`] objects.
pub fn save(path: &Path, text: &str, inputs: &[PathBuf]) -> Result<(), FileError> {
    save_within(path, text, inputs, &Budget::default())
}

/// Like [`save`]. If the budget ends during a long write, the file stays as it was.
pub fn save_within(
    path: &Path,
    text: &str,
    inputs: &[PathBuf],
    budget: &Budget,
) -> Result<(), FileError> {
    refuse_input(path, inputs)?;
    let written = if is_stream(path) {
        std::fs::write(path, text).map_err(unwritable)
    } else {
        write_atomically(path, text, budget)
    };
    written.map_err(|fault| fault.about(&path.display().to_string()))
}

/// Whether `path` is something like a device or a pipe, which is written to and not replaced.
pub fn is_stream(path: &Path) -> bool {
    path.metadata().is_ok_and(|existing| !existing.is_file())
}

/// Fails if `path` is one of `inputs` under any name, or the file of a standard stream.
pub fn refuse_input(path: &Path, inputs: &[PathBuf]) -> Result<(), FileError> {
    let place = Place::of(path);
    let is_redirected = |stream| place == Place::of_stream(stream);
    if place.is_none() {
        Ok(())
    } else if is_redirected(Stream::Input) || inputs.iter().any(|input| Place::of(input) == place) {
        Err(clash(path, "this is an input file, and those are never replaced"))
    } else if is_redirected(Stream::Output) {
        Err(clash(path, "standard output goes to this file too"))
    } else if is_redirected(Stream::Error) {
        Err(clash(path, "standard error goes to this file too"))
    } else {
        Ok(())
    }
}

/// Fails if `path` is one of `outputs` under any name, even if no such file exists yet.
pub fn refuse_output(path: &Path, outputs: &[PathBuf]) -> Result<(), FileError> {
    let place = Place::of(path);
    for other in outputs {
        if other == path {
            return Err(clash(path, "two outputs have this name"));
        }
        if place.is_some() && Place::of(other) == place {
            return Err(clash(path, "another output is the same file"));
        }
    }
    Ok(())
}

/// Fails if standard output goes to the file `input`, which is `-` for standard input.
pub fn refuse_printing_into(input: &Path) -> Result<(), FileError> {
    let is_stdin = input == Path::new("-");
    let place = if is_stdin { Place::of_stream(Stream::Input) } else { Place::of(input) };
    if place.is_some() && place == Place::of_stream(Stream::Output) {
        let fault = Fault::new("standard output goes to this input file")
            .help("send it to another file; a shell empties the file after `>` beforehand");
        return Err(fault.about(&input.display().to_string()));
    }
    Ok(())
}

fn clash(path: &Path, message: &str) -> FileError {
    Fault::new(message).help("choose another name").about(&path.display().to_string())
}

fn unwritable(error: io::Error) -> Fault {
    // The temporary file's name in the error would only confuse.
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
        kind => kind.to_string(),
    };
    Fault::new(format!("cannot write it: {cause}"))
}

fn write_atomically(path: &Path, text: &str, budget: &Budget) -> Result<(), Fault> {
    // Following a link keeps it a link.
    let path = behind_links(path);
    let mut file = draft_of(&path).map_err(unwritable)?;
    for (index, chunk) in text.as_bytes().chunks(limits::BYTES_PER_CHECK).enumerate() {
        if index > 0
            && let Err(stop) = budget.check()
        {
            return Err(Fault { stop: Some(stop), ..Fault::new(format!("not written: {stop}")) });
        }
        file.write_all(chunk).map_err(unwritable)?;
    }
    file.as_file().sync_all().map_err(unwritable)?;
    file.persist(path).map(drop).map_err(|failure| unwritable(failure.error))
}

/// An empty file beside `path`, with the permissions that `path` has or would get.
fn draft_of(path: &Path) -> io::Result<NamedTempFile> {
    let permissions = path.metadata().ok().map(|existing| existing.permissions());
    if permissions.as_ref().is_some_and(|permissions| permissions.readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let mut builder = tempfile::Builder::new();
    // A temporary file is private by default. This leaves it to the umask, as for any new file.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let file = builder.tempfile_in(folder_of(path))?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    Ok(file)
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::model::Stop;

    #[test]
    fn a_write_that_is_stopped_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let (path, spent) = (folder.path().join("out"), Budget::new(Some(Duration::ZERO), 1));
        save_within(&path, "short", &[], &spent).unwrap();
        let long = "x".repeat(limits::BYTES_PER_CHECK + 1);
        assert_eq!(save_within(&path, &long, &[], &spent).unwrap_err().stop(), Some(Stop::Time));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "short");
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }
}
