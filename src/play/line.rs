//! One way through a play, apart from its tree, so that it can go to another thread.

use std::borrow::Cow;
use std::sync::Arc;

use crate::model::{Folded, LabelId, Player};
use crate::referee::{Position, Referee};

/// Some moves from the start, with the positions that they pass.
pub struct Line {
    pub referee: Arc<Referee>,
    /// One more than there are labels.
    positions: Vec<Arc<Position>>,
    labels: Vec<LabelId>,
}

impl Line {
    /// The line without moves.
    pub(super) fn new(referee: Arc<Referee>, start: Arc<Position>) -> Self {
        Self { referee, positions: vec![start], labels: Vec::new() }
    }

    /// Adds the move `label`, which leads to `position`.
    pub(super) fn push(&mut self, label: LabelId, position: Arc<Position>) {
        self.labels.push(label);
        self.positions.push(position);
    }

    pub fn labels(&self) -> &[LabelId] {
        &self.labels
    }

    /// The position after `depth` moves.
    pub fn position_at(&self, depth: usize) -> &Position {
        &self.positions[depth]
    }

    /// The position after all moves.
    pub fn end(&self) -> &Position {
        self.position_at(self.labels.len())
    }

    /// The name of the move that follows `depth` others.
    pub fn name_at(&self, depth: usize) -> Cow<'_, str> {
        self.referee.move_name(self.position_at(depth), self.labels[depth])
    }

    /// The names of the moves of `player`.
    pub fn word(&self, player: Player) -> impl Iterator<Item = Cow<'_, str>> {
        let own = (0..self.labels.len()).filter(move |&depth| self.positions[depth].turn == player);
        own.map(|depth| self.name_at(depth))
    }

    /// The names of all moves, as a trace lists them.
    pub fn moves(&self) -> Folded<String> {
        let names = (0..self.labels.len()).map(|depth| self.name_at(depth).into_owned());
        Folded::from_items(&names.collect::<Vec<_>>())
    }
}
