//! Thousands of seeded keys, clicks and resizes, on every view of every example.

use std::time::Duration;

use crossterm::event::{
    Event as Input, KeyCode, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use fastrand::Rng;

use super::Harness;
use crate::format::{Options, gallery};
use crate::tui::LoadRequest;
use crate::tui::action::AppAction;
use crate::tui::app::Overlay;
use crate::tui::event::Event;
use crate::tui::views;

const ANSWERS: [&str; 16] = [
    "true",
    "state = q1",
    "-1..2",
    "0..1:1/300",
    "best",
    "value > 1",
    "regret <= 1",
    "ratio <= 3",
    "boolean",
    "avg",
    "dsum",
    "1/2",
    "size=1",
    "q",
    "漢\u{301}",
    "e",
];

fn random_input(rng: &mut Rng, harness: &Harness) -> Input {
    let ((width, height), bindings) = (harness.size, harness.app.bindings());
    let keys: Vec<_> = bindings
        .iter()
        .flat_map(|binding| &binding.keys)
        .filter(|(_, action)| *action != AppAction::Quit)
        .collect();
    let kinds = [
        MouseEventKind::Down(MouseButton::Left),
        MouseEventKind::ScrollUp,
        MouseEventKind::ScrollDown,
    ];
    match rng.u8(0..10) {
        0 | 1 => Input::Mouse(MouseEvent {
            kind: kinds[rng.usize(..3)],
            column: rng.u16(..=width),
            row: rng.u16(..=height),
            modifiers: KeyModifiers::NONE,
        }),
        2 | 3 => Input::Key(KeyCode::Enter.into()),
        _ => Input::Key(keys[rng.usize(..keys.len())].0.into()),
    }
}

#[test]
fn no_input_makes_the_explorer_panic() {
    let mut seen = Vec::new();
    for (seed, source) in (0..).zip(gallery::examples()) {
        let rng = &mut Rng::with_seed(seed);
        let mut harness = Harness::new(Some(LoadRequest::new(source, Options::default())));
        for step in 0..400 {
            // Keys that wait for a prompt would be typed into it unseen.
            harness.until(|it| !it.app.is_waiting());
            let mut inputs = vec![random_input(rng, &harness)];
            match &harness.app.overlay {
                // A test must not write files where it runs.
                Some(Overlay::Prompt { question, .. }) if question.title().starts_with("Save") => {
                    inputs = vec![Input::Key(KeyCode::Esc.into())]
                }
                Some(Overlay::Prompt { .. }) if rng.bool() => {
                    let keys = ANSWERS[rng.usize(..ANSWERS.len())]
                        .chars()
                        .map(KeyCode::Char)
                        .chain([KeyCode::Enter]);
                    inputs = keys.map(|key| Input::Key(key.into())).collect();
                }
                // Left to chance, the gallery would be left again at once.
                None if harness.app.explorer.is_none() && rng.u8(0..8) > 0 => {
                    inputs.retain(|input| *input != Input::Key(KeyCode::Enter.into()))
                }
                None if step == 300 => inputs = vec![Input::Key(KeyCode::Esc.into()); 5],
                _ if rng.u8(0..25) == 0 => {
                    harness.size = [
                        (rng.u16(1..70), rng.u16(1..24)),
                        (60, 20),
                        (rng.u16(60..210), rng.u16(20..62)),
                    ][rng.usize(..3)]
                }
                _ => {}
            }
            for input in inputs {
                harness.handle(Event::Terminal(input));
            }
            // Replies come in at any time, and not always before the next key.
            while let Ok(event) =
                harness.inbox.recv_timeout(Duration::from_millis(harness.app.is_answering().into()))
            {
                assert!(!matches!(event, Event::Interrupted), "a solver thread panicked");
                harness.handle(event);
            }
            harness.wait(rng.u64(..2));
            harness.frame();
            // A click on the hint for quitting would make the app ignore all later input.
            harness.app.has_quit = false;
            seen.push(harness.app.explorer.as_ref().map(|_| harness.app.views.shown));
        }
    }
    // `None` is the gallery.
    for view in views::tabs().map(|(view, _)| Some(view)).chain([None]) {
        assert!(
            seen.iter().filter(|&&other| other == view).count() > 100,
            "{view:?} was hardly visited"
        );
    }
}
