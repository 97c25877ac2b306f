//! Finds the text that a path stands for.

use std::fs::File;
use std::io;
use std::path::Path;

use super::encoding::{read_text, unreadable};
use super::save::is_stream;
use super::{Fault, FileError, Source, gallery};
use crate::model::Budget;

impl Source {
    /// Reads a file, standard input if `path` is `-`, or a bundled file if it is `@name`.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        Self::read_within(path, &Budget::default())
    }

    /// Like [`Source::read`]. A long file stops with the budget, but a silent pipe is waited for.
    pub fn read_within(path: &Path, budget: &Budget) -> Result<Self, FileError> {
        if path == Path::new("-") {
            let name = "<stdin>";
            let text = read_text(io::stdin().lock(), budget).map_err(|fault| fault.about(name))?;
            return Ok(Self { name: name.to_owned(), path: None, text });
        }
        if let Some(name) = path.to_str().and_then(|path| path.strip_prefix('@'))
            && !path.exists()
        {
            return gallery::find(name);
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| cannot_open(path, error).about(&name))?;
        let text = read_text(file, budget).map_err(|fault| fault.about(&name))?;
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        Ok(Self { name, path: Some(path), text })
    }

    /// The file as it is now. What cannot be read twice, such as a pipe, stays as it was.
    pub fn reread(&self, budget: &Budget) -> Result<Self, FileError> {
        match &self.path {
            Some(path) if !is_stream(path) => {
                let file = File::open(path).map_err(unreadable);
                let text = file.and_then(|file| read_text(file, budget));
                let text = text.map_err(|fault| fault.about(&self.name))?;
                Ok(Self { name: self.name.clone(), path: self.path.clone(), text })
            }
            Some(_) | None => Ok(self.clone()),
        }
    }
}

fn cannot_open(path: &Path, error: io::Error) -> Fault {
    let fault = unreadable(error);
    if !path.exists()
        && let Some(stem) = path.file_stem().and_then(|stem| stem.to_str())
        && let Ok(bundled) = gallery::find(stem)
    {
        return fault.help(format!("the bundled file is called {}", bundled.name));
    }
    fault
}
