//! A set of Adam's moves that is enough for him to win, and from which none can be dropped.

use rustc_hash::FxHashSet;

use super::Tree;
use crate::model::text::{listed, printable};
use crate::model::{Budget, EdgeId, LabelId, Model, Player, Stop, VertexId};
use crate::referee::Referee;
use crate::synth::adam_wins_with;

/// An input at a state of Eve's run, or an edge of Adam's in a game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct AdamMove {
    pub from: VertexId,
    pub label: LabelId,
}

impl AdamMove {
    /// `None` if only rival runs have a transition on this input.
    pub fn edge(self, model: &Model) -> Option<EdgeId> {
        model.arena.edge_on(self.from, self.label)
    }

    pub fn name(self, model: &Model) -> String {
        self.edge(model).map_or_else(
            || model.labels[self.label].to_owned(),
            |edge| model.edge_name(self.from, edge).into_owned(),
        )
    }

    /// The lines of the rules that answer this move.
    pub fn rule_lines(self, model: &Model) -> Vec<usize> {
        let answers = self
            .edge(model)
            .into_iter()
            .flat_map(|edge| model.arena.edge_ids(model.arena.edge(edge).to));
        let lines: std::collections::BTreeSet<_> =
            answers.filter_map(|answer| Some(model.rule_of(answer)?.line)).collect();
        lines.into_iter().collect()
    }

    /// Such as `a at q0`, with the rules behind it.
    pub fn describe(self, model: &Model) -> String {
        let rules = match &self.rule_lines(model)[..] {
            [] => String::new(),
            [line] => format!(" (rule on line {line})"),
            lines => format!(" (rules on lines {})", listed(lines.iter().map(usize::to_string), 6)),
        };
        format!(
            "`{}` at `{}`{rules}",
            printable(&self.name(model)),
            printable(&model.vertices[self.from])
        )
    }

    /// Adam's edges at the vertices that the play can reach.
    pub fn all(model: &Model) -> impl Iterator<Item = Self> {
        let reachable = model.arena.reachable(model.initial);
        let edges = model
            .arena
            .all_edges()
            .filter(move |&(from, _)| reachable[from] && model.arena.owner(from) == Player::Adam);
        edges.map(|(from, edge)| Self { from, label: model.arena.edge(edge).label })
    }
}

#[derive(Clone, Debug)]
pub struct Core {
    pub moves: Vec<AdamMove>,
}

pub fn find(referee: &Referee, tree: &Tree, budget: &Budget) -> Result<Core, Stop> {
    let model = referee.model();
    let is_enough = |moves: &[AdamMove]| {
        let allowed: FxHashSet<_> = moves.iter().copied().collect();
        adam_wins_with(referee, &|from, label| allowed.contains(&AdamMove { from, label }), budget)
    };
    let mut moves: Vec<_> =
        tree.used.iter().map(|&(from, label)| AdamMove { from, label }).collect();
    if !is_enough(&moves)? {
        let adams = model.arena.vertices().filter(|&from| model.arena.owner(from) == Player::Adam);
        let pairs =
            adams.flat_map(|from| model.inputs.iter().map(move |&label| AdamMove { from, label }));
        budget.check_memory(32 * model.arena.vertex_count() * model.inputs.len())?;
        moves = if model.has_words() { pairs.collect() } else { AdamMove::all(model).collect() };
    }
    moves.sort_unstable();
    Ok(Core { moves: minimal(moves, is_enough)? })
}

/// Drops ever smaller chunks of `items` while `is_enough` stays true. If `is_enough` is monotone,
/// none of the items left can be dropped.
pub fn minimal<T: Copy>(
    mut items: Vec<T>,
    mut is_enough: impl FnMut(&[T]) -> Result<bool, Stop>,
) -> Result<Vec<T>, Stop> {
    let mut chunk = items.len();
    while chunk > 0 {
        let mut start = 0;
        while start < items.len() {
            let rest = [&items[..start], &items[items.len().min(start + chunk)..]].concat();
            if is_enough(&rest)? { items = rest } else { start += chunk }
        }
        chunk /= 2;
    }
    Ok(items)
}
