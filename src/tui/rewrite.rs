//! A change that the explorer makes to the user's file. It waits for the disk.

use crate::explain::{Origin, Repair};
use crate::format::{self, Fault, FileError, edit};

/// A change to the open file, with the options that go with each text.
#[derive(Clone)]
pub struct Rewrite {
    pub before: Origin,
    pub after: Origin,
    /// What the repair is, in one sentence.
    pub description: String,
    pub is_undoing: bool,
}

impl Rewrite {
    /// The one that makes `repair` to what was loaded from `before`.
    pub fn new(repair: &Repair, before: Origin, description: String) -> Result<Self, FileError> {
        let Some(Origin { source, options }) = &repair.origin else {
            let fault = Fault::new(
                "this repair changes rows of a listed model, so it has to be made by hand",
            );
            return Err(fault.about(&before.source.name));
        };
        let (source, options) = edit::absorb(source, options, &before.options)?;
        Ok(Self { before, after: Origin { source, options }, description, is_undoing: false })
    }

    /// Refuses unless the file holds exactly the earlier text, so that nothing else is lost.
    pub fn write(&self) -> Result<(), FileError> {
        let source = &self.before.source;
        let refuse = |message, help| Fault::new(message).help(help).about(&source.name);
        let Some(path) = source.path.as_ref().filter(|path| !format::is_stream(path)) else {
            return Err(refuse(
                "this model has no file to write to",
                "`wsynt new` copies an example into one",
            ));
        };
        if std::fs::read(path).ok().is_none_or(|bytes| bytes != source.text.as_bytes()) {
            return Err(refuse(
                "the file has changed since, or is not plain UTF-8, so it was left as it is",
                "make the change in an editor",
            ));
        }
        format::save(path, &self.after.source.text, &[])
    }
}
