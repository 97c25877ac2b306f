//! The list of things to open: the models in this folder, the lessons and the bundled examples.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::format::{self, FileError, Options, Source};
use crate::model::{Budget, Player, Problem, Stop};
use crate::synth::{Ruling, Solution};
use crate::tui::cursor::Cursor;
use crate::tui::limits::{MOST_GALLERY_FILES, PREVIEW_TIME};
use crate::tui::sender::EventSender;

/// How many files are in sight at first. More would push the examples off a small screen.
const GALLERY_FILES_IN_SIGHT: usize = 6;
/// The gallery tells a model by this much of a file's start, since reading all could take long.
const SNIFFED_BYTES: u64 = 1 << 16;

/// A line of the list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Row {
    Heading(&'static str),
    /// The entry with this index.
    Entry(usize),
}

/// Something to open.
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

/// What the gallery's threads send back.
pub enum GalleryEvent {
    /// The models of the folder.
    Files(Vec<PathBuf>),
    /// The preview that was asked for last.
    Preview(Preview),
}

/// The entries, and what is known of them so far.
pub struct Gallery {
    pub entries: Vec<Entry>,
    /// One for each entry.
    pub previews: Vec<Option<Preview>>,
    /// The title of each group, after the index of its first entry.
    headings: Vec<(usize, &'static str)>,
    /// It selects an entry, and its top is one of the [`Self::rows`].
    pub cursor: Cursor,
    is_listing: bool,
    /// The entry whose preview is being made. One at a time keeps scrolling past large files cheap.
    previewing: Option<usize>,
    sender: EventSender<GalleryEvent>,
}

impl Entry {
    /// What the list calls it.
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
        let winner = Solution::of(&problem, &budget).and_then(|mut solution| {
            Ruling::by_search(&mut solution, Solution::winner, &budget).winner
        });
        Ok((problem, winner))
    }
}

impl Gallery {
    /// The lessons and the examples. The models of `folder` go above them once they are listed.
    pub fn new(folder: PathBuf, sender: EventSender<GalleryEvent>) -> Self {
        sender.spawn(move |sender| sender.send(GalleryEvent::Files(models_in(&folder))));
        let (mut entries, mut headings) = (Vec::new(), Vec::new());
        for group in &format::gallery::GROUPS {
            headings.push((entries.len(), group.title));
            if entries.is_empty() {
                entries.push(Entry::Lessons);
            }
            entries.extend(group.examples().map(Listed::Bundled).map(Entry::Model));
        }
        let (previews, cursor) = (vec![None; entries.len()], Cursor::default());
        Self { entries, previews, headings, cursor, is_listing: true, previewing: None, sender }
    }

    /// The entries, each group below its heading.
    pub fn rows(&self) -> Vec<Row> {
        let mut rows: Vec<_> = (0..self.entries.len()).map(Row::Entry).collect();
        for &(first, title) in self.headings.iter().rev() {
            rows.insert(first, Row::Heading(title));
        }
        rows
    }

    /// Whether the list of files or a preview is still to come.
    pub fn is_busy(&self) -> bool {
        self.is_listing || self.previewing.is_some()
    }

    pub fn receive(&mut self, event: GalleryEvent) {
        match event {
            GalleryEvent::Files(files) => {
                self.is_listing = false;
                if !files.is_empty() {
                    self.put_first(files);
                }
            }
            GalleryEvent::Preview(preview) => {
                if let Some(index) = self.previewing.take() {
                    self.previews[index] = Some(preview);
                }
            }
        }
    }

    /// The cursor stays on its entry. Below the examples, the files would be off a small screen.
    fn put_first(&mut self, files: Vec<PathBuf>) {
        let count = files.len();
        self.entries.splice(..0, files.into_iter().map(Listed::File).map(Entry::Model));
        self.previews.splice(..0, vec![None; count]);
        for (first, _) in &mut self.headings {
            *first += count;
        }
        self.headings.insert(0, (0, "This folder"));
        self.previewing = self.previewing.map(|index| index + count);
        self.cursor.selected += count;
        self.cursor.top += count.saturating_sub(GALLERY_FILES_IN_SIGHT);
    }

    /// Starts a job for the chosen entry's preview, if it lacks one.
    pub fn request_preview(&mut self, options: &Options) {
        let index = self.cursor.selected;
        let Entry::Model(model) = &self.entries[index] else { return };
        if self.previewing.is_some() || self.previews[index].is_some() {
            return;
        }
        self.previewing = Some(index);
        let (model, options) = (model.clone(), options.clone());
        self.sender
            .spawn(move |sender| sender.send(GalleryEvent::Preview(model.preview(&options))));
    }
}

fn models_in(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = folder.read_dir() else { return Vec::new() };
    let paths = entries.flatten().map(|entry| entry.path());
    let mut models: Vec<_> =
        paths.filter(|path| looks_like_a_model(path)).take(MOST_GALLERY_FILES).collect();
    models.sort();
    models
}

/// Judges by the file's extension and its first bytes.
fn looks_like_a_model(path: &Path) -> bool {
    if !path.is_file() {
        return false;
    }
    let name = path.to_string_lossy().to_lowercase();
    match name.trim_end_matches(".gz").rsplit('.').next() {
        Some("mpg" | "att") => true,
        Some("toml") if name.ends_with(".gz") => true,
        Some("toml") => {
            let start = glance(path);
            ["inputs=", "letters=", "kind=game"].iter().any(|key| start.contains(key))
                && !["kind=strategy", "kind=policy"].iter().any(|kind| start.contains(kind))
        }
        Some("txt" | "fst") => {
            let is_transition =
                |line: &str| (line.contains("->") && line.contains(':')) || line.starts_with("0\t");
            glance(path).lines().take(2).any(is_transition)
        }
        _ => false,
    }
}

/// The start of a file without spaces, quotes and the zero bytes of UTF-16. Empty if unreadable.
fn glance(path: &Path) -> String {
    let mut bytes = Vec::new();
    if let Ok(file) = std::fs::File::open(path) {
        let _ = file.take(SNIFFED_BYTES).read_to_end(&mut bytes);
    }
    bytes.retain(|byte| !b"\0 '\"".contains(byte));
    String::from_utf8_lossy(&bytes).into_owned()
}
