//! A transducer with all that its table needs of every state, so that a frame reads only the rows
//! that it shows. A job makes it.

use std::collections::BTreeMap;
use std::sync::Arc;

use unicode_width::UnicodeWidthStr;

use crate::model::{IdVec, LabelId, StateId, Transducer, Transition};
use crate::referee::Referee;
use crate::synth::Descriptions;
use crate::tui::theme::fit;

/// The widest name in the table of a strategy, in cells, so that a row fits in 80 columns.
const WIDEST_TABLE_CELL: usize = 24;

pub struct Sheet {
    pub strategy: Arc<Transducer>,
    pub descriptions: Descriptions,
    /// The widest texts, in cells.
    pub widths: Widths,
    /// In a list with a row for each transition: the first row of each state. Each has at least one.
    first_rows: IdVec<StateId, usize>,
    pub listed_rows: usize,
}

#[derive(Default)]
pub struct Widths {
    pub name: usize,
    /// One for each heading of the descriptions.
    pub values: Vec<usize>,
    pub standing: usize,
    /// For each input that is answered: its name, or the widest answer.
    pub answers: BTreeMap<LabelId, usize>,
    pub input: usize,
}

impl Sheet {
    pub fn new(strategy: Arc<Transducer>, referee: &Referee) -> Self {
        let descriptions = Descriptions::of(&strategy, referee);
        let (mut first_rows, mut listed_rows) = (IdVec::default(), 0);
        for transitions in strategy.transitions.iter() {
            first_rows.push(listed_rows);
            listed_rows += transitions.len().max(1);
        }
        let widths = Widths::default();
        let mut sheet = Self { strategy, descriptions, widths, first_rows, listed_rows };
        sheet.widths = sheet.measure();
        sheet
    }

    fn measure(&self) -> Widths {
        let width = |text: &str| fit(text, WIDEST_TABLE_CELL).width();
        let values = self.descriptions.headings.iter().map(|heading| width(heading)).collect();
        let mut widths = Widths { values, ..Widths::default() };
        for state in self.strategy.states.ids() {
            let description = &self.descriptions.states[state];
            widths.name = widths.name.max(self.name(state).width());
            widths.standing = widths.standing.max(description.standing.width());
            for (widest, value) in widths.values.iter_mut().zip(&description.values) {
                *widest = width(value).max(*widest);
            }
            for step in &self.strategy.transitions[state] {
                let input = width(&self.strategy.letters[step.input]);
                widths.input = widths.input.max(input);
                let widest = widths.answers.entry(step.input).or_insert(input);
                *widest = self.answer(step).width().max(*widest);
            }
        }
        widths
    }

    /// The name of `state`, marked if it is final.
    pub fn name(&self, state: StateId) -> String {
        let mark = if self.strategy.is_final(state) { "◆" } else { "" };
        fit(&self.strategy.states[state], WIDEST_TABLE_CELL) + mark
    }

    /// Such as `grid→s8`. Where there is one state only, the output alone.
    pub fn answer(&self, step: &Transition) -> String {
        let output = fit(&self.strategy.letters[step.output], WIDEST_TABLE_CELL);
        if self.strategy.states.len() == 1 {
            return output;
        }
        format!("{output}→{}", fit(&self.strategy.states[step.to], WIDEST_TABLE_CELL))
    }

    /// The first row of `state` in a list with a row for each transition.
    pub fn first_row(&self, state: StateId) -> usize {
        self.first_rows[state]
    }

    /// The state that a row of that list belongs to.
    pub fn state_of_row(&self, row: usize) -> StateId {
        StateId::new(self.first_rows.partition_point(|&first| first <= row) - 1)
    }

    /// The next state after `after`, going round, with each word of `text` as a word of its name or
    /// description. Failing that, the next that has them anywhere.
    pub fn find(&self, text: &str, after: StateId) -> Option<StateId> {
        let text = text.split('=').map(str::trim).collect::<Vec<_>>().join("=").to_lowercase();
        let words: Vec<_> = text.split([' ', '&', ',']).filter(|word| !word.is_empty()).collect();
        let count = self.strategy.states.len();
        let mut partial = None;
        for state in (1..=count).map(|ahead| StateId::new((after.index() + ahead) % count)) {
            let line =
                format!("{} {}", &self.strategy.states[state], self.descriptions.line(state));
            let line = line.replace(">= ", ">=").replace("<= ", "<=").to_lowercase();
            if words.iter().all(|word| line.split([' ', ';']).any(|own| own == *word)) {
                return Some(state);
            }
            if partial.is_none() && words.iter().all(|word| line.contains(word)) {
                partial = Some(state);
            }
        }
        partial
    }
}
