//! What the user's actions do to a play and to its view.

use super::{Cursor, Drive, Explorer, GraphMode, Seat};
use crate::check;
use crate::explain::Link;
use crate::model::text::quoted;
use crate::model::{Folded, Player, Problem};
use crate::tui::action::{Action, View};

impl Explorer {
    /// Carries out an action of the Play or the Strategy view.
    pub(super) fn act(&mut self, action: Action, view: View) {
        let cursor = self.history.cursor();
        match action {
            Action::Select(by) => self.move_cursor.shift(by, self.moves().len()),
            Action::Pick(index) if index != self.move_cursor.selected => {
                self.move_cursor.selected = index
            }
            Action::Pick(_) | Action::Confirm => self.play_selected(),
            Action::Undo => self.undo(),
            Action::Step(by) => self.look_at(cursor.saturating_add_signed(by)),
            Action::Seek(depth) => self.look_at(depth),
            Action::Restart => {
                self.look_at(0);
                self.drive_on(Drive::Live);
            }
            Action::NextCritical => {
                let (history, referee) = (&self.history, &self.opened.referee);
                let next = (cursor + 1..history.line().len()).find(|&depth| {
                    referee.is_critical(&history.node(history.line()[depth]).position)
                });
                self.look_at_or_say(next, "The rest of the trace has no critical moment.");
            }
            Action::FirstBlunder => {
                self.look_at_or_say(self.first_blunder(), "No move of this line threw a win away.")
            }
            Action::NextBranch => {
                let depth = self.history.switch_branch().then(|| self.history.cursor());
                self.look_at_or_say(
                    depth,
                    "This line has no branch yet. Go back and play differently to make one.",
                );
            }
            Action::Replay => self.toggle_replay(),
            Action::MachineMove | Action::SwapSides | Action::Watch
                if !self.findings.has_machine =>
            {
                self.notify("The machine cannot play before the model is solved.");
            }
            Action::MachineMove => self.drive_on(Drive::Once),
            Action::SwapSides => self.sit(Seat::Side(
                self.side().map_or(self.history.position().turn, Player::opponent),
            )),
            Action::PlayBoth => self.sit(Seat::Both),
            Action::Watch if self.seat == Seat::Watching => self.sit(Seat::Both),
            Action::Watch => self.sit(Seat::Watching),
            Action::Reveal if self.model().observations().is_none() => {
                self.notify("Nothing is hidden in this model.")
            }
            Action::Reveal => self.habits.reveals ^= true,
            Action::Pan(columns, rows) if view == View::Strategy => {
                self.strategy_viewport.pan(columns, rows)
            }
            Action::Pan(columns, rows) => self.viewport.pan(columns, rows),
            Action::NextGraph => {
                self.habits.graph = match self.habits.graph {
                    GraphMode::Model if self.model().has_words() => GraphMode::SafePart,
                    GraphMode::Model | GraphMode::SafePart => GraphMode::SolvedGame,
                    GraphMode::SolvedGame => GraphMode::Model,
                };
            }
            Action::Zoom => self.habits.is_zoomed ^= true,
            Action::DimOutsideCore => self.habits.dims_outside_core ^= true,
            Action::FlipPanel => self.habits.prefers_chart ^= true,
            Action::Quit
            | Action::Back
            | Action::Help
            | Action::Show(_)
            | Action::NextView
            | Action::Ask(_)
            | Action::Reload => {}
        }
    }

    fn drive_on(&mut self, drive: Drive) {
        (self.drive, self.hold_until, self.found) = (drive, None, None);
    }

    fn sit(&mut self, seat: Seat) {
        self.seat = seat;
        self.drive_on(Drive::Live);
    }

    fn look_at(&mut self, depth: usize) {
        self.history.seek(depth);
        self.drive_on(Drive::Paused);
        // Enter then repeats the move that the trace has here.
        let next = self
            .history
            .line()
            .get(self.history.cursor() + 1)
            .and_then(|&id| self.history.node(id).origin);
        let selected =
            self.moves().iter().position(|&label| next.is_some_and(|(_, played)| played == label));
        self.move_cursor = Cursor { selected: selected.unwrap_or(0), top: 0 };
    }

