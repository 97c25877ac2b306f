//! Names, writes and reads the files of traces. All of it waits for the disk, so the drawing thread
//! calls none of it.

use std::path::{Path, PathBuf};

use super::Opened;
use super::action::Question;
use super::explorer::Recording;
use super::rewrite::Rewrite;
use super::worker::Destination;
use crate::format::{self, Fault, FileError, Source, Trace};
use crate::model::Budget;
use crate::model::text::counted;

/// The result of some work on a trace's file, or on a typed condition.
pub enum FileEvent {
    /// The question can now be asked, with this answer ready.
    Suggested(Question, String),
    /// The file was saved, and this notice says so.
    Saved(String),
    Opened(Trace),
    /// The model's own file was changed, or could not be.
    Rewritten(Result<Box<Rewrite>, FileError>),
    Condition(Destination),
    /// This answer to the question did not work.
    Failed(Question, String, FileError),
}

/// Such as `paging-1.trace.toml`, `paging-2.trace.toml` and so on.
fn numbered_names(opened: &Opened) -> impl Iterator<Item = String> {
    let stem = Path::new(&opened.request.source.name).file_stem().unwrap_or_default();
    let stem = stem.to_string_lossy().replace(['@', '<', '>'], "");
    (1..).map(move |number| format!("{stem}-{number}.trace.toml"))
}

/// The first numbered name that no file has.
pub fn free_name(opened: &Opened) -> String {
    numbered_names(opened).find(|name| !Path::new(name).exists()).unwrap_or_default()
}

/// The name before [`free_name`], or nothing.
pub fn latest_name(opened: &Opened) -> String {
    numbered_names(opened).take_while(|name| Path::new(name).exists()).last().unwrap_or_default()
}

/// Writes a trace, and returns a sentence that says so. It replaces no file but another trace.
pub fn save(opened: &Opened, recording: &Recording, path: &Path) -> Result<String, FileError> {
    format::refuse_input(path, &opened.request.paths())?;
    if path.exists() && open(path).is_err() {
        let fault = Fault::new("this file exists and is not a trace").help("choose another name");
        return Err(fault.about(&path.display().to_string()));
    }
    let trace = Trace::new(recording.names(), &opened.referee.problem.goal);
    format::save(path, &trace.to_toml(), &opened.request.paths())?;
    Ok(format!("Saved {} to {}.", counted(recording.length(), "move"), path.display()))
}

/// Saves a trace where there is no time to ask for a name, and returns its path.
pub fn save_aside(opened: &Opened, recording: &Recording) -> Option<PathBuf> {
    let file = tempfile::Builder::new().prefix("wsynt-").suffix(".trace.toml").tempfile().ok()?;
    let path = file.path().to_owned();
    drop(file);
    save(opened, recording, &path).ok()?;
    Some(path)
}

/// Reads a trace from a regular file. A pipe or a terminal might never end.
pub fn open(path: &Path) -> Result<Trace, FileError> {
    if !path.is_file() {
        return Err(Fault::new("there is no such file").about(&path.display().to_string()));
    }
    Trace::read(&Source::read(path)?, &Budget::default())
}
