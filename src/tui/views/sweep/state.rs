//! What the Sweep view knows, and what its keys do.

use std::sync::Arc;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::keys::{self, SweepAction};
use super::plan::Plan;
use super::{plot, words};
use crate::format::{Options, Range, Source};
use crate::model::text::{counted, quoted, suggestion};
use crate::synth::{self, Outcome, Point};
use crate::tui::action::Navigation;
use crate::tui::explorer::Explorer;
use crate::tui::keys::Binding;
use crate::tui::limits::{MOST_PLOTTED_VALUES, SWEEP_TIME};
use crate::tui::panels::surface::{Surface, wrapped};
use crate::tui::theme;
use crate::tui::views::view::{Effect, View, start_job};
use crate::tui::worker::TaskId;

#[derive(Clone, Default)]
pub struct Sweep {
    /// `None` until the view is shown, and for a model without parameters.
    plan: Option<Plan>,
    /// One for each value of the plan; `None` until it is solved.
    points: Vec<Option<Point>>,
    chosen: usize,
    /// What the points were solved from. Playing one of them does not change it.
    basis: Option<(Arc<Source>, Options)>,
    /// Whether the plan and the points are known to suit the open version of the model.
    is_fitted: bool,
    job: Option<TaskId>,
    /// Counts the plans, since points of an earlier one may still arrive.
    plans: u64,
}

/// A point, with the number of its plan and the index of its value.
pub struct Solved(u64, usize, Box<Point>);

impl View for Sweep {
    type Action = SweepAction;
    type Message = Solved;

    fn keys() -> Vec<Binding<SweepAction>> {
        keys::bindings()
    }

    fn act(&mut self, action: SweepAction, explorer: &mut Explorer) -> Effect {
        self.fit(explorer);
        let Some(plan) = &self.plan else { return Effect::None };
        match action {
            SweepAction::Navigate(navigation) => return self.navigate(navigation, explorer),
            SweepAction::AskForRange => {
                return Effect::Ask("Range, as LOW..HIGH or LOW..HIGH:STEP");
            }
            SweepAction::NextQuantity => {
                let chosen = self.chosen;
                self.adopt(plan.with_next_quantity(&explorer.opened.referee.problem), explorer);
                self.chosen = chosen;
            }
        }
        Effect::None
    }

    fn answer(&mut self, text: &str, explorer: &mut Explorer) {
        let Some(Plan { range, quantity }) = &self.plan else { return };
        let named = if text.contains('=') {
            text.to_owned()
        } else {
            format!("{}={text}", range.parameter)
        };
        let names = explorer.model().parameters().iter().map(|(name, _)| name.as_str());
        match Range::read(&named, MOST_PLOTTED_VALUES) {
            Ok(range) if names.clone().any(|name| name == range.parameter) => {
                self.adopt(Plan { range, quantity: *quantity }, explorer);
            }
            Ok(Range { parameter, .. }) => {
                let (name, advice) = (quoted(&parameter), suggestion(&parameter, names));
                explorer.notify(format!("There is no number called {name}; {advice}"));
            }
            Err(fault) => explorer.notify(format!("The range stays, because {fault}")),
        }
    }

    /// The work stops while another view is shown, and then goes on with the values that it lacks.
    fn update(&mut self, explorer: &mut Explorer, is_shown: bool) {
        if !is_shown {
            return self.cancel(explorer);
        }
        self.fit(explorer);
        if self.job.is_none() {
            self.start(explorer);
        }
    }

    fn receive(&mut self, Solved(plan, index, point): Solved, _: &mut Explorer) {
        if plan == self.plans {
            self.points[index] = Some(*point);
        }
    }

    fn reloaded(&self) -> Self {
        Self { is_fitted: false, job: None, ..self.clone() }
    }

    fn draw(&mut self, surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
        let Some(plan) = &self.plan else {
            let inner = surface.panel(area, "Sweep", "");
            return surface.lines(inner, wrapped(words::NO_PARAMETERS, inner.width, theme::PLAIN));
        };
        let has_caveats =
            self.points.iter().flatten().any(|point| words::caveat(point, explorer).is_some());
        let text_height = if has_caveats { 7 } else { 5 };
        let [graph, text] = Layout::vertical([Fill(1), Length(text_height)]).areas(area);
        let graph = surface.panel(graph, &words::title(plan), &self.status(explorer));
        plot::draw(surface, graph, plan, &self.points, self.chosen);
        let has_verdicts = self.points.iter().flatten().any(|point| point.winner.is_some());
        let legend =
            if has_verdicts { "objective: ● realizable  ○ unrealizable  ╎ flip" } else { "" };
        let text = surface.panel(text, "Chosen", legend);
        let point = self.points[self.chosen].as_ref();
        let chosen = words::chosen(plan, self.chosen, point, explorer);
        let more = explorer.notice.clone().unwrap_or_else(|| words::course(plan, &self.points));
        let mut lines = wrapped(&chosen, text.width, theme::STRONG);
        lines.extend(wrapped(&more, text.width, theme::PLAIN));
        if let Some(caveat) = point.and_then(|point| words::caveat(point, explorer)) {
            lines.extend(wrapped(&caveat, text.width, theme::BAD));
        }
        surface.lines(text, lines);
    }
}

