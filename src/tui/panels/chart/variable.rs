//! The chart of one variable.

use unicode_width::UnicodeWidthStr;

use super::plot::{Glyph, Mark, Plot};
use super::time::TimeAxis;
use crate::model::rules::{Value, Values};
use crate::model::{Model, VariableId};
use crate::tui::explorer::Explorer;

/// The widest label left of a chart. Half of 80 columns then still holds some twenty rounds.
const WIDEST_LABEL: usize = 14;
/// Two numbers in a row are at most this many rows apart, so that a small range stays in one piece.
const MOST_ROWS_PER_UNIT: u64 = 2;

/// What can be charted beside the slack.
#[derive(Clone, Copy)]
pub enum Series {
    Variable(VariableId),
    /// The state, in a model without variables. A user who must not see it gets the observation.
    State,
}

impl Series {
    /// The one that the user has picked, if the model has it.
    pub fn picked(explorer: &Explorer) -> Option<Self> {
        Self::all(explorer.model()).get(explorer.preferences.charted?).copied()
    }

    /// Picks the next one, or with `by` as -1 the one before. Past either end none is picked.
    pub fn pick_next(explorer: &mut Explorer, by: isize) {
        let count = Self::all(explorer.model()).len();
        let now = explorer.preferences.charted.unwrap_or(count).min(count);
        let next = (now + count + 1).saturating_add_signed(by) % (count + 1);
        explorer.preferences.charted = if next < count { Some(next) } else { None };
    }

    fn all(model: &Model) -> Vec<Self> {
        match &model.rules {
            Some(rules) if !rules.variables().is_empty() => {
                rules.variables().ids().map(Self::Variable).collect()
            }
            Some(_) | None => vec![Self::State],
        }
    }

    /// The value after `depth` moves. `None` once Eve's run is dead.
    fn value(self, explorer: &Explorer, depth: usize) -> Option<Value<'_>> {
        let (model, at) = (explorer.model(), explorer.history.position_at(depth).at()?);
        Some(match self {
            Self::Variable(variable) => model.rules.as_ref()?.value(at, variable),
            Self::State if explorer.sees_observations_only() => Value::Symbol(model.seen_as(at)),
            Self::State => Value::Symbol(&model.vertices[at]),
        })
    }

    /// Its name with its value at the cursor.
    pub(super) fn title(self, explorer: &Explorer) -> String {
        let name = match (self, &explorer.model().rules) {
            (Self::Variable(variable), Some(rules)) => &rules.variables()[variable].name,
            _ if explorer.sees_observations_only() => "observation",
            _ => "state",
        };
        match self.value(explorer, explorer.history.cursor()) {
            Some(value) => format!("{name} = {value}"),
            None => name.to_owned(),
        }
    }

    /// The room that its values take left of the chart.
    pub(super) fn label_width(self, model: &Model) -> u16 {
        let (Self::Variable(variable), Some(rules)) = (self, &model.rules) else {
            return WIDEST_LABEL as u16;
        };
        let widest = match &rules.variables()[variable].values {
            Values::Truths => "false".len(),
            Values::Range(range) => {
                range.start().to_string().len().max(range.end().to_string().len())
            }
            Values::Symbols(names) => names.iter().map(|name| name.width()).max().unwrap_or(0),
        };
        widest.min(WIDEST_LABEL) as u16
    }

    pub(super) fn plot(self, explorer: &Explorer, time: &TimeAxis, rows: u16) -> Plot {
        let values: Vec<_> = time.depths.iter().map(|&depth| self.value(explorer, depth)).collect();
        let numbers = values.iter().flatten().filter_map(|value| value.number());
        let scale = match (numbers.clone().min(), numbers.max(), rows) {
            (.., 0) => return Plot::default(),
            (Some(low), Some(high), _) => Scale::numbers(low, high, rows),
            _ => Scale::symbols(&values, rows.into()),
        };
        let mut marks = Vec::new();
        for (column, value) in values.into_iter().enumerate() {
            if let Some(value) = value {
                marks.push(Mark { column, row: scale.row_of(value), glyph: Glyph::Plain });
            }
        }
        Plot { labels: scale.labels(rows.into()), marks }
    }
}

/// Which row a value is drawn in.
enum Scale<'a> {
    /// `high` is in the first row, and `low` in `last_row`.
    Numbers { low: i64, high: i64, last_row: u64 },
    /// A row for each. If `has_others`, one more row holds all the rest.
    Symbols { named: Vec<Value<'a>>, has_others: bool },
}

impl<'a> Scale<'a> {
    fn numbers(low: i64, high: i64, rows: u16) -> Self {
        let (span, room) = (high.abs_diff(low), u64::from(rows) - 1);
        let last_row = match room.checked_div(span) {
            None => 0,
            Some(0) => room,
            Some(rows_per_unit) => span * rows_per_unit.min(MOST_ROWS_PER_UNIT),
        };
        Self::Numbers { low, high, last_row }
    }

    /// The latest values get the rows.
    fn symbols(values: &[Option<Value<'a>>], rows: usize) -> Self {
        let mut named = Vec::new();
        for &value in values.iter().rev().flatten() {
            if !named.contains(&value) {
                named.push(value);
            }
        }
        if let [Value::Truth(_)] = named[..]
            && rows > 1
        {
            named = vec![Value::Truth(true), Value::Truth(false)];
        }
        let has_others = named.len() > rows;
        named.truncate(if has_others { rows - 1 } else { rows });
        // True lies above false.
        named.sort_by_key(|&value| (value != Value::Truth(true), value));
        Self::Symbols { named, has_others }
    }

    fn row_of(&self, value: Value) -> usize {
        match self {
            &Self::Numbers { low, high, last_row } => {
                let below = u128::from(high.abs_diff(value.number().unwrap_or(high)));
                let span = u128::from(high.abs_diff(low).max(1));
                ((below * u128::from(last_row) + span / 2) / span) as usize
            }
            Self::Symbols { named, .. } => named.iter().take_while(|&&own| own != value).count(),
        }
    }

    /// Each number is named if each has a row of its own, and otherwise the two ends are.
    fn labels(&self, rows: usize) -> Vec<String> {
        let mut labels = vec![String::new(); rows];
        let values = match self {
            &Self::Numbers { low, high, last_row } if high.abs_diff(low) <= last_row => {
                (low..=high).map(Value::Number).collect()
            }
            &Self::Numbers { low, high, .. } => vec![Value::Number(low), Value::Number(high)],
            Self::Symbols { named, has_others } => {
                if *has_others {
                    labels[named.len()] = "others".to_owned();
                }
                named.clone()
            }
        };
        for value in values {
            labels[self.row_of(value)] = value.to_string();
        }
        labels
    }
}
