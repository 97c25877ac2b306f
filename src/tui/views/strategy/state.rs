//! The view's state: what it has asked for, what has arrived, and which page is shown.

use std::sync::Arc;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::keys::{self, Page, StrategyAction};
use super::learning::{self, Learned};
use super::policy::{Learning, PolicyPage};
use super::sheet::Sheet;
use super::transducer::TransducerPages;
use crate::model::{Player, Stop, Transducer};
use crate::play::NodeId;
use crate::play::firing::{Firing, firing};
use crate::play::following::{self, Walk};
use crate::tui::action::Navigation;
use crate::tui::explorer::{Explorer, OnDemand, Verdict};
use crate::tui::keys::Binding;
use crate::tui::panels::surface::{Surface, wrapped};
use crate::tui::panels::trace;
use crate::tui::theme;
use crate::tui::views::view::{Effect, View, ask_solver, start_job};

const NOTE_HEIGHT: u16 = 3;

#[derive(Default)]
pub struct Strategy {
    /// The page that the user has asked for, if any.
    chosen_page: Option<Page>,
    policy: PolicyPage,
    transducer: TransducerPages,
    /// Whether the open question is for a file's name, and not for a state.
    is_saving: bool,
}

pub enum Message {
    Synthesized(Result<Option<Transducer>, Stop>),
    Described(Sheet),
    Walked(NodeId, Walk),
    Learned(Result<Learned, String>),
    Fired(NodeId, Firing),
    /// The file was saved, and this notice says so.
    Saved(String),
}

impl View for Strategy {
    type Action = StrategyAction;
    type Message = Message;

    const SHOWS_PLAY: bool = true;

    fn keys() -> Vec<Binding<StrategyAction>> {
        keys::bindings()
    }

    fn act(&mut self, action: StrategyAction, explorer: &mut Explorer) -> Effect {
        match action {
            StrategyAction::Navigate(navigation) => self.navigate(navigation, explorer),
            StrategyAction::Show(Page::Rules) if !self.policy.has_rules(explorer, true) => {
                explorer.notify(self.policy.why_none_is_learned(explorer));
            }
            StrategyAction::Show(page) => self.chosen_page = Some(page),
            StrategyAction::Search => {
                (self.chosen_page, self.is_saving) = (Some(Page::Table), false);
                return Effect::Ask("Find a state by its name or its values");
            }
            StrategyAction::Undo => explorer.undo(),
            StrategyAction::BestMove => explorer.choose_best_move(),
            StrategyAction::TogglePolicy => self.policy.toggle_playing(explorer),
            StrategyAction::Save if self.policy.learned().is_none() => {
                explorer.notify(self.policy.why_none_is_learned(explorer));
            }
            StrategyAction::Save => {
                self.is_saving = true;
                return Effect::Ask("Save the rules as, such as my.policy.toml");
            }
        }
        Effect::None
    }

    fn update(&mut self, explorer: &mut Explorer, is_shown: bool) {
        if !is_shown {
            return;
        }
        self.ask_for_policy(explorer);
        if self.page(explorer) == Page::Rules {
            self.ask_for_firing(explorer);
        } else {
            self.ask_for_sheet(explorer);
            self.ask_for_walk(explorer);
        }
    }

    fn receive(&mut self, message: Message, explorer: &mut Explorer) {
        let Self { policy, transducer, .. } = self;
        match message {
            Message::Synthesized(Ok(Some(strategy))) => describe(Arc::new(strategy), explorer),
            Message::Synthesized(Ok(None)) => {}
            Message::Synthesized(Err(stop)) => transducer.sheet = OnDemand::Answered(Err(stop)),
            Message::Described(sheet) => transducer.sheet = OnDemand::Answered(Ok(sheet)),
            Message::Walked(to, walk) => {
                (transducer.walk, transducer.is_walking) = (Some((to, walk)), false);
                transducer.follow_walk();
            }
            Message::Learned(Ok(learned)) => policy.learning = Learning::Done(Arc::new(learned)),
            Message::Learned(Err(reason)) => policy.learning = Learning::Failed(reason),
            Message::Fired(at, firing) => {
                (policy.firing, policy.is_following) = (Some((at, firing)), false);
            }
            Message::Saved(notice) => explorer.notify(notice),
        }
    }

    fn answer(&mut self, text: &str, explorer: &mut Explorer) {
        if !self.is_saving {
            self.transducer.find(text, explorer);
        } else if let Some(learned) = self.policy.learned().cloned() {
            let name = text.to_owned();
            start_job::<Self>(explorer, move |job| {
                let notice = learning::save(&learned.written, &name, &job.opened);
                job.sender.send(Message::Saved(notice));
            });
        } else {
            explorer.notify("Not saved: the model has changed meanwhile.");
        }
    }

    fn reloaded(&self) -> Self {
        Self { chosen_page: self.chosen_page, is_saving: self.is_saving, ..Self::default() }
    }

