//! The list of things to open: the lessons, the models in this folder and the bundled examples.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::format::{self, FileError, Options, Source};
use crate::model::{Budget, Player, Problem, Stop};
use crate::synth::Solution;
use crate::tui::cursor::Cursor;
use crate::tui::limits::{GLANCE_BYTES, MOST_GALLERY_FILES, PREVIEW_TIME};
use crate::tui::outbox::Outbox;

/// A line of the gallery.
#[derive(Clone)]
pub enum Entry {
    Lessons,
    Model(Listed),
}

/// A model that the gallery lists.
#[derive(Clone)]
pub enum Listed {
    Bundled(Source),
    File(PathBuf),
}

/// A listed model, and its winner if that is found quickly.
pub type Preview = Result<(Problem, Result<Player, Stop>), FileError>;

pub struct Gallery {
    pub entries: Vec<Entry>,
    pub previews: Vec<Option<Preview>>,
    pub cursor: Cursor,
    /// Previews are made one at a time, so that scrolling past large files stays cheap.
    pub is_previewing: bool,
}

impl Entry {
    pub fn name(&self) -> String {
        match self {
            Self::Lessons => "Guided first game".to_owned(),
            Self::Model(Listed::Bundled(source)) => source.name.trim_start_matches('@').to_owned(),
            Self::Model(Listed::File(path)) => {
                format!("./{}", path.file_name().unwrap_or_default().to_string_lossy())
            }
        }
    }
}

impl Listed {
    /// Its text. This may read a file.
    pub fn read(self) -> Result<Source, FileError> {
        match self {
            Self::Bundled(source) => Ok(source),
            Self::File(path) => Source::read(&path),
        }
    }

    fn preview(self, options: &Options) -> Preview {
        let budget = Budget::default().share(1, PREVIEW_TIME);
        let problem = format::load(&self.read()?, options, &budget)?.problem;
        let winner =
            Solution::of(&problem, &budget).and_then(|mut solution| solution.winner(&budget));
        Ok((problem, winner))
    }
}

impl Gallery {
    pub fn new(folder: &Path) -> Self {
        let listed = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let mut files: Vec<_> =
            listed.filter(|path| looks_like_a_model(path)).take(MOST_GALLERY_FILES).collect();
        files.sort();
        let examples = format::gallery::examples().map(Listed::Bundled).map(Entry::Model);
        let entries: Vec<_> = [Entry::Lessons]
            .into_iter()
            .chain(examples)
            .chain(files.into_iter().map(Listed::File).map(Entry::Model))
            .collect();
        Self {
            previews: vec![None; entries.len()],
            entries,
            cursor: Cursor::default(),
            is_previewing: false,
        }
    }

    /// Has the chosen entry's preview made, if it lacks one.
    pub fn request_preview(&mut self, options: &Options, previews: &Outbox<(usize, Preview)>) {
        let index = self.cursor.selected;
        let Entry::Model(model) = &self.entries[index] else { return };
        if self.is_previewing || self.previews[index].is_some() {
            return;
        }
        self.is_previewing = true;
        let (model, options) = (model.clone(), options.clone());
        previews.spawn(move |previews| previews.send((index, model.preview(&options))));
    }
}

/// Goes by the ending and a glance at the start, since reading every file could take long.
fn looks_like_a_model(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    let start = || {
        let mut bytes = Vec::new();
        let _ =
            std::fs::File::open(path).map(|file| file.take(GLANCE_BYTES).read_to_end(&mut bytes));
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
