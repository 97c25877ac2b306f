//! What the Map view holds, and what its keys do.

use crossterm::event::KeyCode::{Char, Down, Enter, Left, Right, Up};
use ratatui::layout::Rect;

use super::drawing;
use super::words::{self, Mode, Reading, rules};
use crate::model::{IdVec, LabelId, Model, Player, Stop, VariableId};
use crate::play::map::{Axes, Plan, StateMap, place};
use crate::tui::action::Navigation;
use crate::tui::explorer::{Explorer, OnDemand, Verdict};
use crate::tui::keys::{Binding, Topic, bind};
use crate::tui::panels::state;
use crate::tui::panels::surface::Surface;
use crate::tui::views::view::{Effect, View, ask_solver};
use crate::tui::worker::Destination;

#[derive(Default)]
pub struct Map {
    mode: Mode,
    /// `None` until the first map has chosen them.
    axes: Option<Axes>,
    holds_others: bool,
    /// The input whose answers are shown, if the user has picked one.
    input: Option<LabelId>,
    /// The ranks of the chosen cell. `None` follows the play.
    cursor: Option<[u64; 2]>,
    /// The first column and the lowest row that are in sight.
    origin: [usize; 2],
    /// The last map that has come. It stays while the next is being made.
    map: OnDemand<StateMap>,
    /// What the solver was last asked for, and whether it is still at work on that.
    asked: Option<Plan>,
    is_waiting: bool,
}

#[derive(Clone, Copy)]
pub enum MapAction {
    Navigate(Navigation),
    NextMode,
    NextAxis { is_across: bool },
    Hold,
    NextInput(isize),
}

impl From<Navigation> for MapAction {
    fn from(navigation: Navigation) -> Self {
        Self::Navigate(navigation)
    }
}

pub enum Message {
    Map(Box<Result<StateMap, Stop>>),
    Destination(Destination),
}

impl View for Map {
    type Action = MapAction;
    type Message = Message;

    const SHOWS_PLAY: bool = true;

    #[rustfmt::skip]
    fn keys() -> Vec<Binding<MapAction>> {
        use Navigation::{Confirm, Pan, Step};
        let arrows = [(Left, Pan(-1, 0)), (Down, Pan(0, -1)), (Up, Pan(0, 1)), (Right, Pan(1, 0))];
        let letters = [(Char('h'), Pan(-1, 0)), (Char('j'), Pan(0, -1)), (Char('k'), Pan(0, 1)), (Char('l'), Pan(1, 0))];
        vec![
            bind(Topic::Main, &[arrows, letters].concat(), ["←↑↓→", "cell", "choose a cell (or h j k l)"]),
            bind(Topic::Main, &[(Enter, Confirm)], ["Enter", "go", "play a shortest way there"]),
            bind(Topic::Main, &[(Char('v'), MapAction::NextMode)], ["v", "show", "winner, need or Eve's move"]),
            bind(Topic::Main, &[(Char('y'), MapAction::NextAxis { is_across: false }), (Char('x'), MapAction::NextAxis { is_across: true })], ["x y", "axes", "another variable on an axis"]),
            bind(Topic::Main, &[(Char('t'), MapAction::Hold)], ["t", "hold", "hold the others, or not"]),
            bind(Topic::Main, &[(Char('I'), MapAction::NextInput(-1)), (Char('i'), MapAction::NextInput(1))], ["i I", "input", "the input that she answers"]),
            bind(Topic::Display, &[(Char('H'), Pan(-10, 0)), (Char('J'), Pan(0, -10)), (Char('K'), Pan(0, 10)), (Char('L'), Pan(10, 0))], ["H J K L", "", "ten cells on"]),
            bind(Topic::Trace, &[(Char(','), Step(-2)), (Char('.'), Step(2))], [", .", "round", "a round back or on"]),
        ]
    }

