//! What the Why view knows, and what its keys do.

use std::time::Instant;

use ratatui::layout::Rect;

use super::drawing::{self, Page};
use super::job::{self, Progress};
use super::keys::{self, WhyAction};
use crate::check;
use crate::explain::{Branch, Explanation, Folds, Layout, Link, Section};
use crate::model::{Folded, Player, Search, Stop};
use crate::tui::action::Navigation;
use crate::tui::cursor::Cursor;
use crate::tui::explorer::{Explorer, UserRole, Verdict};
use crate::tui::graph::Viewport;
use crate::tui::keys::Binding;
use crate::tui::panels::surface::Surface;
use crate::tui::views::view::{Effect, View, start_job};

#[derive(Default)]
pub struct Why {
    work: Work,
    explanation: Explanation,
    folds: Folds,
    /// The explanation as it is folded now.
    sections: Vec<Section>,
    /// Counts the lines of all sections.
    cursor: Cursor,
    viewport: Viewport,
    /// The line from which a repair was tried. The cursor goes back there with the file.
    bookmark: Option<Place>,
    /// How many rows the tree may take, as last drawn.
    tree_room: usize,
}

/// The title of a section, and the number of a line within it.
type Place = (&'static str, usize);

#[derive(Clone, Copy, Default)]
enum Work {
    #[default]
    NotAsked,
    /// The current part has run since then.
    Running(Instant),
    Done,
    Stopped(Stop),
}

impl View for Why {
    type Action = WhyAction;
    type Message = Progress;

    fn keys() -> Vec<Binding<WhyAction>> {
        keys::bindings()
    }

    fn act(&mut self, action: WhyAction, explorer: &mut Explorer) -> Effect {
        if explorer.opened.request.repaired.is_none() {
            self.bookmark = None;
        }
        match action {
            WhyAction::Navigate(navigation) => return self.navigate(navigation, explorer),
            WhyAction::UnfoldWhatFits => {
                self.folds = Folds::fitting(&self.explanation.tree, self.tree_room);
                self.go_to_row(0, explorer);
            }
            WhyAction::ApplyRepair => match self.chosen() {
                Some(Link::Repair(index)) => {
                    return Effect::Apply(Box::new(self.explanation.repairs[index].clone()));
                }
                _ => explorer.notify("Choose a repair first.".to_owned()),
            },
            WhyAction::UndoRepair => return Effect::UndoApplied,
            WhyAction::ShowCore if explorer.verdict == Verdict::Won(Player::Eve) => {
                explorer.notify("Eve wins, so there is no core.".to_owned());
            }
            WhyAction::ShowCore => {
                explorer.preferences.dims_outside_core = true;
                return Effect::ShowPlay;
            }
        }
        Effect::None
    }

    fn reloaded(&self) -> Self {
        Self { bookmark: self.bookmark, ..Self::default() }
    }

    fn update(&mut self, explorer: &mut Explorer, is_shown: bool) {
        let is_wanted = is_shown || explorer.preferences.dims_outside_core;
        if is_wanted && matches!((explorer.verdict, self.work), (Verdict::Won(_), Work::NotAsked)) {
            self.work = Work::Running(Instant::now());
            start_job::<Self>(explorer, job::explain);
        }
    }

    fn receive(&mut self, progress: Progress, explorer: &mut Explorer) {
        match progress {
            Progress::Found(found) => {
                self.work = if found.running.is_some() {
                    Work::Running(Instant::now())
                } else {
                    Work::Done
                };
                self.explanation = *found;
                if let Some(core) = &self.explanation.core
                    && (core.moves.is_minimal || !core.moves.list.is_empty())
                {
                    explorer.findings.core = Some(core.clone());
                }
                self.lay_out(explorer);
            }
            Progress::Tick => {}
            Progress::Stopped(stop) => self.work = Work::Stopped(stop),
        }
    }

    fn draw(&mut self, surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
        let status = explorer.notice.clone().or_else(|| self.status(explorer));
        let page = Page {
            sections: &self.sections,
            status,
            cursor: &mut self.cursor,
            viewport: &mut self.viewport,
        };
        self.tree_room = drawing::draw(surface, area, explorer, page);
    }
}

impl Why {
    fn navigate(&mut self, navigation: Navigation, explorer: &mut Explorer) -> Effect {
        match navigation {
            Navigation::Select(by) => self.cursor.shift(by, self.links().count()),
            Navigation::Pick(line) if line != self.cursor.selected => self.cursor.selected = line,
            Navigation::Pick(_) if self.toggle(explorer) => {}
            Navigation::Pick(_) | Navigation::Confirm => return self.follow_chosen(explorer),
            Navigation::Step(by) if by > 0 => self.unfold(explorer),
            Navigation::Step(_) => self.fold(explorer),
            Navigation::Replay => _ = self.toggle(explorer),
            Navigation::Pan(columns, rows) => self.viewport.pan(columns, rows),
            Navigation::Seek(_) => {}
        }
        Effect::None
    }

    fn places(&self) -> impl Iterator<Item = Place> {
        let lines =
            |section: &Section| std::iter::repeat(section.title).zip(0..section.lines.len());
        self.sections.iter().flat_map(lines)
    }

    /// What each line leads to.
    fn links(&self) -> impl Iterator<Item = Option<Link>> {
        self.sections.iter().flat_map(|section| &section.lines).map(|line| line.link)
    }

    fn chosen(&self) -> Option<Link> {
        self.links().nth(self.cursor.selected).flatten()
    }

    /// Makes the lines anew. The cursor stays on its line, though others may come in above it.
    fn lay_out(&mut self, explorer: &Explorer) {
        let place = self.places().nth(self.cursor.selected);
        self.sections =
            self.explanation.sections(&explorer.opened.referee.problem, &self.folds, Layout::Page);
        let line = self.places().position(|other| Some(other) == place);
        self.cursor.selected = line.unwrap_or(0);
        let marked = self.places().position(|other| Some(other) == self.bookmark);
        if let Some(line) = marked
            && explorer.opened.request.repaired.is_none()
        {
            (self.cursor.selected, self.bookmark) = (line, None);
        }
    }

    /// Puts the cursor on a row of the tree, and unfolds what hides it.
    fn go_to_row(&mut self, row: usize, explorer: &Explorer) {
        if self.explanation.tree.rows.is_empty() {
            return;
        }
        self.folds.reveal(&self.explanation.tree, row);
        self.lay_out(explorer);
        let line = self.links().position(|link| link == Some(Link::Branch(Branch::Row(row))));
        self.cursor.selected = line.unwrap_or(self.cursor.selected);
        // The drawing scrolls back as far as it takes, so this shows the most of what is below.
        self.cursor.top = usize::MAX;
    }

    /// Moves on to the next line that can be tried or played, or says that there is none.
    fn go_to_next_link(&mut self, explorer: &mut Explorer) {
        let ahead = self.links().skip(self.cursor.selected).position(|link| link.is_some());
        match ahead {
            Some(lines) => self.cursor.selected += lines,
            None => explorer.notify("There is nothing to try or play from here on.".to_owned()),
        }
    }

    /// The chosen line, if it is one of the tree that has lines below it.
    fn chosen_fork(&self) -> Option<Branch> {
        match self.chosen()? {
            Link::Branch(branch) if !self.explanation.tree.below(branch).is_empty() => Some(branch),
            _ => None,
        }
    }

    /// Folds or unfolds the chosen line. Returns whether it can be.
    fn toggle(&mut self, explorer: &Explorer) -> bool {
        let Some(branch) = self.chosen_fork() else { return false };
        self.folds.set_open(branch, !self.folds.is_open(branch));
        self.lay_out(explorer);
        true
    }

    /// Unfolds the chosen line, and steps into it. From one that goes on as another, goes there.
    fn unfold(&mut self, explorer: &Explorer) {
        if let Some(branch) = self.chosen_fork() {
            self.folds.set_open(branch, true);
            self.lay_out(explorer);
            self.cursor.selected += 1;
        } else if let Some(Link::Branch(branch)) = self.chosen()
            && let Some(row) = self.explanation.tree.shared_row(branch)
        {
            self.go_to_row(row, explorer);
        }
    }

    /// Folds the chosen line, or else the one that it is below.
    fn fold(&mut self, explorer: &Explorer) {
        let Some(Link::Branch(branch)) = self.chosen() else { return };
        if !self.folds.is_open(branch) {
            let tree = &self.explanation.tree;
            let is_above = |link| matches!(link, Some(Link::Branch(other)) if tree.below(other).contains(&branch));
            let Some(line) = self.links().position(is_above) else { return };
            self.cursor.selected = line;
        }
        self.toggle(explorer);
    }

    /// Tries the repair of the chosen line, or sets up the play that it speaks of.
    fn follow_chosen(&mut self, explorer: &mut Explorer) -> Effect {
        let explanation = &self.explanation;
        let (moves, side, script) = match self.chosen() {
            None => {
                self.go_to_next_link(explorer);
                return Effect::None;
            }
            Some(Link::Repair(index)) => {
                let place = self.places().nth(self.cursor.selected);
                self.bookmark = place;
                return try_repair(explanation, index, explorer);
            }
            Some(Link::Horn(index)) => {
                let Some(dilemma) = &explanation.dilemma else { return Effect::None };
                (dilemma.horns[index].loss.moves.clone(), Player::Eve, None)
            }
            Some(Link::Branch(Branch::Hopeless(_))) => {
                self.toggle(explorer);
                return Effect::None;
            }
            Some(Link::Branch(Branch::Row(row))) => (explanation.tree.line(row), Player::Eve, None),
            Some(Link::Story) => {
                let Some(story) = &explanation.story else { return Effect::None };
                (story.moves(), Player::Eve, None)
            }
            Some(Link::Ignored) => {
                let Some(Search::Found(ignored)) = &explanation.ignored else {
                    return Effect::None;
                };
                let input = Folded::from_items(&ignored.letters(explorer.model()));
                (Folded::default(), Player::Eve, Some(input))
            }
            Some(Link::Closest) => {
                let Some(closest) = &explanation.closest else { return Effect::None };
                (check::moves(&closest.rounds, explorer.model()), Player::Adam, None)
            }
            Some(Link::Effort) => {
                let Some(effort) = &explanation.effort else { return Effect::None };
                (effort.moves(), Player::Eve, None)
            }
            Some(Link::Detour) => {
                let Some(detour) = &explanation.detour else { return Effect::None };
                (detour.story.moves(), Player::Eve, None)
            }
            Some(Link::Call(index)) => (explanation.calls[index].moves.clone(), Player::Eve, None),
            Some(Link::Hollow(index)) => (
                check::moves(&explanation.hollow_wins()[index].rounds, explorer.model()),
                Player::Adam,
                None,
            ),
            Some(Link::Countertrace) => {
                (Folded::default(), Player::Eve, explanation.countertrace.clone())
            }
        };
        explorer.set_script(script);
        explorer.load(moves);
        explorer.set_role(UserRole::Side(side));
        Effect::ShowPlay
    }

    /// What is still running and for how long, or why there is nothing to list.
    fn status(&self, explorer: &Explorer) -> Option<String> {
        match (self.work, explorer.verdict) {
            (Work::Stopped(stop), _) | (_, Verdict::Unknown(stop)) => {
                Some(format!("There is no explanation, because {}.", explorer.with_remedy(stop)))
            }
            (Work::NotAsked, _) => Some("Waiting for the verdict…".to_owned()),
            (Work::Running(since), _) => {
                let part = self
                    .explanation
                    .running
                    .as_ref()
                    .map_or("the cause".to_owned(), ToString::to_string);
                Some(format!("Looking for {part}… {:.1} s", since.elapsed().as_secs_f32()))
            }
            (Work::Done, _) if self.sections.is_empty() => {
                let is_contract = explorer.model().kind.is_contract();
                let kept = if is_contract { "keeps the contract" } else { "meets the objective" };
                Some(format!("Eve {kept}, and no play brings her near a bound."))
            }
            (Work::Done, _) => None,
        }
    }
}

fn try_repair(explanation: &Explanation, index: usize, explorer: &Explorer) -> Effect {
    let repair = &explanation.repairs[index];
    let mut notice = format!("Trying, in memory only: {}", repair.describe(explorer.model()));
    if let Some(edit) = &repair.edit
        && !repair.tells_its_edit()
    {
        notice += &format!(" To keep it, edit the file ({edit}).");
    }
    notice += " R goes back to the file.";
    Effect::Try { repair: Box::new(repair.clone()), notice }
}
