//! Adam's quickest forced win, by looking at every play of a few moves.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::model::number::bit_size;
use crate::model::{Budget, LabelId, Player, Predecessors, Search, Stop, VertexId};
use crate::referee::{Position, Referee, Situation};
use crate::solve::Attractor;

/// The search for a quick win extends at most this many runs. That takes a few milliseconds, so a key
/// is answered within a frame.
const LOOKAHEAD_WORK: u64 = 6000;
/// In that search, a run counts once more for every so many bits of its discounted fraction.
const LOOKAHEAD_BITS_PER_RUN: usize = 512;
/// A win that is more moves away is not quick, however narrow the way there.
const LOOKAHEAD_MOVES: usize = 48;

/// A move of Adam's, and the most moves that the play then lasts.
pub struct QuickWin {
    pub label: LabelId,
    pub moves: usize,
}

/// Only whole levels are searched, so after a success the search from any later position succeeds
/// too, with a smaller count. It must be Adam's turn.
pub fn quickest_win(referee: &Referee, root: &Position) -> Search<QuickWin> {
    let mut nodes = Nodes::default();
    nodes.insert(referee.situation(root), Node::new(referee, root.clone()));
    // A budget of its own, so that the move does not depend on what the caller has left. A budget
    // stops as soon as it is used up, hence the one unit more.
    let budget = Budget::default().with_work(LOOKAHEAD_WORK + 1, Stop::Size);
    let mut expanded = 0;
    for _ in 0..LOOKAHEAD_MOVES {
        let level = expanded..nodes.len();
        if level.is_empty() {
            return Search::Absent;
        }
        expanded = level.end;
        for index in level {
            let Some(position) = nodes[index].open.take() else { continue };
            let length = 1 + bit_size(&position.clock.factor) / LOOKAHEAD_BITS_PER_RUN;
            for label in referee.distinct_moves(&position) {
                if let Err(stop) = budget.charge((1 + position.width()) * length) {
                    return Search::GaveUp(stop);
                }
                let next = referee.after(&position, label);
                let entry = nodes.entry(referee.situation(&next));
                let child = VertexId::new(entry.index());
                entry.or_insert_with(|| Node::new(referee, next));
                nodes[index].children.push((label, child));
            }
        }
        if let Some(win) = win_at_root(&nodes) {
            return Search::Found(win);
        }
    }
    Search::GaveUp(Stop::Size)
}

/// The root comes first.
type Nodes = IndexMap<Situation, Node, FxBuildHasher>;

struct Node {
    turn: Player,
    is_won: bool,
    /// The position, until it is expanded. `None` also if the play has ended.
    open: Option<Position>,
    children: Vec<(LabelId, VertexId)>,
}

impl Node {
    fn new(referee: &Referee, position: Position) -> Self {
        let winner = referee.ending(&position).map(|ending| ending.winner());
        Self {
            turn: position.turn,
            is_won: winner == Some(Player::Adam),
            open: winner.is_none().then_some(position),
            children: Vec::new(),
        }
    }
}

/// Adam's best move at the root, if he can force a won node among those seen so far.
fn win_at_root(nodes: &Nodes) -> Option<QuickWin> {
    if !nodes.values().any(|node| node.is_won) {
        return None;
    }
    let arcs = (0..)
        .zip(nodes.values())
        .flat_map(|(from, node)| node.children.iter().map(move |(_, child)| (from, child.0)));
    let needed = |node: VertexId| match &nodes[node.index()] {
        Node { is_won: true, .. } => Some(0),
        node => Attractor::options(node.turn, node.children.len()),
    };
    let won = Attractor::among(nodes.len(), &Predecessors::new(nodes.len(), arcs), needed);
    let &(label, child) = nodes[0].children.iter().min_by_key(|(_, child)| won.rank(*child))?;
    Some(QuickWin { label, moves: 1 + won.depth(child)? })
}
