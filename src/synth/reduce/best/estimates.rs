//! Bounds from below and from above on the needs of all pairs, tightened one sweep at a time.

use super::equation::{Equation, LOST};
use crate::model::{Budget, Stop};
use crate::referee::Referee;
use crate::synth::limits::SWEEPS;
use crate::synth::reduce::Domain;

/// The memory for the matrices of the first sweeps, which hold Adam's strategy: eight at 2,000 states.
const HISTORY_BYTES: usize = 256 << 20;

/// What is known of the needs. Each matrix has a row for each state of Eve's run.
pub struct Estimates {
    pub(super) equation: Equation,
    /// Never above the needs.
    pub(super) lower: Vec<i64>,
    /// `lower` as it was after each of the first sweeps.
    pub(super) history: Vec<Vec<i64>>,
    phase: Phase,
    /// A sweep that is stopped goes on where it was, since Adam's ranks rest on the order.
    cursor: Cursor,
}

enum Phase {
    Rising,
    /// `lower` is stable, and so it is exact.
    Exact,
    /// In this copy, a pair that would rise is given up as lost.
    GivingUp(Vec<i64>),
    /// That copy is stable, and so it is never below the needs.
    Bounded(Vec<i64>),
    /// The sweeps are used up.
    Unbounded,
}

#[derive(Default)]
struct Cursor {
    sweep: usize,
    row: usize,
    has_risen: bool,
}

impl Estimates {
    /// Gives up with [`Stop::Size`] if the model is too large for a matrix.
    pub fn new(referee: &Referee, domain: &Domain, budget: &Budget) -> Result<Self, Stop> {
        let equation = Equation::new(referee, domain)?;
        let cells = equation.rows.len().pow(2);
        budget.check_memory(size_of::<i64>() * cells)?;
        let (phase, cursor) = (Phase::Rising, Cursor::default());
        Ok(Self { equation, lower: vec![-LOST; cells], history: Vec::new(), phase, cursor })
    }

    /// Never below the needs, once there is such a matrix.
    pub(super) fn upper(&self) -> Option<&[i64]> {
        match &self.phase {
            Phase::Exact => Some(&self.lower),
            Phase::Bounded(upper) => Some(upper),
            Phase::Rising | Phase::GivingUp(_) | Phase::Unbounded => None,
        }
    }

    /// Makes one more sweep. Gives up with [`Stop::Size`] if there is none left to make.
    pub fn tighten(&mut self, budget: &Budget) -> Result<(), Stop> {
        let bytes = size_of_val(&self.lower[..]);
        if self.cursor.sweep == SWEEPS && matches!(self.phase, Phase::Rising) {
            budget.check_memory((self.history.len() + 2) * bytes)?;
            self.phase = Phase::GivingUp(self.lower.clone());
        }
        self.finish_sweep(budget)?;
        let Cursor { sweep, has_risen, .. } = self.cursor;
        self.cursor = Cursor { sweep: sweep + 1, ..Cursor::default() };
        // The history takes no more than a part of the memory, since a verdict does without it.
        let has_room = (sweep + 1) * bytes <= HISTORY_BYTES.min(budget.memory_bytes() / 2);
        match &mut self.phase {
            Phase::Rising if !has_risen => self.phase = Phase::Exact,
            Phase::Rising if has_room && self.history.len() == sweep => {
                self.history.push(self.lower.clone());
            }
            Phase::GivingUp(upper) if !has_risen => {
                self.phase = Phase::Bounded(std::mem::take(upper));
            }
            Phase::GivingUp(_) if sweep + 1 == 2 * SWEEPS => self.phase = Phase::Unbounded,
            _ => {}
        }
        Ok(())
    }

    /// Each row is computed whole before it is stored, so it rests only on earlier rows of this
    /// sweep and on the sweeps before.
    fn finish_sweep(&mut self, budget: &Budget) -> Result<(), Stop> {
        let (needs, gives_up) = match &mut self.phase {
            Phase::Rising => (&mut self.lower, false),
            Phase::GivingUp(upper) => (upper, true),
            Phase::Exact | Phase::Bounded(_) | Phase::Unbounded => return Err(Stop::Size),
        };
        let (equation, cursor) = (&self.equation, &mut self.cursor);
        let count = equation.rows.len();
        budget.report(format!("comparing {count} states in pairs, sweep {}", cursor.sweep));
        while let Some(own) = equation.rows.get(cursor.row) {
            budget.check()?;
            let row: Vec<_> =
                equation.rows.iter().map(|rival| equation.need(own, rival, needs)).collect();
            for (need, next) in needs[cursor.row * count..].iter_mut().zip(row) {
                if next > *need {
                    *need = if gives_up { LOST } else { next };
                    cursor.has_risen = true;
                }
            }
            cursor.row += 1;
        }
        Ok(())
    }
}