    fn look_at_or_say(&mut self, depth: Option<usize>, otherwise: &str) {
        match depth {
            Some(depth) => self.look_at(depth),
            None => self.notify(otherwise),
        }
    }

    fn play_selected(&mut self) {
        let is_thinking = self.drive == Drive::Live
            && self.side() == Some(self.history.position().turn.opponent());
        match self.moves().get(self.move_cursor.selected) {
            _ if self.history.is_full() => self.notify("This play cannot grow any longer."),
            None => self.notify("The play has ended: u goes back, and r starts again."),
            Some(_) if is_thinking => self.drive_on(Drive::Live),
            Some(&label) => {
                self.history.play(label);
                self.history.node_mut(self.history.current()).reason = None;
                (self.move_cursor, self.unfitted) = (Cursor::default(), None);
                self.unsaved_moves += 1;
                self.drive_on(Drive::Live);
            }
        }
    }

    fn undo(&mut self) {
        let history = &self.history;
        let is_users = |&depth: &usize| {
            self.side().is_none_or(|side| history.node(history.line()[depth]).position.turn == side)
        };
        self.look_at_or_say(
            (0..history.cursor()).rev().find(is_users),
            "You have made no move to undo.",
        );
    }

    fn toggle_replay(&mut self) {
        let is_at_end = self.history.cursor() + 1 == self.history.line().len();
        let is_watching = self.seat == Seat::Watching && !self.history.has_ended();
        match self.drive {
            Drive::Replaying => self.drive_on(Drive::Paused),
            Drive::Live if is_watching => self.drive_on(Drive::Paused),
            _ if is_watching && is_at_end => self.drive_on(Drive::Live),
            _ => {
                self.look_at(if is_at_end { 0 } else { self.history.cursor() });
                self.drive = Drive::Replaying;
            }
        }
    }

    pub(super) fn search(&mut self, name: &str) {
        let model = self.opened.referee.problem.model.clone();
        let (wanted, after) = (name.to_lowercase(), self.found);
        let similar = model
            .named_vertices()
            .filter(|&vertex| model.vertices[vertex].to_lowercase().contains(&wanted));
        let exact = model
            .named_vertices()
            .find(|&vertex| &model.vertices[vertex] == name)
            .filter(|&vertex| Some(vertex) != after);
        self.found = exact
            .or_else(|| similar.clone().find(|&vertex| Some(vertex) > after))
            .or_else(|| similar.clone().next());
        match self.found {
            Some(vertex) => self.notify(format!(
                "Found {}, marked with ?. Search again for the next.",
                quoted(&self.model().vertices[vertex])
            )),
            None => self.notify(format!("No state has {} in its name.", quoted(name))),
        }
        self.habits.graph = GraphMode::Model;
    }

    /// What each line of the Why view leads to.
    pub(super) fn why_links(&self) -> Vec<Option<Link>> {
        let sections = self
            .findings
            .explanation
            .get()
            .map(|explanation| explanation.sections(self.model()))
            .unwrap_or_default();
        sections.into_iter().flat_map(|section| section.lines).map(|(_, link)| link).collect()
    }

    /// Sets the play up as `link` says, or returns the repaired problem to open and its description.
    pub(super) fn follow(&mut self, link: Link) -> Option<(Problem, String)> {
        let explanation = self.findings.explanation.get()?;
        let (moves, side) = match link {
            Link::Repair(index) => {
                let repair = &explanation.repairs[index];
                return Some((repair.problem.clone(), repair.describe(self.model())));
            }
            Link::Closest => {
                (check::moves(&explanation.closest.as_ref()?.rounds, self.model()), Player::Adam)
            }
            Link::Row(row) => (explanation.tree.line(row), Player::Eve),
            Link::Countertrace => (Folded::default(), Player::Eve),
        };
        self.script = explanation.countertrace.clone().filter(|_| link == Link::Countertrace);
        self.load(moves);
        self.sit(Seat::Side(side));
        None
    }
}
