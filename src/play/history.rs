//! The tree of everything that has been played, with a cursor in it.

use std::sync::Arc;

use super::limits::{MOST_GIBIBYTES, MOST_MOVES};
use super::{Line, Move, ReplayError, replay};
use crate::model::{Budget, Folded, LabelId, Player, Stop};
use crate::referee::{Ending, Position, Referee};

/// Names a node of a [`History`]. A node that was made later has a greater id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(usize);

/// A position that has been reached, and how.
pub struct Node {
    pub position: Arc<Position>,
    /// The node before this one, and the move made there.
    pub origin: Option<(NodeId, LabelId)>,
    pub children: Vec<NodeId>,
    /// Who wins from here, once that is known.
    pub winner: Option<Player>,
    /// Why the machine made the move that led here.
    pub reason: Option<String>,
    /// Why the play is over here, if it is.
    ending: Option<Box<Ending>>,
    /// The child that was visited last, so that going back and forth keeps the line.
    recent: Option<NodeId>,
}

/// All lines that have been played. One of them is the current one, and has the cursor.
pub struct History {
    pub referee: Arc<Referee>,
    nodes: Vec<Node>,
    /// From the root through the cursor to the end of the branch that was visited last.
    line: Vec<NodeId>,
    cursor: usize,
    /// The memory that all positions take, roughly.
    bytes: usize,
}

impl History {
    /// A play that stands at the start.
    pub fn new(referee: Arc<Referee>) -> Self {
        let start = referee.start();
        let ending = referee.ending(&start).map(Box::new);
        let mut history =
            Self { referee, nodes: Vec::new(), line: vec![NodeId(0)], cursor: 0, bytes: 0 };
        history.add(Arc::new(start), None, ending);
        history
    }

    fn add(
        &mut self,
        position: Arc<Position>,
        origin: Option<(NodeId, LabelId)>,
        ending: Option<Box<Ending>>,
    ) -> NodeId {
        self.bytes += position.bytes();
        self.nodes.push(Node {
            position,
            origin,
            children: Vec::new(),
            winner: ending.as_deref().map(Ending::winner),
            ending,
            reason: None,
            recent: None,
        });
        NodeId(self.nodes.len() - 1)
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }

    /// Notes who wins from this node, if that is known.
    pub fn set_winner(&mut self, id: NodeId, winner: Option<Player>) {
        self.nodes[id.0].winner = winner;
    }

    /// The nodes of the current line, from the start to its end. An index is called a depth.
    pub fn line(&self) -> &[NodeId] {
        &self.line
    }

    /// How many moves lead to the current position.
    pub fn cursor(&self) -> usize {
        self.cursor
    }

    /// The node at the cursor.
    pub fn current(&self) -> NodeId {
        self.line[self.cursor]
    }

    /// The position at the cursor.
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

    /// Why the play has ended at the cursor, if it has.
    pub fn ending(&self) -> Option<&Ending> {
        self.node(self.current()).ending.as_deref()
    }

    /// Who has won, if the play has ended at the cursor.
    pub fn winner(&self) -> Option<Player> {
        self.ending().map(Ending::winner)
    }

    pub fn has_ended(&self) -> bool {
        self.winner().is_some()
    }

    /// Whether no move may be added at the cursor.
    pub fn is_full(&self) -> bool {
        self.cursor >= MOST_MOVES || self.bytes > MOST_GIBIBYTES << 30
    }

    /// Makes a legal move, for the machine's `reason` or by hand. What followed stays as a branch.
    pub fn play(&mut self, label: LabelId, reason: Option<String>) {
        let child = match self.child(label) {
            Some(child) => child,
            None => self.add_child(Move::new(&self.referee, self.position(), label)),
        };
        self.nodes[child.0].reason = reason;
        self.go_to_child(child);
    }

    /// Records the next move of a replay that has got to the cursor.
    pub fn take_in(&mut self, made: Move) -> Result<(), ReplayError> {
        if self.is_full() {
            return Err(ReplayError::TooLong { played: self.cursor });
        }
        let child = self.child(made.label).unwrap_or_else(|| self.add_child(made));
        self.go_to_child(child);
        Ok(())
    }

    /// Plays `names` from the start as far as they fit, and leaves the cursor there.
    pub fn replay(
        &mut self,
        names: &Folded<String>,
        budget: &Budget,
    ) -> Result<Option<ReplayError>, Stop> {
        self.cursor = 0;
        for made in replay(&self.referee.clone(), names) {
            budget.check_memory(self.bytes)?;
            if let Err(error) = made.and_then(|made| self.take_in(made)) {
                return Ok(Some(error));
            }
        }
        Ok(None)
    }

    /// Where `label` leads from the cursor, if it has been played there.
    fn child(&self, label: LabelId) -> Option<NodeId> {
        let parent = self.current();
        let mut children = self.node(parent).children.iter().copied();
        children.find(|&child| self.node(child).origin == Some((parent, label)))
    }

    fn add_child(&mut self, Move { label, position, ending }: Move) -> NodeId {
        let parent = self.current();
        let child = self.add(position, Some((parent, label)), ending);
        self.nodes[parent.0].children.push(child);
        child
    }

    fn go_to_child(&mut self, child: NodeId) {
        let parent = self.current();
        self.cursor += 1;
        if self.line.get(self.cursor) != Some(&child) {
            self.nodes[parent.0].recent = Some(child);
            self.line.truncate(self.cursor);
            self.line.extend(std::iter::successors(Some(child), |id| self.nodes[id.0].recent));
        }
    }

    /// Puts the cursor at this depth, or at the end of the line.
    pub fn seek(&mut self, depth: usize) {
        self.cursor = depth.min(self.line.len() - 1);
    }

    /// Changes to the next branch at the nearest fork before the cursor, or else after it. Returns
    /// whether the line has a fork.
    pub fn switch_branch(&mut self) -> bool {
        let mut nearest_first = (0..self.cursor).rev().chain(self.cursor..self.line.len());
        let is_fork = |&depth: &usize| self.node(self.line[depth]).children.len() > 1;
        let Some(depth) = nearest_first.find(is_fork) else { return false };
        let branches = &self.node(self.line[depth]).children;
        let before_taken = branches.iter().take_while(|&&id| id != self.line[depth + 1]).count();
        let next = branches[(before_taken + 1) % branches.len()];
        self.cursor = depth;
        self.go_to_child(next);
        true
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
        let Some((parent, _)) = node.origin else { return false };
        let before = self.node(parent);
        let mover = before.position.turn;
        before.winner == Some(mover) && node.winner == Some(mover.opponent())
    }

    /// The names of the moves of `player` that lead to the cursor.
    pub fn word(&self, player: Player) -> Vec<String> {
        self.line_to(self.cursor).word(player).map(String::from).collect()
    }

    /// The first `depth` moves of the line. It shares the positions, and computes none.
    pub fn line_to(&self, depth: usize) -> Line {
        let mut line = Line::new(self.referee.clone(), self.position_at(0).clone());
        for &id in &self.line[..=depth] {
            let node = self.node(id);
            if let Some((_, label)) = node.origin {
                line.push(label, node.position.clone());
            }
        }
        line
    }
}
