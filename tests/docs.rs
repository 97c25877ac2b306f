//! Runs what the manual shows, and compares. With `WSYNT_UPDATE=1` it rewrites the pages instead.
//!
//! A `console` block holds commands after `$ `, each followed by its output. A block below
//! `<!-- file: NAME -->` is written to that file first. One below `<!-- screen: ARGS | KEYS -->` is
//! the explorer's screen after those keys. A `wide screen` is larger.
#![cfg(unix)]

#[path = "support/pty.rs"]
mod pty;

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use pty::{DOWN, Pty};

fn is_updating() -> bool {
    std::env::var_os("WSYNT_UPDATE").is_some()
}

fn console(folder: &Path, block: &str) -> String {
    let programs = Path::new(env!("CARGO_BIN_EXE_wsynt")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let run = |line: &str| {
        let output = Command::new("sh")
            .args(["-c", &format!("exec 2>&1; {line}")])
            .current_dir(folder)
            .env("PATH", &path)
            .output()
            .unwrap();
        format!("$ {line}\n{}", String::from_utf8(output.stdout).unwrap())
    };
    block.lines().filter_map(|line| line.strip_prefix("$ ")).map(run).collect()
}

/// Each step is a key and, after a colon, a text that shows that it has taken effect.
fn screen(folder: &Path, size: (u16, u16), recipe: &str, expected: &str) -> String {
    let (args, steps) = recipe.split_once(" | ").unwrap();
    let mut pty = Pty::start(folder, size, &args.split(' ').collect::<Vec<_>>());
    for (key, text) in steps.split(", ").map(|step| step.split_once(':').unwrap_or((step, ""))) {
        pty.press(&key.replace("Enter", "\r").replace("Down", DOWN));
        pty.expect(text);
    }
    if is_updating() || !pty.comes_to(|screen| screen == expected) {
        pty.settle(Duration::from_secs(1));
    }
    pty.text()
}

fn rerun(page: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let mut parts: Vec<_> = page.split("```").map(str::to_owned).collect();
    for index in (1..parts.len()).step_by(2) {
        let (language, block) = parts[index].split_once('\n').unwrap();
        let directive =
            parts[index - 1].trim_end().lines().last().and_then(|line| {
                line.strip_prefix("<!-- ")?.strip_suffix(" -->")?.split_once(": ")
            });
        let fresh = match directive {
            Some(("file", name)) => {
                std::fs::write(folder.path().join(name), block).map(|()| block.to_owned()).unwrap()
            }
            Some(("screen", recipe)) => screen(folder.path(), (80, 24), recipe, block),
            Some(("wide screen", recipe)) => screen(folder.path(), (96, 29), recipe, block),
            _ if language == "console" => console(folder.path(), block),
            _ => continue,
        };
        parts[index] = format!("{language}\n{fresh}");
    }
    parts.join("```")
}

#[test]
fn the_manual_shows_what_the_program_does() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = root
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    for path in pages {
        let page = std::fs::read_to_string(&path).unwrap();
        let fresh = rerun(&page);
        if is_updating() {
            std::fs::write(&path, &fresh).unwrap();
        } else {
            let difference = page.lines().zip(fresh.lines()).find(|(shown, real)| shown != real);
            assert!(page == fresh, "{} is out of date: {difference:#?}", path.display());
        }
    }
}
