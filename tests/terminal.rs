//! Whole plays of the real program in a pseudo-terminal.
#![cfg(unix)]

#[path = "support/pty.rs"]
mod pty;

use pty::{DOWN, Pty};
use tempfile::{TempDir, tempdir};

const LOOKAHEAD: &str = include_str!("../specs/lookahead.toml");

fn start(args: &[&str]) -> (Pty, TempDir) {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("spec.toml"), LOOKAHEAD).unwrap();
    (Pty::start(folder.path(), (80, 24), args), folder)
}

#[test]
fn eve_loses_a_whole_game_when_the_bound_is_strict() {
    let (mut pty, _folder) = start(&["spec.toml", "--objective", "value > 6"]);
    pty.expect("UNREALIZABLE");
    pty.expect("Adam played `a`");
    pty.press(&format!("{DOWN}\r"));
    pty.expect("Adam played `b`");
    pty.press("\r");
    pty.expect("Adam wins: this input is in the domain, your pair is worth 6, and more than 6");
    pty.press("q");
    assert_eq!(pty.finish(), 0);
}

#[test]
fn the_gallery_opens_a_model_of_this_folder_and_the_mouse_plays() {
    let (mut pty, _folder) = start(&[]);
    pty.expect("./spec.toml");
    pty.press("\x1b[5~");
    pty.expect(" REALIZABLE  regret <= 4");
    pty.press("\r");
    pty.expect("Your move, Adam");
    pty.expect("loses");
    let row = pty.text().lines().position(|line| line.starts_with(" b ")).unwrap() + 1;
    pty.press(&format!("\x1b[<0;2;{row}M").repeat(2));
    pty.expect("Eve wins");
}

#[test]
fn saves_are_solved_again_and_a_broken_one_keeps_the_last_good_model() {
    let (mut pty, folder) = start(&["spec.toml"]);
    let path = folder.path().join("spec.toml");
    pty.expect("you: Adam");
    pty.press("\r");
    pty.expect("Eve played");
    std::fs::write(&path, LOOKAHEAD.replace("weight = 12", "wieght = 12")).unwrap();
    pty.expect("did you mean `weight`?");
    pty.expect("(last good version)");
    // Many editors save by renaming.
    let draft = folder.path().join("draft");
    std::fs::write(
        &draft,
        LOOKAHEAD.replace("objective = \"regret <= 4\"", "objective = \"best\""),
    )
    .unwrap();
    std::fs::rename(draft, path).unwrap();
    pty.expect("UNREALIZABLE  best");
    pty.expect("Adam   a");
}

#[test]
fn an_interrupt_restores_the_terminal_and_rescues_a_long_play() {
    for is_signal in [false, true] {
        let (mut pty, folder) = start(&["@ski-rental"]);
        pty.expect("you: Adam");
        pty.press(&format!("b{}q", "\r".repeat(12)));
        pty.expect("This play is not saved");
        match is_signal {
            true => assert!(
                std::process::Command::new("sh")
                    .args(["-c", &format!("kill {}", pty.process_id())])
                    .status()
                    .unwrap()
                    .success()
            ),
            false => pty.press("\x03"),
        }
        assert_eq!(pty.finish(), 0);
        assert!(pty.text().contains("your unsaved play is in"), "{}", pty.text());
        let saved = folder
            .path()
            .read_dir()
            .unwrap()
            .flatten()
            .find(|entry| entry.file_name() != "spec.toml")
            .unwrap();
        assert!(std::fs::read_to_string(saved.path()).unwrap().contains("times = 6"));
    }
}

#[test]
fn a_bad_file_is_reported_before_the_screen_is_taken() {
    let (mut pty, _folder) = start(&["spec.toml", "--objective", "valeu >= 1"]);
    assert_eq!(pty.finish(), 2);
    assert!(pty.text().contains("is not an objective"));
}

#[test]
fn a_terminal_gets_the_examples_below_the_titles_of_their_groups() {
    let folder = tempdir().unwrap();
    let mut pty = Pty::start(folder.path(), (80, 40), &["examples"]);
    pty.expect("Controllers\n  @thermostat ");
}

#[test]
fn a_full_folder_leaves_the_guided_game_chosen_and_the_examples_in_sight() {
    let folder = tempdir().unwrap();
    for number in 10..60 {
        std::fs::write(folder.path().join(format!("{number}.toml")), LOOKAHEAD).unwrap();
    }
    let mut pty = Pty::start(folder.path(), (80, 24), &[]);
    for text in ["./59.toml", "► Guided first game", "Controllers"] {
        pty.expect(text);
    }
    pty.press(&"\x1b[5~".repeat(5));
    pty.expect("► ./10.toml");
    pty.expect("This folder");
}