impl Sweep {
    fn navigate(&mut self, navigation: Navigation, explorer: &mut Explorer) -> Effect {
        let (Some(plan), last) = (&self.plan, self.points.len().saturating_sub(1)) else {
            return Effect::None;
        };
        match navigation {
            Navigation::Step(by) => self.chosen = self.chosen.saturating_add_signed(by).min(last),
            Navigation::Pick(index) if index != self.chosen => self.chosen = index.min(last),
            Navigation::Pick(_) | Navigation::Confirm => return self.play_chosen(plan, explorer),
            Navigation::Select(by) => {
                match plan.with_other_parameter(by, &explorer.opened.referee.problem) {
                    Some(other) if other.range.parameter != plan.range.parameter => {
                        self.adopt(other, explorer);
                    }
                    Some(_) | None => explorer.notify("This model has no other number to sweep."),
                }
            }
            Navigation::Seek(_) | Navigation::Replay | Navigation::Pan(..) => {}
        }
        Effect::None
    }

    fn play_chosen(&self, plan: &Plan, explorer: &mut Explorer) -> Effect {
        if let Some(Point { outcome: Outcome::Refused(_), .. }) = &self.points[self.chosen] {
            explorer.notify("A value that is refused cannot be played.");
            return Effect::None;
        }
        let setting = plan.range.setting(self.chosen);
        Effect::Set { notice: format!("Playing with {setting}. The file is unchanged."), setting }
    }

    /// Keeps as much of the plan and its points as holds for the open version of the model.
    fn fit(&mut self, explorer: &Explorer) {
        if std::mem::replace(&mut self.is_fitted, true) {
            return;
        }
        let problem = &explorer.opened.referee.problem;
        match self.plan.take() {
            Some(plan) if self.basis == Some(basis(&plan, explorer)) => self.plan = Some(plan),
            Some(mut plan) if plan.parameter_in(problem).is_some() => {
                plan.quantity.take_if(|quantity| problem.bounding(*quantity).is_err());
                self.adopt(plan, explorer);
            }
            Some(_) | None => {
                if let Some(plan) = Plan::of(problem) {
                    self.adopt(plan, explorer);
                }
            }
        }
    }

    /// Starts afresh with `plan`, on the value that is in play or the nearest above it.
    fn adopt(&mut self, plan: Plan, explorer: &Explorer) {
        self.cancel(explorer);
        let (values, current) =
            (&plan.range.values, plan.current(&explorer.opened.referee.problem));
        self.chosen = values.partition_point(|value| Some(value) < current).min(values.len() - 1);
        self.points = vec![None; values.len()];
        self.basis = Some(basis(&plan, explorer));
        self.plans += 1;
        self.plan = Some(plan);
    }

    fn cancel(&mut self, explorer: &Explorer) {
        if let Some(job) = self.job.take() {
            explorer.worker.cancel_job(job);
        }
    }

    /// Solves the values that have no point yet.
    fn start(&mut self, explorer: &mut Explorer) {
        let missing =
            Vec::from_iter((0..self.points.len()).filter(|&at| self.points[at].is_none()));
        if let Some(Plan { range, quantity }) = self.plan.clone()
            && !missing.is_empty()
        {
            let plan = self.plans;
            self.job = Some(start_job::<Self>(explorer, move |job| {
                let (source, options) = (&job.opened.request.source, &job.opened.request.options);
                let question = synth::Sweep { source, options, range: &range, quantity };
                let send = |index, point| job.sender.send(Solved(plan, index, Box::new(point)));
                synth::sweep(&question, &missing, &job.budget.share(1, SWEEP_TIME), &send);
            }));
        }
    }

    fn status(&self, explorer: &Explorer) -> String {
        let (done, all) = (self.points.iter().flatten().count(), self.points.len());
        let count =
            if done < all { format!("solving: {done} of {all}") } else { counted(all, "value") };
        let is_repaired = explorer.opened.request.repaired.is_some();
        if is_repaired { format!("without the repair, {count}") } else { count }
    }
}

/// The source and the options, but for the settings that the plan overrides.
fn basis(plan: &Plan, explorer: &Explorer) -> (Arc<Source>, Options) {
    let request = &explorer.opened.request;
    let mut options = request.options.clone();
    let prefix = format!("{}=", plan.range.parameter);
    options.settings.retain(|setting| !setting.starts_with(&prefix));
    (request.source.clone(), options)
}
