//! The signs of a map's cells, their legend, and the sentence on one cell.

use ratatui::style::Style;

use crate::model::number::{brief, compact, with_decimal};
use crate::model::text::{counted, listed, quoted};
use crate::model::{Extended, LabelId, Model, Rules, VariableId};
use crate::play::Scale;
use crate::play::map::{Cell, StateMap};
use crate::referee::Referee;
use crate::tui::theme;

const ANSWERS_LISTED: usize = 4;

/// What the cells show.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Winner,
    Need,
    Answer,
}

/// Those of a model that has a map.
pub fn rules(model: &Model) -> &Rules {
    model.rules.as_ref().expect("only a model with variables has a map")
}

/// A map as it is to be read.
pub struct Reading<'a> {
    pub map: &'a StateMap,
    pub referee: &'a Referee,
    mode: Mode,
    /// The answers that have a letter, from `a` on.
    lettered: Vec<LabelId>,
}

/// Such as `level = 3 & quiet = 0`, with the variables that are held if those are wanted.
pub fn condition(rules: &Rules, map: &StateMap, ranks: [u64; 2], with_held: bool) -> String {
    let rank_of = |variable: VariableId| match map.axes {
        (across, _) if across == variable => Some(ranks[0]),
        (_, up) if up == Some(variable) => Some(ranks[1]),
        _ => map.plan.held.as_ref().filter(|_| with_held).map(|held| held[variable.index()]),
    };
    let equation = |id| {
        let variable = &rules.variables()[id];
        Some(format!("{} = {}", variable.name, variable.values.with_rank(rank_of(id)?)))
    };
    rules.variables().ids().filter_map(equation).collect::<Vec<_>>().join(" & ")
}

impl<'a> Reading<'a> {
    pub fn new(map: &'a StateMap, referee: &'a Referee, mode: Mode) -> Self {
        // The map with the answers may still be on its way.
        let mode = if mode == Mode::Answer && map.input.is_none() { Mode::Winner } else { mode };
        let mut lettered = referee.model().outputs.clone();
        if mode == Mode::Answer {
            let used: std::collections::BTreeSet<_> =
                map.cells.values().flat_map(|it| it.answers.iter().flatten()).collect();
            lettered.retain(|output| used.contains(output));
        }
        lettered.truncate(26);
        Self { map, referee, mode, lettered }
    }

    fn model(&self) -> &Model {
        self.referee.model()
    }

    /// What Eve does in the cells that are hers.
    fn feat(&self) -> String {
        match &self.map.plan.slack {
            _ if self.referee.has_rivals() && self.model().kind.is_contract() => {
                "can keep the guarantees".to_owned()
            }
            _ if self.referee.has_rivals() => "can stay accepted".to_owned(),
            Some(slack) => {
                let scale = Scale::of(self.referee);
                format!("wins with her {} of {}", scale.name(), brief(&scale.reading(slack)))
            }
            None => "wins".to_owned(),
        }
    }

    fn need_name(&self) -> &'static str {
        if self.referee.has_rate() { "credit" } else { "slack" }
    }

    pub fn title(&self) -> String {
        match (self.mode, self.map.input) {
            (Mode::Answer, Some(input)) => {
                format!("Eve's answer to {}", quoted(&self.model().labels[input]))
            }
            (Mode::Need, _) => format!("The {} that Eve needs", self.need_name()),
            _ => format!("Where Eve {}", self.feat()),
        }
    }

    /// Whether a sign fills its cell.
    pub fn is_solid(&self) -> bool {
        self.mode == Mode::Winner
    }

    pub fn sign(&self, cell: &Cell) -> (String, Style) {
        let style = match cell.won {
            0 => theme::BAD,
            won if won == cell.states => theme::GOOD,
            _ => theme::GHOST,
        };
        let sign = match (self.mode, &cell.needs) {
            (Mode::Winner, _) if cell.won == cell.states => "█".to_owned(),
            (Mode::Winner, _) if cell.won > 0 => "▒".to_owned(),
            (Mode::Need, Some((_, Extended::Finite(most)))) => compact(most),
            (Mode::Need, Some(_)) => "-".to_owned(),
            (Mode::Answer, needs) if cell.won > 0 || needs.is_some() => {
                self.answer_sign(cell).to_string()
            }
            _ => "✗".to_owned(),
        };
        (sign, style)
    }

    fn answer_sign(&self, cell: &Cell) -> char {
        let Some(first) = cell.answers.first() else { return '·' };
        let mut letters = self.lettered.iter().zip('a'..);
        match letters.find(|&(&it, _)| Some(it) == *first && cell.answers.len() == 1) {
            Some((_, letter)) if cell.has_choice => letter,
            Some((_, letter)) => letter.to_ascii_uppercase(),
            None => '?',
        }
    }

    pub fn legend(&self) -> String {
        let mut legend = match self.mode {
            Mode::Winner => "█ in all states  ▒ in some  ✗ in none".to_owned(),
            Mode::Need => {
                "the most, of the states that she can win  - any will do  ✗ none is enough"
                    .to_owned()
            }
            Mode::Answer => {
                let letters = self.lettered.iter().zip('a'..);
                let named: String = letters
                    .map(|(&it, letter)| format!("{letter} {}  ", &self.model().labels[it]))
                    .collect();
                named + "capital: she must  ? it depends  · not allowed  ✗ lost"
            }
        };
        legend += "  blank: no state  ● now  ○ the play";
        if !self.map.is_always_critical {
            legend += "  ◆ has a critical state";
        }
        legend
    }

    /// What is known of the cell at `ranks`.
    pub fn sentence(&self, rules: &Rules, ranks: [u64; 2]) -> String {
        let place = condition(rules, self.map, ranks, false);
        let Some(cell) = self.map.cells.get(&ranks) else { return format!("{place}: no state.") };
        let mut text = format!(
            "{place}: Eve {} in {} of {}",
            self.feat(),
            cell.won,
            counted(cell.states, "state")
        );
        let spelled = |need: &Extended| need.finite().map_or("any".to_owned(), with_decimal);
        match &cell.needs {
            Some((least, most @ Extended::Finite(_))) if least == most => {
                text += &format!("; the {} that she needs is {}", self.need_name(), spelled(most));
            }
            Some((_, most @ Extended::Finite(_))) => {
                text += &format!(
                    "; the {} that she needs is up to {}",
                    self.need_name(),
                    spelled(most)
                );
            }
            Some(_) | None => {}
        }
        if self.mode == Mode::Answer && !cell.answers.is_empty() {
            let name = |answer: &Option<LabelId>| {
                answer.map_or("what suits the rivals".to_owned(), |it| {
                    quoted(&self.model().labels[it])
                })
            };
            let verb = match cell.answers.len() {
                1 if !cell.has_choice => "must answer",
                1 => "answers",
                _ => "answers, by the state,",
            };
            text +=
                &format!("; she {verb} {}", listed(cell.answers.iter().map(name), ANSWERS_LISTED));
        }
        text + "."
    }
}
