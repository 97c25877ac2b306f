//! Whole plays of the real program in a pseudo-terminal.
#![cfg(unix)]

#[path = "support/pty.rs"]
mod pty;

use std::fs;
use std::io::{Read, Write};
use std::os::unix::fs::symlink;
use std::process::Command;
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use pty::{DOWN, Pty};
use tempfile::{TempDir, tempdir};

const WSYNT: &str = env!("CARGO_BIN_EXE_wsynt");
const LOOKAHEAD: &str = include_str!("../specs/lookahead.toml");

fn start(args: &[&str]) -> (Pty, TempDir) {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("spec.toml"), LOOKAHEAD).unwrap();
    (Pty::start(folder.path(), (80, 24), args), folder)
}

fn signal(pty: &Pty, signal: Signal) {
    kill(Pid::from_raw(pty.process_id().cast_signed()), signal).unwrap();
}

/// Only a broken program needs all the tries.
#[track_caller]
fn wait_until(mut holds: impl FnMut() -> bool) {
    for _ in 0..3000 {
        if holds() {
            return;
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    panic!("it never came to that");
}

fn is_stopped(pty: &Pty) -> bool {
    let id = pty.process_id().to_string();
    let state = match fs::read_to_string(format!("/proc/{id}/stat")) {
        Ok(figures) => figures.rsplit(") ").next().unwrap().as_bytes().to_vec(),
        Err(_) => Command::new("ps").args(["-o", "stat=", "-p", &id]).output().unwrap().stdout,
    };
    state.starts_with(b"T")
}

fn with_bound(bound: u32) -> String {
    LOOKAHEAD.replace("objective = \"regret <= 4\"", &format!("objective = \"regret <= {bound}\""))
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
    fs::write(&path, LOOKAHEAD.replace("weight = 12", "wieght = 12")).unwrap();
    pty.expect("did you mean `weight`?");
    pty.expect("(last good version)");
    // Many editors save by renaming.
    let draft = folder.path().join("draft");
    fs::write(&draft, LOOKAHEAD.replace("objective = \"regret <= 4\"", "objective = \"best\""))
        .unwrap();
    fs::rename(draft, path).unwrap();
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
            true => signal(&pty, Signal::SIGTERM),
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
        assert!(fs::read_to_string(saved.path()).unwrap().contains("times = 6"));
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

#[test]
fn a_terminal_that_goes_away_without_a_signal_ends_the_explorer_and_rescues_the_play() {
    let folder = tempdir().unwrap();
    let pair = native_pty_system().openpty(PtySize::default()).unwrap();
    let mut command = CommandBuilder::new(WSYNT);
    command.arg("@ski-rental");
    command.env("TMPDIR", folder.path());
    // Only a controlling terminal sends SIGHUP.
    command.set_controlling_tty(false);
    let mut child = pair.slave.spawn_command(command).unwrap();
    drop(pair.slave);
    let mut reader = pair.master.try_clone_reader().unwrap();
    let mut writer = pair.master.take_writer().unwrap();
    let mut screen = vt100::Parser::new(24.try_into().unwrap(), 80.try_into().unwrap(), 0);
    let keys = format!("b{}q", "\r".repeat(12));
    for (text, keys) in [("you: Adam", keys.as_str()), ("This play is not saved", "")] {
        while !screen.screen().contents().contains(text) {
            let mut chunk = [0; 4096];
            let length = reader.read(&mut chunk).unwrap();
            assert!(length > 0, "no {text:?} in:\n{}", screen.screen().contents());
            screen.process(&chunk[..length]);
        }
        writer.write_all(keys.as_bytes()).unwrap();
    }
    drop((reader, writer, pair.master));
    wait_until(|| child.try_wait().unwrap().is_some());
    assert_eq!(child.wait().unwrap().exit_code(), 0);
    let saved = folder.path().read_dir().unwrap().next().unwrap().unwrap();
    assert!(fs::read_to_string(saved.path()).unwrap().contains("times = 6"));
}

#[test]
fn a_suspended_explorer_gives_the_terminal_back_and_redraws_when_it_goes_on() {
    let (mut pty, _folder) = start(&["spec.toml"]);
    for is_signal in [false, true] {
        pty.expect("Your move, Adam");
        match is_signal {
            true => signal(&pty, Signal::SIGTSTP),
            false => pty.press("\x1a"),
        }
        wait_until(|| is_stopped(&pty));
        wait_until(|| {
            pty.settle(Duration::ZERO);
            pty.is_restored()
        });
        assert!(!pty.text().contains("Your move, Adam"));
        signal(&pty, Signal::SIGCONT);
    }
    pty.expect("Your move, Adam");
    pty.press("\r");
    pty.expect("Eve played");
    pty.press("q");
    assert_eq!(pty.finish(), 0);
}

#[test]
fn ctrl_z_stops_a_script_around_the_explorer_so_that_the_shell_goes_on() {
    let folder = tempdir().unwrap();
    let script = r#"sh -c '"$0" @lookahead; exit 7' "$0"; echo paused; read line; fg"#;
    let mut pty = Pty::start_program("sh", folder.path(), (80, 24), &["-mc", script, WSYNT]);
    pty.expect("Your move, Adam");
    pty.press("\x1a");
    pty.expect("paused");
    pty.press("\n");
    pty.expect("Your move, Adam");
    pty.press("q");
    assert_eq!(pty.finish(), 7);
}

#[test]
fn reloading_follows_a_link_whichever_end_is_replaced() {
    let folder = tempdir().unwrap();
    let at = |name| folder.path().join(name);
    let replace = |name, bound| {
        fs::write(at("draft"), with_bound(bound)).unwrap();
        fs::rename(at("draft"), at(name)).unwrap();
    };
    fs::create_dir(at("first")).unwrap();
    fs::create_dir(at("second")).unwrap();
    replace("first/spec.toml", 11);
    replace("second/spec.toml", 13);
    symlink("first/spec.toml", at("link.toml")).unwrap();
    let mut pty = Pty::start(folder.path(), (80, 24), &["link.toml"]);
    pty.expect("regret <= 11");
    replace("first/spec.toml", 12);
    pty.expect("regret <= 12");
    symlink("second/spec.toml", at("draft")).unwrap();
    fs::rename(at("draft"), at("link.toml")).unwrap();
    pty.expect("regret <= 13");
    for (name, bound) in [("second/spec.toml", 14), ("link.toml", 15), ("link.toml", 16)] {
        replace(name, bound);
        pty.expect(&format!("regret <= {bound}"));
    }
}

#[test]
fn reloading_follows_folders_that_are_made_again_even_the_working_one() {
    let root = tempdir().unwrap();
    let folder = root.path().join("build/models");
    let build = |bound| {
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("spec.toml"), with_bound(bound)).unwrap();
    };
    build(11);
    let mut pty = Pty::start(&folder, (80, 24), &["spec.toml"]);
    pty.expect("regret <= 11");
    for (bound, is_slow) in [(12, true), (13, false), (14, false)] {
        fs::remove_dir_all(root.path().join("build")).unwrap();
        if is_slow {
            pty.expect("(last good version)");
        }
        build(bound);
        pty.expect(&format!("regret <= {bound}"));
    }
}

#[test]
fn a_trace_is_never_saved_over_the_model_or_the_strategy() {
    let folder = tempdir().unwrap();
    let at = |name| folder.path().join(name);
    let strategy = Command::new(WSYNT).args(["new", "-", "--from", "always-d"]).output().unwrap();
    fs::write(at("spec.toml"), LOOKAHEAD).unwrap();
    fs::write(at("eve.toml"), &strategy.stdout).unwrap();
    symlink("spec.toml", at("soft")).unwrap();
    fs::hard_link(at("eve.toml"), at("hard")).unwrap();
    for name in ["soft", "hard"] {
        let mut pty = Pty::start(folder.path(), (80, 24), &["spec.toml", "--against", "eve.toml"]);
        pty.expect("REALIZABLE");
        pty.press(&format!("S{name}\r"));
        pty.expect("this is an input file");
    }
    assert_eq!(fs::read_to_string(at("spec.toml")).unwrap(), LOOKAHEAD);
    assert_eq!(fs::read(at("eve.toml")).unwrap(), strategy.stdout);
}

#[test]
fn the_editor_opens_at_the_rule_and_gets_the_keys_and_the_play_is_replayed() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("pump.toml"), include_str!("../specs/pump.toml")).unwrap();
    let editor = "echo \"opened at $1\"; read -r power; sed \"s/^power = 4/power = $power/\" \"$2\" > new; cat new > \"$2\"";
    fs::write(folder.path().join("editor.sh"), editor).unwrap();
    let args = ["EDITOR=sh editor.sh", WSYNT, "pump.toml", "--as", "adam"];
    let mut pty = Pty::start_program("env", folder.path(), (140, 40), &args);
    pty.expect("Your move");
    pty.press("\r");
    pty.expect("Eve played `off`");
    pty.press("E");
    pty.expect("opened at +35");
    pty.press("1\r");
    pty.expect("UNREALIZABLE");
    pty.expect("Adam   mine(0,clear)");
    pty.press("q");
    assert_eq!(pty.finish(), 0);
    assert!(pty.is_restored());
}

#[test]
fn the_explorer_plays_against_a_program_and_says_when_it_has_no_answer() {
    let script = "read -r it; echo on; read -r it; echo what";
    let (mut pty, _folder) = start(&["play", "@pump", "--", "sh", "-c", script]);
    pty.expect("Your move, Adam");
    pty.press("\r");
    pty.expect("Eve played `on`: the program says so");
    pty.press("\r");
    pty.expect("the program printed `what`");
}
