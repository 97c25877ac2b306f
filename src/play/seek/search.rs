//! One search over the plays from the start, nearest to a target first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::key::{PlayKey, Precision};
use crate::model::text::counted;
use crate::model::{Budget, Folded, IdVec, LabelId, Player, Stop, VertexId};
use crate::play::limits::{MOST_MOVES, MOST_SOUGHT_BYTES};
use crate::play::machine::Backoff;
use crate::play::{Autoplayer, EvePlayer, Line};
use crate::referee::{Position, Referee};

/// The side that the user does not play, and who moves for it.
pub struct Opponent<'a> {
    pub side: Player,
    pub autoplayer: &'a mut Autoplayer,
}

/// What the searches for one play share.
pub struct Seeker<'a, 'autoplayer> {
    pub referee: &'a Arc<Referee>,
    pub targets: &'a IdVec<VertexId, bool>,
    /// The fewest edges from each vertex to a target.
    pub distances: &'a IdVec<VertexId, Option<u32>>,
    pub opponent: Option<Opponent<'autoplayer>>,
    pub budget: &'a Budget,
    /// An earlier search has proved that no play to a target has fewer moves.
    pub known_moves: usize,
}

/// What the search has found out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SeekResult {
    /// The moves of both players in a shortest play, and their number.
    Found(Folded<String>, usize),
    /// The model has no path there, whoever moves.
    NotInModel,
    /// The model has one, but it is proved that no play takes it.
    NotInPlay,
    /// It is proved only that each such play has at least this many moves.
    GaveUp { stop: Stop, least_moves: usize },
}

/// A play, as its last move.
struct Node {
    position: Arc<Position>,
    /// The index of the play before, and the move.
    origin: Option<(usize, LabelId)>,
    /// The machine's backoff after its moves in this play.
    backoff: Backoff,
    is_legal: bool,
}

#[derive(Default)]
struct Plays {
    nodes: Vec<Node>,
    /// The plays to expand: by the least total length to a target, the least distance, and age.
    open: BinaryHeap<Reverse<(usize, usize, usize)>>,
    bytes: usize,
}

impl Seeker<'_, '_> {
    /// Whether the opponent moves alike whatever the slack is.
    pub fn may_forget_slack(&self) -> bool {
        self.opponent
            .as_ref()
            .is_none_or(|opponent| opponent.autoplayer.ignores_slack(opponent.side))
    }

    /// A search without slack has the machine as a winning Eve only. Her plays end by no violation,
    /// but where her own run leaves the domain, so the slack has no say in that.
    fn is_against_machine(&self) -> bool {
        self.opponent.as_ref().is_some_and(|opponent| opponent.autoplayer.tested.is_none())
    }

    /// Tries the plays until one arrives, none is left, or the budget ends. `None` if the play
    /// that arrives is not legal, because it ends before its last move.
    pub fn search(&mut self, precision: Precision) -> Option<SeekResult> {
        let (mut plays, mut seen) = (Plays::default(), FxHashSet::default());
        let position = Arc::new(self.referee.start());
        let start = Node { position, origin: None, backoff: Backoff::default(), is_legal: true };
        self.add(&mut plays, start, 0);
        while let Some(Reverse((least_moves, _, index))) = plays.open.pop() {
            let (line, is_legal) = (self.line(&plays, index), plays.nodes[index].is_legal);
            if line.end().at().is_some_and(|at| self.targets[at]) {
                self.known_moves = line.labels().len();
                return is_legal.then(|| SeekResult::Found(line.moves(), self.known_moves));
            }
            let backoff = plays.nodes[index].backoff;
            let memory = self
                .opponent
                .as_ref()
                .map(|opponent| opponent.autoplayer.memory(opponent.side, &line, backoff));
            if !seen.insert(PlayKey::of(&line, memory, precision)) {
                continue;
            }
            let rounds = least_moves.div_ceil(self.referee.model().kind.moves_per_round());
            self.budget.report(format!("it takes at least {}", counted(rounds, "round")));
            if let Err(stop) = self.expand(&mut plays, index, &line, precision) {
                let least_moves = least_moves.max(self.known_moves);
                return Some(SeekResult::GaveUp { stop, least_moves });
            }
        }
        Some(SeekResult::NotInPlay)
    }

    /// Adds the plays that are one move longer than the `index`th, which is `line`.
    fn expand(
        &mut self,
        plays: &mut Plays,
        index: usize,
        line: &Line,
        precision: Precision,
    ) -> Result<(), Stop> {
        let (referee, depth) = (self.referee, line.labels().len());
        if plays.bytes > MOST_SOUGHT_BYTES || depth >= MOST_MOVES {
            return Err(Stop::Size);
        }
        let has_ended = referee.ending(line.end()).is_some();
        if has_ended && (precision == Precision::Exact || self.is_against_machine()) {
            return Ok(());
        }
        let Node { mut backoff, is_legal, .. } = plays.nodes[index];
        let moves = match &mut self.opponent {
            Some(Opponent { side, autoplayer }) if *side == line.end().turn => {
                let choice = autoplayer.with_backoff(&mut backoff, |autoplayer| {
                    autoplayer.choose(line, EvePlayer::StrategyOrMachine, self.budget)
                })?;
                Vec::from_iter(choice.map(|choice| choice.label))
            }
            Some(_) | None => referee.moves(line.end()),
        };
        // A move that was chosen while the budget ran out may not be the usual one.
        self.budget.check_memory(plays.bytes)?;
        for label in moves {
            if referee.step(line.end(), label).is_some() {
                let position = Arc::new(referee.after(line.end(), label));
                let (origin, is_legal) = (Some((index, label)), is_legal && !has_ended);
                self.add(plays, Node { position, origin, backoff, is_legal }, depth + 1);
            }
        }
        Ok(())
    }

    /// Adds a play of `depth` moves, unless the model has no path from there to a target.
    fn add(&self, plays: &mut Plays, node: Node, depth: usize) {
        let mut vertices = Vec::from_iter(node.position.at());
        if self.referee.model().observations().is_some() {
            vertices.extend(node.position.other_runs().iter().map(|run| run.at));
        }
        let Some(to_go) = vertices.into_iter().filter_map(|at| self.distances[at]).min() else {
            return;
        };
        // Its key takes about as much as the position.
        plays.bytes += 2 * node.position.bytes();
        plays.open.push(Reverse((depth + to_go as usize, to_go as usize, plays.nodes.len())));
        plays.nodes.push(node);
    }

    fn line(&self, plays: &Plays, mut index: usize) -> Line {
        let mut backwards = Vec::new();
        while let Some((parent, label)) = plays.nodes[index].origin {
            backwards.push((label, plays.nodes[index].position.clone()));
            index = parent;
        }
        let mut line = Line::new(self.referee.clone(), plays.nodes[index].position.clone());
        for (label, position) in backwards.into_iter().rev() {
            line.push(label, position);
        }
        line
    }
}
