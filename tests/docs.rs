//! Runs what the manual shows and compares, and follows its links. With `WSYNT_UPDATE=1` it rewrites
//! the output in the pages instead of comparing it.
//!
//! A `console` block holds commands after `$ `, each followed by its output. A block below
//! `<!-- file: NAME -->` is written to that file first. One below `<!-- screen: ARGS | KEYS -->` is
//! the explorer's screen after those keys. A `wide screen` is larger.
#![cfg(unix)]

#[path = "support/pty.rs"]
mod pty;

use std::path::{Path, PathBuf};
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

fn pages_under(folder: &Path) -> Vec<PathBuf> {
    let mut pages = Vec::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            pages.extend(pages_under(&path));
        } else if path.extension().is_some_and(|ending| ending == "md") {
            pages.push(path);
        }
    }
    pages
}

fn readme() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("README.md")
}

/// The README and every page under `docs`.
fn pages() -> Vec<PathBuf> {
    let mut pages = pages_under(&readme().with_file_name("docs"));
    pages.push(readme());
    pages
}

/// The text outside the code that `fence` opens and closes.
fn outside(fence: &str, text: &str) -> String {
    text.split(fence).step_by(2).collect()
}

/// The targets of the page's links and pictures, apart from those on the web.
fn relative_links(page: &str) -> Vec<String> {
    let prose = outside("`", &outside("```", page));
    let targets = prose.split("](").skip(1).map(|rest| rest.split_once(')').unwrap().0);
    targets.filter(|target| !target.contains("://")).map(str::to_owned).collect()
}

/// The anchors that GitHub gives the page's headings.
fn anchors(page: &str) -> Vec<String> {
    let anchor = |heading: &str| {
        let mut words = heading.trim_start_matches('#').trim().to_lowercase();
        words.retain(|sign| sign.is_alphanumeric() || " -_".contains(sign));
        words.replace(' ', "-")
    };
    outside("```", page).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

/// Whether the file that `link` names from the page at `path` exists, and has the link's anchor.
fn resolves(path: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { path.to_owned() } else { path.parent().unwrap().join(file) };
    if anchor.is_empty() {
        return target.exists();
    }
    std::fs::read_to_string(target).is_ok_and(|page| anchors(&page).iter().any(|it| it == anchor))
}

#[test]
fn the_manual_shows_what_the_program_does() {
    for path in pages() {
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

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let mut broken = Vec::new();
    for path in pages() {
        for link in relative_links(&std::fs::read_to_string(&path).unwrap()) {
            if !resolves(&path, &link) {
                broken.push(format!("{}: {link}", path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_missing_file_or_heading_is_noticed() {
    let page = "[a](gone.md) `[b](code)` [c](#gone) [`d`](#what-it-does) [e](https://example.org)";
    let links = relative_links(page);
    assert_eq!(links, ["gone.md", "#gone", "#what-it-does"]);
    let found: Vec<_> = links.iter().map(|link| resolves(&readme(), link)).collect();
    assert_eq!(found, [false, false, true]);
}

#[test]
fn the_readme_links_to_every_page() {
    let links = relative_links(&std::fs::read_to_string(readme()).unwrap());
    for page in pages_under(&readme().with_file_name("docs")) {
        assert!(links.iter().any(|link| page.ends_with(link)), "{} is not linked", page.display());
    }
}
