//! Writes files whole or not at all, and never over an input.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Fault, FileError};

/// Writes `text` to `path`, unless that is one of `inputs`.
pub fn save(path: &Path, text: &str, inputs: &[PathBuf]) -> Result<(), FileError> {
    refuse_input(path, inputs)?;
    write_atomically(path, text).map_err(|error| {
        // The temporary file's name in the error would only confuse.
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
            kind => kind.to_string(),
        };
        Fault::new(format!("cannot write it: {cause}")).about(&path.display().to_string())
    })
}

/// Fails if `path` is one of `inputs` under any name, so that long work need not start.
pub fn refuse_input(path: &Path, inputs: &[PathBuf]) -> Result<(), FileError> {
    let Ok(target) = path.canonicalize() else { return Ok(()) };
    if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        let fault = Fault::new("this is an input file, and those are never replaced");
        return Err(fault.help("choose another name").about(&path.display().to_string()));
    }
    Ok(())
}

fn write_atomically(path: &Path, text: &str) -> io::Result<()> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe must be written to, not replaced.
        return std::fs::write(path, text);
    }
    if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    // Following a link keeps it a link.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };
    let mut builder = tempfile::Builder::new();
    // A temporary file is private by default. This leaves it to the umask, as for any new file.
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.tempfile_in(folder)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|error| error.error)
}
