//! Notices when the files of an open model change.
//!
//! The system watches a file or a folder itself, not its name. But editors replace files and links,
//! and builds remove folders and make them again. So each folder on the way to a file is watched for
//! the one name that leads on, and after every change the way is traced anew.

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};

use notify::{Config, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

use super::LoadRequest;
use super::sender::EventSender;
use crate::format::limits::LINKS;
use crate::format::{Source, is_stream};
use crate::model::Budget;

/// What a [`Watch`] reports.
pub enum WatchEvent {
    /// A file of the model, or of the strategy under test, was touched.
    Touched,
    /// Saves go unnoticed from now on, for this reason.
    Failed(String),
}

enum Wake {
    Touched,
    Closed,
}

/// Reports changes of the files until it is dropped. It works on a thread of its own.
pub struct Watch(Sender<Wake>);

impl Watch {
    /// Watches the regular files that `request` has read.
    pub fn start(request: LoadRequest, sender: &EventSender<WatchEvent>) -> Self {
        let (waker, wakes) = mpsc::channel();
        let handle = Self(waker.clone());
        sender.spawn(move |sender| {
            if let Err(error) = follow(request, &waker, &wakes, sender) {
                sender.send(WatchEvent::Failed(reason(error)));
            }
        });
        handle
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.0.send(Wake::Closed);
    }
}

/// The error's message without its paths, which would not fit on the line of a notice.
fn reason(error: notify::Error) -> String {
    notify::Error::new(error.kind).to_string()
}

fn follow(
    request: LoadRequest,
    waker: &Sender<Wake>,
    wakes: &Receiver<Wake>,
    sender: &EventSender<WatchEvent>,
) -> notify::Result<()> {
    // A pipe cannot be read again.
    let files: Vec<_> = request.paths().into_iter().filter(|path| !is_stream(path)).collect();
    if files.is_empty() {
        return Ok(());
    }
    let mut watcher = watch_the_way(&files, waker)?;
    if request.sources().any(has_changed) {
        sender.send(WatchEvent::Touched);
    }
    drop(request);
    while let Ok(Wake::Touched) = wakes.recv() {
        if wakes.try_iter().any(|wake| matches!(wake, Wake::Closed)) {
            break;
        }
        // The change is reported after the new watcher has started, so no save goes unnoticed.
        drop(watcher);
        let renewed = watch_the_way(&files, waker);
        sender.send(WatchEvent::Touched);
        watcher = renewed?;
    }
    Ok(())
}

/// Whether the file was saved between its reading and the start of the watch.
fn has_changed(source: &Source) -> bool {
    source.reread(&Budget::default()).is_ok_and(|now| now != *source)
}

fn watch_the_way(files: &[PathBuf], waker: &Sender<Wake>) -> notify::Result<RecommendedWatcher> {
    loop {
        let way = LookupPath::to(files);
        let watcher = way.watch(waker.clone());
        // Otherwise something came or went before its folder was watched.
        if LookupPath::to(files) == way {
            return watcher;
        }
    }
}

/// The names that the system looks up to open some files, up to the first that is missing.
#[derive(Default, PartialEq, Eq)]
struct LookupPath {
    /// Each is a name in a folder whose path has no links.
    names: BTreeSet<PathBuf>,
    /// The folders of the links and of the last names. The others are watched only if they allow it.
    needed_folders: BTreeSet<PathBuf>,
}

impl LookupPath {
    /// The paths must be absolute.
    fn to(files: &[PathBuf]) -> Self {
        let mut way = Self::default();
        for file in files {
            let mut path = file.clone();
            for _ in 0..LINKS {
                let Some(redirected) = way.add_up_to_link(&path) else { break };
                path = redirected;
            }
        }
        way
    }

    /// Walks along `path`. At a link it stops, and returns the path with which the walk goes on.
    fn add_up_to_link(&mut self, path: &Path) -> Option<PathBuf> {
        let (mut folder, mut parts) = (PathBuf::new(), path.components());
        while let Some(part) = parts.next() {
            match part {
                Component::Prefix(_) | Component::RootDir => folder.push(part),
                Component::CurDir => {}
                Component::ParentDir => _ = folder.pop(),
                Component::Normal(name) => {
                    let entry = folder.join(name);
                    self.names.insert(entry.clone());
                    if entry.is_symlink() || !entry.is_dir() {
                        self.needed_folders.insert(folder.clone());
                        return Some(folder.join(entry.read_link().ok()?).join(parts));
                    }
                    folder = entry;
                }
            }
        }
        None
    }

    fn watch(&self, waker: Sender<Wake>) -> notify::Result<RecommendedWatcher> {
        let names = self.names.clone();
        let report = move |event: notify::Result<notify::Event>| {
            // After an error or an overflow, anything may have happened.
            let is_elsewhere = event.is_ok_and(|event| {
                let is_on_the_way = event.paths.iter().any(|path| names.contains(path));
                !event.need_rescan() && (event.kind.is_access() || !is_on_the_way)
            });
            if !is_elsewhere {
                let _ = waker.send(Wake::Touched);
            }
        };
        let changes_only = Config::default().with_event_kinds(EventKindMask::CORE);
        let mut watcher = RecommendedWatcher::new(report, changes_only)?;
        for folder in self.names.iter().filter_map(|name| name.parent()).collect::<BTreeSet<_>>() {
            let outcome = watcher.watch(folder, RecursiveMode::NonRecursive);
            if self.needed_folders.contains(folder) {
                outcome?;
            }
        }
        Ok(watcher)
    }
}
