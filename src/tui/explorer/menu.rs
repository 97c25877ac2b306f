//! The rows in which the legal moves are offered. Where there are many, those with the same effect
//! share a row, and a move is picked one argument at a time.

use indexmap::IndexMap;

use super::Explorer;
use crate::model::{LabelId, Model, Player, VertexId, WeightId};

/// So many moves are in sight at once on a small screen, so each has its own row.
const FEW_MOVES: usize = 6;
/// More rows than this are slower to scroll through than it is to pick an argument.
const MOST_ROWS: usize = 12;
/// The most edges that are compared to find like moves. The menu is made anew for each frame.
const MOST_COMPARED_EDGES: usize = 20_000;

/// Some moves, by their positions among [`Explorer::moves`].
pub struct Row {
    /// At least one.
    pub members: Vec<usize>,
    /// If they differ in their effects: how many parts of their names they share.
    pub shared_parts: Option<usize>,
}

/// The rows that are offered now.
pub struct Menu {
    pub rows: Vec<Row>,
    /// The position of the argument that the rows differ in, if one is being picked.
    pub argument: Option<usize>,
    /// How many parts of the name are picked already.
    pub picked_parts: usize,
}

/// The first `count` parts of a name such as `pour(0,2,3)`: `pour(`, then `pour(0,`, and so on.
pub fn first_parts(name: &str, count: usize) -> &str {
    let mut ends = name.match_indices(['(', ',']).map(|(at, _)| at + 1);
    count.checked_sub(1).map_or("", |nth| &name[..ends.nth(nth).unwrap_or(name.len())])
}

impl Explorer {
    pub fn menu(&self) -> Menu {
        let (moves, model) = (self.moves(), self.model());
        let alone = |index| Row { members: vec![index], shared_parts: None };
        if moves.len() <= FEW_MOVES || model.rules.is_none() || self.preferences.lists_every_move {
            return Menu {
                rows: (0..moves.len()).map(alone).collect(),
                argument: None,
                picked_parts: 0,
            };
        }
        let start = |index: usize, count| first_parts(&model.labels[moves[index]], count);
        let (selected, picked_parts) =
            (self.move_cursor.selected.min(moves.len() - 1), self.picked_parts());
        let mut offered: Vec<_> = (0..moves.len()).collect();
        offered.retain(|&index| start(index, picked_parts) == start(selected, picked_parts));
        let effects = self.effects(&moves, &offered);
        let by_effect = grouped(&offered, |place| effects[place]);
        if by_effect.len() <= MOST_ROWS {
            let rows = by_effect.into_iter().map(|members| Row { members, shared_parts: None });
            return Menu { rows: rows.collect(), argument: None, picked_parts };
        }
        // Names differ, so some part does.
        let differs =
            |&count: &usize| offered.iter().any(|&it| start(it, count) != start(offered[0], count));
        let count = (picked_parts + 1..).find(differs).expect("the range has no end");
        let effect_of =
            |index: &usize| offered.binary_search(index).ok().map(|place| effects[place]);
        let row = |members: Vec<usize>| {
            let are_alike = members.iter().all(|it| effect_of(it) == effect_of(&members[0]));
            Row { shared_parts: (!are_alike).then_some(count), members }
        };
        let rows = grouped(&offered, |place| start(offered[place], count)).into_iter().map(row);
        Menu { rows: rows.collect(), argument: count.checked_sub(2), picked_parts }
    }

    fn picked_parts(&self) -> usize {
        let is_here = self.picked.0 == Some(self.history.current());
        self.picked.1.last().copied().filter(|_| is_here).unwrap_or(0)
    }