    fn draw(&mut self, surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
        let page = self.page(explorer);
        let notice = explorer.goto_progress().or_else(|| explorer.notice.clone());
        if page != Page::Rules && self.transducer.sheet.get().is_none() {
            let inner = surface.panel(area, "Strategy", "");
            let text = notice.unwrap_or_else(|| self.transducer.excuse(explorer));
            return surface.lines(inner, wrapped(&text, inner.width, theme::PLAIN));
        }
        let trace = trace::Table::new(explorer, area);
        let [main, trace_area, note] =
            Layout::vertical([Fill(1), Length(trace.height()), Length(NOTE_HEIGHT)]).areas(area);
        trace.draw(surface, trace_area);
        match page {
            Page::Rules => self.policy.draw(surface, main, explorer),
            Page::Table | Page::Graph => self.transducer.draw(surface, main, page, explorer),
        }
        let text = notice.unwrap_or_else(|| self.note(page, explorer));
        surface.lines(note, wrapped(&text, note.width, theme::PLAIN));
    }
}

impl Strategy {
    /// The rules unless the user wants another page, or there are none worth showing.
    fn page(&self, explorer: &Explorer) -> Page {
        match self.chosen_page {
            Some(page @ (Page::Table | Page::Graph)) => page,
            chosen if self.policy.has_rules(explorer, chosen.is_some()) => Page::Rules,
            Some(Page::Rules) | None => Page::Table,
        }
    }

    fn note(&self, page: Page, explorer: &Explorer) -> String {
        if page == Page::Rules {
            return self.policy.note(explorer);
        }
        let note = self.transducer.note(page, explorer);
        match self.policy.why_no_short_policy() {
            Some(why_no_short_policy) if self.chosen_page != Some(page) => {
                format!("{why_no_short_policy} {note}")
            }
            Some(_) | None => note,
        }
    }

    fn navigate(&mut self, navigation: Navigation, explorer: &mut Explorer) {
        match (navigation, self.page(explorer)) {
            (Navigation::Step(by), _) => explorer.step(by),
            (Navigation::Seek(depth), _) => explorer.look_at(depth),
            (Navigation::Replay, _) => explorer.toggle_replay(),
            (_, page @ (Page::Table | Page::Graph)) => self.transducer.navigate(navigation, page),
            (Navigation::Pan(_, rows), Page::Rules) => self.policy.list.scroll(rows as isize),
            (Navigation::Select(by), Page::Rules) => {
                explorer.select_move(by);
            }
            (Navigation::Pick(index), Page::Rules) if index != explorer.move_cursor.selected => {
                explorer.move_cursor.selected = index;
            }
            (Navigation::Pick(_) | Navigation::Confirm, Page::Rules) => self.policy.play(explorer),
        }
    }

    fn ask_for_policy(&mut self, explorer: &mut Explorer) {
        if matches!(self.policy.learning, Learning::NotBegun)
            && explorer.opened.against.is_none()
            && explorer.verdict == Verdict::Won(Player::Eve)
        {
            self.policy.learning = Learning::Running;
            start_job::<Self>(explorer, |job| {
                job.sender.send(Message::Learned(learning::learn(&job.opened, &job.budget)));
            });
        }
    }

    fn ask_for_firing(&mut self, explorer: &mut Explorer) {
        if self.policy.is_following || self.policy.current_firing(explorer).is_some() {
            return;
        }
        let Some(policy) = self.policy.transducer(explorer) else { return };
        let (learned, history) = (self.policy.learned().cloned(), &explorer.history);
        let (current, line) = (history.current(), history.line_to(history.cursor()));
        self.policy.is_following = true;
        start_job::<Self>(explorer, move |job| {
            let own = job.opened.request.against.as_ref().map(|source| &source.text);
            let text = learned.as_ref().map(|learned| &learned.written.text).or(own);
            let firing = firing(&policy, text.map_or("", String::as_str), &line, &job.budget);
            job.sender.send(Message::Fired(current, firing));
        });
    }

    fn ask_for_sheet(&mut self, explorer: &mut Explorer) {
        if let Some(strategy) = explorer.opened.against.clone() {
            if self.transducer.sheet.begin() {
                describe(strategy, explorer);
            }
        } else if explorer.verdict == Verdict::Won(Player::Eve) && self.transducer.sheet.begin() {
            ask_solver::<Self>(explorer, |solution, budget| match solution {
                Some(solution) => Message::Synthesized(solution.strategy(budget)),
                None => Message::Synthesized(Err(Stop::Cancelled)),
            });
        }
    }

    fn ask_for_walk(&mut self, explorer: &mut Explorer) {
        let (current, cursor) = (explorer.history.current(), explorer.history.cursor());
        if !self.transducer.is_walking
            && self.transducer.walk_to(current).is_none()
            && let Some(sheet) = self.transducer.sheet.get()
        {
            let (strategy, line) = (sheet.strategy.clone(), explorer.history.line_to(cursor));
            self.transducer.is_walking = true;
            start_job::<Self>(explorer, move |job| {
                job.sender.send(Message::Walked(current, following::walk(&strategy, &line)));
            });
        }
    }
}

fn describe(strategy: Arc<Transducer>, explorer: &mut Explorer) {
    start_job::<Strategy>(explorer, |job| {
        job.sender.send(Message::Described(Sheet::new(strategy, &job.opened.referee)));
    });
}