    fn act(&mut self, action: MapAction, explorer: &mut Explorer) -> Effect {
        let opened = explorer.opened.clone();
        let (model, Some(axes)) = (opened.referee.model(), self.axes) else { return Effect::None };
        match action {
            MapAction::Navigate(Navigation::Pan(columns, rows)) => {
                self.move_cursor([columns, rows], explorer)
            }
            MapAction::Navigate(Navigation::Pick(index)) => self.click(index, explorer),
            MapAction::Navigate(Navigation::Confirm) => self.go_to_cursor(explorer),
            MapAction::Navigate(Navigation::Step(by)) => {
                explorer.step(by);
                self.cursor = None;
            }
            MapAction::Navigate(
                Navigation::Select(_) | Navigation::Seek(_) | Navigation::Replay,
            ) => {}
            MapAction::NextMode => {
                let objective = &opened.referee.problem.goal.objective;
                self.mode = match self.mode {
                    Mode::Winner if objective.has_bound() && !objective.has_rivals() => Mode::Need,
                    Mode::Winner | Mode::Need => Mode::Answer,
                    Mode::Answer => Mode::Winner,
                };
            }
            MapAction::NextAxis { is_across } => {
                (self.axes, self.cursor) = (Some(next_axes(axes, is_across, model)), None);
            }
            MapAction::Hold => self.holds_others ^= true,
            MapAction::NextInput(_) if self.mode != Mode::Answer => self.mode = Mode::Answer,
            MapAction::NextInput(by) => {
                let (inputs, shown) =
                    (&model.inputs, self.input.or(self.map.get().and_then(|it| it.input)));
                if let Some(now) = inputs.iter().position(|&it| Some(it) == shown) {
                    self.input =
                        Some(inputs[(now + inputs.len()).saturating_add_signed(by) % inputs.len()]);
                }
            }
        }
        Effect::None
    }

    fn update(&mut self, explorer: &mut Explorer, is_shown: bool) {
        if !is_shown
            || self.is_waiting
            || !state::applies(explorer)
            || explorer.verdict == Verdict::Solving
        {
            return;
        }
        let plan = self.plan(explorer);
        if self.asked.as_ref() == Some(&plan) {
            return;
        }
        (self.asked, self.is_waiting) = (Some(plan.clone()), true);
        let (referee, verdict) = (explorer.opened.referee.clone(), explorer.verdict);
        ask_solver::<Self>(explorer, move |solution, budget| {
            let (model, budget) = (referee.model(), &budget.share(1, verdict.answer_time()));
            let unsolved =
                if let Verdict::Unknown(stop) = verdict { stop } else { Stop::Cancelled };
            let outlook = solution.ok_or(unsolved).and_then(|it| it.outlook(budget));
            Message::Map(Box::new(
                outlook.and_then(|it| StateMap::new(plan, model, rules(model), &it, budget)),
            ))
        });
    }

    fn receive(&mut self, message: Message, explorer: &mut Explorer) {
        match message {
            Message::Map(map) => {
                if let (Ok(map), None, Some(asked)) = (&*map, self.axes, &mut self.asked) {
                    (self.axes, asked.axes) = (Some(map.axes), Some(map.axes));
                }
                (self.map, self.is_waiting) = (OnDemand::Answered(*map), false);
            }
            Message::Destination(destination) => explorer.go_to(destination),
        }
    }

    fn reloaded(&self) -> Self {
        Self { holds_others: self.holds_others, ..Self::default() }
    }

    fn draw(&mut self, surface: &mut Surface, area: Rect, explorer: &mut Explorer) {
        let text = match &self.map {
            _ if !state::applies(explorer) => "Only a model with variables has a map.".to_owned(),
            OnDemand::Answered(Ok(map)) if map.ranks[0].is_empty() => {
                "No state keeps the guarantees.".to_owned()
            }
            OnDemand::Answered(Ok(map)) => {
                let reading = Reading::new(map, &explorer.opened.referee, self.mode);
                let chosen = self.chosen(map, explorer);
                return drawing::draw_map(
                    surface,
                    area,
                    explorer,
                    &reading,
                    chosen,
                    &mut self.origin,
                );
            }
            OnDemand::Answered(Err(stop)) => {
                format!("There is no map, because {}.", explorer.with_remedy(*stop))
            }
            OnDemand::NotAsked | OnDemand::Waiting => "Making the map…".to_owned(),
        };
        drawing::draw_text(surface, area, &text);
    }
}

