//! The list of things to open: the lessons, the models in this folder and the bundled examples.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::time::Duration;

use super::Cursor;
use crate::format::{self, FileError, Options, Source};
use crate::model::{Budget, Player, Problem, Stop};
use crate::synth::Solution;
use crate::tui::event::{self, Event};

#[derive(Clone)]
pub enum Entry {
    Lessons,
    Bundled(Source),
    File(PathBuf),
}

pub type Preview = Result<(Problem, Result<Player, Stop>), FileError>;

pub struct Gallery {
    pub entries: Vec<Entry>,
    pub previews: Vec<Option<Preview>>,
    pub cursor: Cursor,
    /// Previews are made one at a time, so that scrolling past large files stays cheap.
    pub is_previewing: bool,
}

const PREVIEW_TIME: Duration = Duration::from_secs(2);
const MOST_FILES: usize = 1000;

impl Entry {
    pub fn name(&self) -> String {
        match self {
            Self::Lessons => "Guided first game".to_owned(),
            Self::Bundled(source) => source.name.trim_start_matches('@').to_owned(),
            Self::File(path) => {
                format!("./{}", path.file_name().unwrap_or_default().to_string_lossy())
            }
        }
    }

    pub fn source(&self) -> Option<Result<Source, FileError>> {
        match self {
            Self::Lessons => None,
            Self::Bundled(source) => Some(Ok(source.clone())),
            Self::File(path) => Some(Source::read(path)),
        }
    }
}

impl Gallery {
    pub fn new(folder: &Path) -> Self {
        let listed = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let mut files: Vec<_> =
            listed.filter(|path| looks_like_a_model(path)).take(MOST_FILES).collect();
        files.sort();
        let examples = format::gallery::examples().map(Entry::Bundled);
        let entries: Vec<_> = [Entry::Lessons]
            .into_iter()
            .chain(examples)
            .chain(files.into_iter().map(Entry::File))
            .collect();
        Self {
            previews: vec![None; entries.len()],
            entries,
            cursor: Cursor::default(),
            is_previewing: false,
        }
    }

    pub fn request_preview(&mut self, options: &Options, events: &Sender<Event>) {
        let index = self.cursor.selected;
        if self.is_previewing
            || self.previews[index].is_some()
            || matches!(self.entries[index], Entry::Lessons)
        {
            return;
        }
        self.is_previewing = true;
        let (entry, options) = (self.entries[index].clone(), options.clone());
        event::spawn(events, move |events| {
            let budget = Budget::default().share(1, PREVIEW_TIME);
            let Some(source) = entry.source() else { return };
            let preview =
                source.and_then(|source| format::load(&source, &options, &budget)).map(|loaded| {
                    let winner = Solution::of(&loaded.problem, &budget)
                        .and_then(|mut solution| solution.winner(&budget));
                    (loaded.problem, winner)
                });
            let _ = events.send(Event::Preview(index, Box::new(preview)));
        });
    }
}

/// Goes by the ending and a glance at the start, since reading every file could take long.
fn looks_like_a_model(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    let start = || {
        let mut bytes = Vec::new();
        let _ = std::fs::File::open(path).map(|file| file.take(1 << 16).read_to_end(&mut bytes));
        bytes.retain(|&byte| !b"\0 '\"".contains(&byte));
        String::from_utf8_lossy(&bytes).into_owned()
    };
    match name.trim_end_matches(".gz").rsplit('.').next().filter(|_| path.is_file()) {
        Some("mpg" | "att") => true,
        Some("toml") if name.ends_with(".gz") => true,
        Some("toml") => {
            let text = start();
            ["inputs=", "letters=", "kind=game"].iter().any(|key| text.contains(key))
                && !text.contains("kind=strategy")
        }
        Some("txt" | "fst") => start()
            .lines()
            .take(2)
            .any(|line| (line.contains("->") && line.contains(':')) || line.starts_with("0\t")),
        _ => false,
    }
}
