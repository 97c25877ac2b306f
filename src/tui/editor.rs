//! The user's own editor, opened at a line of a file.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

/// These do not understand `+LINE`, and take `FILE:LINE`. Some want a flag before that.
const WITH_COLON: [(&str, Option<&str>); 6] = [
    ("code", Some("--goto")),
    ("codium", Some("--goto")),
    ("subl", None),
    ("zed", None),
    ("hx", None),
    ("helix", None),
];

/// A place to edit.
pub struct Edit {
    pub path: PathBuf,
    pub line: usize,
}

impl Edit {
    /// The name of the editor, and the command that starts it.
    pub fn command(&self) -> (String, Command) {
        let set = ["EDITOR", "VISUAL"].into_iter().filter_map(|name| std::env::var(name).ok());
        let usual = if cfg!(unix) { "vi" } else { "notepad" };
        let editor = set.into_iter().find(|it| !it.trim().is_empty()).unwrap_or(usual.to_owned());
        let mut command;
        if cfg!(unix) && !Path::new(&editor).is_file() {
            // The variable may hold flags and quotes. The file's name is never read by the shell.
            command = Command::new("sh");
            command.args(["-c", &format!("{editor} \"$@\""), "sh"]);
        } else {
            command = Command::new(&editor);
        }
        command.args(self.arguments(&editor));
        (editor, command)
    }

    fn arguments(&self, editor: &str) -> Vec<OsString> {
        let program = editor.split_whitespace().next().and_then(|it| Path::new(it).file_stem());
        let mut path = self.path.clone().into_os_string();
        match WITH_COLON.iter().find(|(name, _)| program == Some(name.as_ref())) {
            Some((_, flag)) => {
                path.push(format!(":{}", self.line));
                flag.iter().map(OsString::from).chain([path]).collect()
            }
            None if program == Some("notepad".as_ref()) => vec![path],
            None => vec![format!("+{}", self.line).into(), path],
        }
    }
}