    /// For each of the `offered` moves, a number that only moves with the same effect share.
    fn effects(&self, moves: &[LabelId], offered: &[usize]) -> Vec<usize> {
        let (model, position) = (self.model(), self.history.position());
        let mut states = Vec::from_iter(position.at());
        if position.turn == Player::Adam {
            states.extend(position.reached());
        }
        let size = offered.len()
            * states.len()
            * if position.turn == Player::Adam { model.outputs.len() } else { 1 };
        // A strategy of the user's may tell inputs apart that the model does not.
        if size > MOST_COMPARED_EDGES || self.faces_users_strategy() {
            return (0..offered.len()).collect();
        }
        let mut firsts = IndexMap::new();
        let number = |(place, &index): (usize, &usize)| {
            let effect: Vec<_> = states.iter().map(|&at| effect(model, at, moves[index])).collect();
            // Each move that is barred is so for its own reason.
            if effect.first().is_none_or(Option::is_none) {
                place
            } else {
                *firsts.entry(effect).or_insert(place)
            }
        };
        offered.iter().enumerate().map(number).collect()
    }

    /// Chooses the row that is `by` further down. The inputs that are ruled out follow the menu.
    pub fn select_move(&mut self, by: isize) {
        let (menu, legal) = (self.menu(), self.moves().len());
        let ruled_out = if menu.picked_parts == 0 { self.ruled_out().len() } else { 0 };
        let place = menu.place_of(self.move_cursor.selected, legal).saturating_add_signed(by);
        let place = place.min((menu.rows.len() + ruled_out).saturating_sub(1));
        self.move_cursor.selected = match menu.rows.get(place) {
            Some(row) => row.members[0],
            None => legal + place - menu.rows.len(),
        };
    }

    /// Whether the chosen row holds moves with different effects.
    pub fn is_picking_argument(&self) -> bool {
        self.menu().chosen(self.move_cursor.selected).is_some_and(|row| row.shared_parts.is_some())
    }

    /// Opens the chosen row, if it holds different moves. Returns whether it does.
    pub(super) fn pick_argument(&mut self) -> bool {
        let menu = self.menu();
        let row = menu.chosen(self.move_cursor.selected);
        let Some(count) = row.and_then(|row| row.shared_parts) else { return false };
        if menu.picked_parts == 0 {
            self.picked = (Some(self.history.current()), Vec::new());
        }
        self.picked.1.push(count);
        true
    }

    /// Takes the last argument back. Returns whether one was picked.
    pub fn unpick_argument(&mut self) -> bool {
        self.picked_parts() > 0 && self.picked.1.pop().is_some()
    }
}

impl Menu {
    /// The row that holds the legal move with this `index`.
    pub fn chosen(&self, index: usize) -> Option<&Row> {
        self.rows.iter().find(|row| row.members.contains(&index))
    }

    /// The row of the move with this `index`. Those from `legal` on are ruled out, and follow.
    pub fn place_of(&self, index: usize, legal: usize) -> usize {
        let row = self.rows.iter().position(|row| row.members.contains(&index));
        row.unwrap_or(self.rows.len() + index.saturating_sub(legal))
    }
}

/// The items that have the same key, which is given for each position in `items`.
fn grouped<Key: std::hash::Hash + Eq>(
    items: &[usize],
    key: impl Fn(usize) -> Key,
) -> Vec<Vec<usize>> {
    let mut groups: IndexMap<Key, Vec<usize>> = IndexMap::new();
    for (place, &item) in items.iter().enumerate() {
        groups.entry(key(place)).or_default().push(item);
    }
    groups.into_values().collect()
}

/// Where an output leads and what it weighs, or the same for each answer to an input.
fn effect(
    model: &Model,
    at: VertexId,
    label: LabelId,
) -> Option<Vec<(Option<LabelId>, WeightId, VertexId)>> {
    let edge = model.arena.edge(model.arena.edge_on(at, label)?);
    Some(match model.arena.owner(at) {
        Player::Eve => vec![(None, edge.weight, edge.to)],
        Player::Adam => {
            model.arena.edges(edge.to).iter().map(|it| (Some(it.label), it.weight, it.to)).collect()
        }
    })
}