/// The next variable on one axis. If that is on the other, the two change places.
fn next_axes((across, up): Axes, is_across: bool, model: &Model) -> Axes {
    let Some(up) = up else { return (across, None) };
    let count = rules(model).variables().len();
    let (own, other) = if is_across { (across, up) } else { (up, across) };
    let mut later = (1..count).map(|by| VariableId::new((own.index() + by) % count));
    match later.find(|&it| it != other) {
        None => (up, Some(across)),
        Some(next) if is_across => (next, Some(up)),
        Some(next) => (across, Some(next)),
    }
}

impl Map {
    fn plan(&self, explorer: &Explorer) -> Plan {
        let (referee, history) = (&explorer.opened.referee, &explorer.history);
        let mut positions = (0..=history.cursor()).rev().map(|depth| history.position_at(depth));
        let position = positions.find(|it| it.turn == Player::Adam && it.at().is_some());
        let counts = referee.problem.goal.objective.threshold().is_some();
        let slacks = position.filter(|_| counts).map(|it| referee.slacks(it)).unwrap_or_default();
        let held = position.and_then(|it| it.at()).filter(|_| self.holds_others);
        Plan {
            axes: self.axes,
            held: held.map(|at| rules(referee.model()).ranks(at)),
            slack: slacks.into_iter().next().map(|(_, slack)| slack),
            input: self
                .input
                .or(explorer.input_at_hand().filter(|_| history.position().turn == Player::Eve))
                .filter(|_| self.mode == Mode::Answer),
            has_answers: self.mode == Mode::Answer,
        }
    }

    /// The column and the row of the chosen cell in `map`.
    fn chosen(&self, map: &StateMap, explorer: &Explorer) -> [usize; 2] {
        let history = &explorer.history;
        let now = (0..=history.cursor()).rev().find_map(|depth| history.position_at(depth).at());
        let now = now.map(|at| place(rules(explorer.model()), map.axes, at));
        let ranks = self.cursor.or(now).unwrap_or_default();
        let nearest = |axis: usize| map.ranks[axis].partition_point(|&it| it < ranks[axis]);
        [0, 1].map(|axis| nearest(axis).min(map.ranks[axis].len().saturating_sub(1)))
    }

    /// The map, unless it is empty or for other axes than those that are wanted.
    fn present(&self) -> Option<&StateMap> {
        self.map.get().filter(|map| Some(map.axes) == self.axes && !map.ranks[0].is_empty())
    }

    fn move_cursor(&mut self, by: [i32; 2], explorer: &Explorer) {
        let Some(map) = self.present() else { return };
        let chosen = self.chosen(map, explorer);
        let moved = |axis: usize| chosen[axis].saturating_add_signed(by[axis] as isize);
        self.cursor =
            Some([0, 1].map(|axis| map.ranks[axis][moved(axis).min(map.ranks[axis].len() - 1)]));
    }

    /// Chooses the cell with this index, counted row by row, or goes there if it is chosen.
    fn click(&mut self, index: usize, explorer: &mut Explorer) {
        let Some(map) = self.present() else { return };
        let (width, chosen) = (map.ranks[0].len(), self.chosen(map, explorer));
        match [(index % width) as i32 - chosen[0] as i32, (index / width) as i32 - chosen[1] as i32]
        {
            [0, 0] => self.go_to_cursor(explorer),
            by => self.move_cursor(by, explorer),
        }
    }

    fn go_to_cursor(&mut self, explorer: &mut Explorer) {
        let Some(map) = self.present() else { return };
        let ([column, row], referee) =
            (self.chosen(map, explorer), explorer.opened.referee.clone());
        let (ranks, axes, plan) =
            ([map.ranks[0][column], map.ranks[1][row]], map.axes, map.plan.clone());
        if !map.cells.contains_key(&ranks) {
            return explorer.notify("No state is in this cell.");
        }
        let condition = words::condition(rules(referee.model()), map, ranks, true);
        ask_solver::<Self>(explorer, move |_, _| {
            let model = referee.model();
            let mut states = IdVec::filled(false, model.arena.vertex_count());
            plan.states_at(model, rules(model), axes, ranks).for_each(|state| states[state] = true);
            Message::Destination(Destination { condition, states, moves_both_sides: true })
        });
    }
}
