//! The tree of everything that has been played, with a cursor in it.

use std::fmt;
use std::sync::Arc;

use crate::model::text::{counted, quoted};
use crate::model::{Folded, LabelId, Player};
use crate::referee::{Position, Referee};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(usize);

pub struct Node {
    pub position: Arc<Position>,
    /// The node before this one, and the move made there.
    pub origin: Option<(NodeId, LabelId)>,
    pub children: Vec<NodeId>,
    /// Who wins from here, once that is known.
    pub winner: Option<Player>,
    /// Why the machine made the move that led here.
    pub reason: Option<String>,
    /// The child that was visited last, so that going back and forth keeps the line.
    recent: Option<NodeId>,
}

/// Why a trace was not replayed to its end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Misfit {
    Illegal { played: usize, name: String, turn: Player },
    Ended { played: usize },
    TooLong { played: usize },
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Illegal { played, .. } | Self::Ended { played } | Self::TooLong { played }) =
            self;
        write!(f, "the trace stops after {}: ", counted(played, "move"))?;
        match self {
            Self::Illegal { name, turn, .. } => {
                write!(f, "{turn} has no move {} there", quoted(name))
            }
            Self::Ended { .. } => f.write_str("the play has ended there"),
            Self::TooLong { .. } => f.write_str("a play holds no more"),
        }
    }
}

/// How a part of a replay went.
pub enum Replay {
    Done,
    Unfinished,
    Misfit(Misfit),
}

pub struct History {
    pub referee: Arc<Referee>,
    nodes: Vec<Node>,
    /// From the root through the cursor to the end of the branch that was visited last.
    line: Vec<NodeId>,
    cursor: usize,
    bytes: usize,
}

impl History {
    pub const MOST_MOVES: usize = 200_000;
    const MOST_BYTES: usize = 1 << 30;

    pub fn new(referee: Arc<Referee>) -> Self {
        let mut history =
            Self { referee, nodes: Vec::new(), line: vec![NodeId(0)], cursor: 0, bytes: 0 };
        history.add(history.referee.start(), None);
        history
    }

    fn add(&mut self, position: Position, origin: Option<(NodeId, LabelId)>) -> NodeId {
        self.bytes += position.bytes();
        let winner = self.referee.ending(&position).map(|ending| ending.winner());
        let position = Arc::new(position);
        self.nodes.push(Node {
            position,
            origin,
            children: Vec::new(),
            winner,
            reason: None,
            recent: None,
        });
        NodeId(self.nodes.len() - 1)
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }

    pub fn node_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0]
    }

    pub fn line(&self) -> &[NodeId] {
        &self.line
    }

    /// How many moves lead to the current position.
    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn current(&self) -> NodeId {
        self.line[self.cursor]
    }

    pub fn position(&self) -> &Arc<Position> {
        &self.node(self.current()).position
    }

    /// The position after `depth` moves of the line.
    pub fn position_at(&self, depth: usize) -> &Arc<Position> {
        &self.node(self.line[depth]).position
    }

    /// The move that the line has at the cursor, unless it ends there.
    pub fn next_label(&self) -> Option<LabelId> {
        let (_, label) = self.node(*self.line.get(self.cursor + 1)?).origin?;
        Some(label)
    }

    /// The nodes of all branches in the order in which they were made, without the first `count`.
    pub fn nodes_from(&self, count: usize) -> impl Iterator<Item = NodeId> + use<> {
        (count..self.nodes.len()).map(NodeId)
    }

    /// A round is a move of each player, except in a game with perfect information.
    pub fn moves_per_round(&self) -> usize {
        self.referee.model().kind.moves_per_round()
    }

    pub fn has_ended(&self) -> bool {
        self.referee.ending(self.position()).is_some()
    }

    pub fn is_full(&self) -> bool {
        self.cursor >= Self::MOST_MOVES || self.bytes > Self::MOST_BYTES
    }

    /// Makes a legal move. What followed the cursor stays as a branch.
    pub fn play(&mut self, label: LabelId) {
        let parent = self.current();
        let known = self
            .node(parent)
            .children
            .iter()
            .copied()
            .find(|&child| self.node(child).origin == Some((parent, label)));
        let child = known.unwrap_or_else(|| {
            let child = self.add(self.referee.after(self.position(), label), Some((parent, label)));
            self.node_mut(parent).children.push(child);
            child
        });
        self.node_mut(parent).recent = Some(child);
        self.line.truncate(self.cursor + 1);
        self.line.extend(std::iter::successors(Some(child), |id| self.nodes[id.0].recent));
        self.cursor += 1;
    }

    pub fn seek(&mut self, cursor: usize) {
        self.cursor = cursor.min(self.line.len() - 1);
    }

    /// Changes to the next branch at the nearest fork before the cursor, or else after it.
    pub fn switch_branch(&mut self) -> bool {
        let is_fork = |&depth: &usize| self.node(self.line[depth]).children.len() > 1;
        let Some(depth) = (0..self.cursor).rev().chain(self.cursor..self.line.len()).find(is_fork)
        else {
            return false;
        };
        let siblings = &self.node(self.line[depth]).children;
        let next =
            siblings.iter().cycle().skip_while(|&&child| child != self.line[depth + 1]).nth(1);
        let origin = next.and_then(|&next| self.node(next).origin);
        self.cursor = depth;
        origin.map(|(_, label)| self.play(label)).is_some()
    }

    /// Who made the move that led to `id`, and its name.
    pub fn move_to(&self, id: NodeId) -> Option<(Player, String)> {
        let (parent, label) = self.node(id).origin?;
        let before = &self.node(parent).position;
        Some((before.turn, self.referee.move_name(before, label).into_owned()))
    }

    /// Whether the move that led to `id` threw a win away.
    pub fn is_blunder(&self, id: NodeId) -> bool {
        let node = self.node(id);
        node.origin.map(|(parent, _)| self.node(parent)).is_some_and(|before| {
            before.winner == Some(before.position.turn)
                && node.winner == Some(before.position.turn.opponent())
        })
    }

    /// The first `depth` labels of the line.
    pub fn labels(&self, depth: usize) -> Vec<LabelId> {
        self.line[..=depth].iter().filter_map(|&id| Some(self.node(id).origin?.1)).collect()
    }

    /// The names of the moves of `player` that lead to the cursor.
    pub fn word(&self, player: Player) -> Vec<String> {
        let moves = self.line[..=self.cursor].iter().filter_map(|&id| self.move_to(id));
        moves.filter(|&(mover, _)| mover == player).map(|(_, name)| name).collect()
    }

    /// The moves of the whole line, also those after the cursor.
    pub fn moves(&self) -> Folded<String> {
        let names: Vec<_> = self.line.iter().filter_map(|&id| Some(self.move_to(id)?.1)).collect();
        Folded::from_items(&names)
    }

    /// Plays `moves` from the start as far as they fit, and leaves the cursor there.
    pub fn replay(&mut self, moves: &Folded<String>) -> Option<Misfit> {
        self.cursor = 0;
        if let Replay::Misfit(misfit) = self.replay_on(moves, usize::MAX) {
            Some(misfit)
        } else {
            None
        }
    }

    /// Goes on with a replay that has got to the cursor, for about this much [`Position::effort`].
    pub fn replay_on(&mut self, moves: &Folded<String>, mut effort: usize) -> Replay {
        for name in moves.items().skip(self.cursor) {
            let (played, turn) = (self.cursor, self.position().turn);
            if effort == 0 {
                return Replay::Unfinished;
            }
            if self.has_ended() {
                return Replay::Misfit(Misfit::Ended { played });
            }
            if self.is_full() {
                return Replay::Misfit(Misfit::TooLong { played });
            }
            let Some(label) = self.referee.find_move(self.position(), name) else {
                return Replay::Misfit(Misfit::Illegal { played, name: name.clone(), turn });
            };
            let known = self.line.get(played + 1).and_then(|&next| self.node(next).origin);
            if known.is_some_and(|(_, known)| known == label) {
                self.cursor += 1;
            } else {
                effort = effort.saturating_sub(self.position().effort());
                self.play(label);
            }
        }
        Replay::Done
    }
}
