//! Finds the text that a path stands for.

use std::fs::File;
use std::io;
use std::path::Path;

use super::encoding::{read_text, unreadable};
use super::{Fault, FileError, Source, gallery};

impl Source {
    /// Reads a file, standard input if `path` is `-`, or a bundled file if it is `@name`.
    pub fn read(path: &Path) -> Result<Self, FileError> {
        if path == Path::new("-") {
            let name = "<stdin>";
            let text = read_text(io::stdin().lock()).map_err(|fault| fault.about(name))?;
            return Ok(Self { name: name.to_owned(), path: None, text });
        }
        if let Some(name) = path.to_str().and_then(|path| path.strip_prefix('@'))
            && !path.exists()
        {
            return gallery::find(name);
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| cannot_open(path, error).about(&name))?;
        let text = read_text(file).map_err(|fault| fault.about(&name))?;
        Ok(Self { name, path: Some(path.to_owned()), text })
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
