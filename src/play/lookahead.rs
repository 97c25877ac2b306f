//! Adam's quickest forced win, by looking at every play of a few moves.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::model::number::bit_size;
use crate::model::{LabelId, Player};
use crate::synth::{Position, Referee, Situation};

/// In runs extended, so that positions with many rivals or long numbers count for more.
const EFFORT: usize = 6000;
const MOST_MOVES: usize = 48;

/// Adam's move and the most moves that the play then lasts. Only whole levels are searched, so
/// after a success the search from any later position succeeds too, with a smaller count.
pub fn quickest_win(referee: &Referee, root: &Position) -> Option<(LabelId, usize)> {
    let mut nodes = IndexMap::<Situation, Node, FxBuildHasher>::default();
    nodes.insert(referee.situation(root), Node::new(referee, root.clone()));
    let cost =
        |position: &Position| (1 + position.runs.len()) * (1 + bit_size(&position.factor) / 512);
    let (mut expanded, mut effort) = (0, 0);
    for _ in 0..MOST_MOVES {
        for index in std::mem::replace(&mut expanded, nodes.len())..expanded {
            let Some(position) = nodes[index].open.take() else { continue };
            for label in referee.distinct_moves(&position) {
                effort += cost(&position);
                if effort > EFFORT {
                    return None;
                }
                let next = referee.after(&position, label);
                let entry = nodes.entry(referee.situation(&next));
                let child = entry.index();
                entry.or_insert_with(|| Node::new(referee, next));
                nodes[index].children.push((label, child));
                nodes[child].parents.push(index);
            }
        }
        if let Some(found) = backed_up(&nodes) {
            return Some(found);
        }
    }
    None
}

struct Node {
    turn: Player,
    is_won: bool,
    /// The position, until it is expanded. `None` also if the play has ended.
    open: Option<Position>,
    children: Vec<(LabelId, usize)>,
    parents: Vec<usize>,
}

impl Node {
    fn new(referee: &Referee, position: Position) -> Self {
        let ending = referee.ending(&position);
        let (turn, is_won) =
            (position.turn, ending.as_ref().is_some_and(|ending| ending.winner() == Player::Adam));
        Self {
            turn,
            is_won,
            open: ending.is_none().then_some(position),
            children: Vec::new(),
            parents: Vec::new(),
        }
    }
}

/// Adam's attractor to the won nodes, breadth first, until it holds the root.
fn backed_up(nodes: &IndexMap<Situation, Node, FxBuildHasher>) -> Option<(LabelId, usize)> {
    let mut queue: Vec<_> =
        (0..nodes.len()).filter(|&index| nodes[index].is_won).map(|index| (index, 0)).collect();
    let options = |node: &Node| if node.turn == Player::Adam { 1 } else { node.children.len() };
    let mut missing: Vec<_> = nodes.values().map(options).collect();
    let mut next = 0;
    while let Some(&(won, depth)) = queue.get(next) {
        next += 1;
        for &parent in &nodes[won].parents {
            if parent == 0 {
                return nodes[0]
                    .children
                    .iter()
                    .find(|&&(_, child)| child == won)
                    .map(|&(label, _)| (label, depth + 1));
            }
            if missing[parent] == 1 {
                queue.push((parent, depth + 1));
            }
            missing[parent] = missing[parent].saturating_sub(1);
        }
    }
    None
}
