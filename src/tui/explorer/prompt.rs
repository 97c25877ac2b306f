//! The questions that are answered by typing, and what the answers do.

use std::path::{Path, PathBuf};

use super::Explorer;
use crate::format::{self, Fault, FileError, Source, Trace};
use crate::model::text::counted;
use crate::tui::action::Question;

impl Explorer {
    /// The text that the answer starts as.
    pub fn suggestion(&self, question: Question) -> String {
        match question {
            Question::Change(_) | Question::OfView(_) => String::new(),
            Question::SaveTrace => {
                self.trace_names().find(|name| !Path::new(name).exists()).unwrap_or_default()
            }
            Question::OpenTrace => self
                .trace_names()
                .take_while(|name| Path::new(name).exists())
                .last()
                .unwrap_or_default(),
        }
    }

    fn trace_names(&self) -> impl Iterator<Item = String> {
        let stem = Path::new(&self.opened.order.source.name)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .replace(['@', '<', '>'], "");
        (1..).map(move |number| format!("{stem}-{number}.trace.toml"))
    }

    pub fn save_trace(&mut self, path: &Path) -> Result<(), FileError> {
        if path.exists()
            && !(path.is_file()
                && Source::read(path).and_then(|source| Trace::read(&source)).is_ok())
        {
            return Err(Fault::new("this file exists and is not a trace")
                .help("choose another name")
                .about(&path.display().to_string()));
        }
        let incoming = self.incoming.as_ref().map(|incoming| incoming.moves.clone());
        let moves = incoming.unwrap_or_else(|| self.history.moves());
        let (length, trace) = (moves.len(), Trace::new(moves, &self.opened.referee.problem.goal));
        format::save(path, &trace.to_toml(), &self.opened.order.paths())?;
        self.unsaved_moves = 0;
        self.notify(format!("Saved {} to {}.", counted(length, "move"), path.display()));
        Ok(())
    }

    pub fn open_trace(&mut self, path: &Path) -> Result<(), FileError> {
        if !path.is_file() {
            return Err(Fault::new("there is no such file").about(&path.display().to_string()));
        }
        self.show_trace(Trace::read(&Source::read(path)?)?);
        Ok(())
    }

    pub fn show_trace(&mut self, trace: Trace) {
        if let Some(recorded) =
            trace.goal.filter(|recorded| *recorded != self.opened.referee.problem.goal.to_string())
        {
            self.notify(format!("This trace was recorded under {recorded}."));
        }
        self.load(trace.moves);
    }

    /// Saves the trace where there is no time to ask for a name.
    pub fn save_aside(&mut self) -> Option<PathBuf> {
        let file =
            tempfile::Builder::new().prefix("wsynt-").suffix(".trace.toml").tempfile().ok()?;
        let path = file.path().to_owned();
        drop(file);
        self.save_trace(&path).ok().map(|()| path)
    }
}
