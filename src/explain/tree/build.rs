//! Grows Adam's tree level by level, so that a cut takes its deepest rows. In a contract that Eve
//! cannot keep, the lines in which she holds out longest come before all others.

use std::collections::VecDeque;
use std::sync::Arc;

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use super::rows::{Hopeless, Move, Outcome, Row, Tree};
use crate::explain::limits::MOST_PLAY_MOVES;
use crate::explain::plays::{self, Adam, Replies, confirmed_loss};
use crate::model::{Budget, Folded, LabelId, Player, Rejection, Stop};
use crate::referee::{Position, Referee, Situation};
use crate::synth::Solution;

const MOST_TREE_ROWS: usize = 300;
/// Fewer laps read better in full.
const FEWEST_FOLDED_LAPS: u64 = 3;

/// A position on the way from the root, and the move made there.
struct Visit {
    position: Position,
    situation: Situation,
    label: LabelId,
    earlier: Option<usize>,
}

/// The end of a play that is being followed.
#[derive(Clone)]
struct Tip {
    position: Position,
    last_visit: Option<usize>,
}

struct Builder<'a> {
    adam: Adam<'a>,
    referee: Arc<Referee>,
    budget: &'a Budget,
    tree: Tree,
    visits: Vec<Visit>,
    /// The row at whose end Eve first had each choice.
    forks: FxHashMap<Situation, usize>,
    /// Rows to come: the row above, its end, and Eve's answer there.
    pending: VecDeque<(usize, Tip, LabelId)>,
}

/// The tree of a problem that Adam wins. Where the budget runs out, it is cut.
pub fn build(
    solution: &mut Solution,
    replies: Option<&Replies>,
    budget: &Budget,
) -> Result<Tree, Stop> {
    let referee = solution.referee.clone();
    let root = Tip { position: referee.start(), last_visit: None };
    let mut adam = Adam::new(solution);
    adam.replies = replies;
    let mut builder = Builder {
        adam,
        tree: Tree { is_hidden: referee.model().observations().is_some(), ..Tree::default() },
        referee,
        budget,
        visits: Vec::new(),
        forks: FxHashMap::default(),
        pending: VecDeque::new(),
    };
    builder.add_row(None, root, None)?;
    while let Some((parent, tip, answer)) = builder.pending.pop_front() {
        builder.add_row(Some(parent), tip, Some(answer))?;
    }
    Ok(in_reading_order(builder.tree))
}

impl Builder<'_> {
    fn add_row(
        &mut self,
        parent: Option<usize>,
        mut tip: Tip,
        answer: Option<LabelId>,
    ) -> Result<(), Stop> {
        let index = self.tree.rows.len();
        let mut row =
            Row { parent, moves: Folded::default(), outcome: Outcome::LeftOut, hopeless: None };
        if let Some(answer) = answer {
            let was_doomed = self.adam.solution.is_doomed(&tip.position);
            let fails_sooner = self.fails_sooner(&tip.position, answer);
            self.make(&mut tip, answer, &mut row.moves);
            if self.referee.ending(&tip.position).is_some() {
                row.hopeless = Some(Hopeless::LosesAtOnce);
            } else if !was_doomed && self.adam.solution.is_doomed(&tip.position) {
                row.hopeless = Some(Hopeless::Unsafe);
            } else if fails_sooner {
                row.hopeless = Some(Hopeless::FailsSooner);
            }
        }
        let followed = self.follow(&mut tip, &mut row.moves);
        self.tree.rows.push(row);
        self.tree.rows[index].outcome = match followed.and_then(|()| self.outcome(index, tip)) {
            Ok(outcome) => outcome,
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            Err(_) => Outcome::LeftOut,
        };
        Ok(())
    }

    /// Whether Adam has replies, and `answer` shortens the way that they take.
    fn fails_sooner(&self, position: &Position, answer: LabelId) -> bool {
        let doomed = self.adam.solution.domain().and_then(|domain| domain.doomed_vertices());
        let (Some(_), Some(doomed)) = (self.adam.replies, doomed) else { return false };
        let depth = |position: &Position| doomed.depth(position.at()?);
        depth(&self.referee.after(position, answer)).map(|depth| depth + 1) < depth(position)
    }

    /// Plays on until the play ends or Eve has a choice.
    fn follow(&mut self, tip: &mut Tip, moves: &mut Folded<Move>) -> Result<(), Stop> {
        while self.referee.ending(&tip.position).is_none() {
            self.budget.check()?;
            let label = match (tip.position.turn, &self.referee.distinct_moves(&tip.position)[..]) {
                (Player::Eve, &[only]) => only,
                (Player::Eve, _) => break,
                (Player::Adam, _) if self.visits.len() > MOST_PLAY_MOVES => return Err(Stop::Size),
                (Player::Adam, _) => {
                    self.skip_loop(tip, moves)?;
                    let Some(label) = self.adam.attack(&tip.position, self.budget)? else { break };
                    label
                }
            };
            // Eve may have a loop of her own, but then only until Adam wins.
            if self.visits.len() > 2 * MOST_PLAY_MOVES {
                return Err(Stop::Size);
            }
            self.make(tip, label, moves);
        }
        Ok(())
    }

    fn outcome(&mut self, row: usize, tip: Tip) -> Result<Outcome, Stop> {
        if self.referee.ending(&tip.position).is_some() {
            let loss = confirmed_loss(&self.referee, &self.tree.line(row), self.budget)?;
            if let Some(Rejection::NoTransition { from, .. }) =
                loss.as_ref().and_then(|it| it.end.rejection)
                && self.referee.arena().is_fatal(from)
            {
                // She has no answer, so the output that ends the play only stands for all.
                let moves = &mut self.tree.rows[row].moves.blocks;
                moves.last_mut().and_then(|(block, _)| block.pop());
                moves.retain(|(block, _)| !block.is_empty());
            }
            return Ok(loss.map_or(Outcome::LeftOut, |loss| Outcome::Won(Box::new(loss))));
        }
        let situation = self.referee.situation(&tip.position);
        if let Some(&other) = self.forks.get(&situation) {
            return Ok(Outcome::SameAs(other));
        }
        let answers = self.referee.distinct_moves(&tip.position);
        if self.tree.rows.len() + self.pending.len() + answers.len() > MOST_TREE_ROWS {
            return Ok(Outcome::LeftOut);
        }
        self.forks.insert(situation, row);
        let mut ancestry = std::iter::successors(Some(row), |&row| self.tree.rows[row].parent);
        let has_held_out = self.adam.replies.is_some()
            && ancestry.all(|row| self.tree.rows[row].hopeless.is_none());
        let (first, later): (Vec<_>, _) = (answers.into_iter())
            .partition(|&answer| has_held_out && !self.fails_sooner(&tip.position, answer));
        for answer in first.into_iter().rev() {
            self.pending.push_front((row, tip.clone(), answer));
        }
        self.pending.extend(later.into_iter().map(|answer| (row, tip.clone(), answer)));
        Ok(Outcome::Branches)
    }

    fn make(&mut self, tip: &mut Tip, label: LabelId, moves: &mut Folded<Move>) {
        let (referee, position) = (&self.referee, &tip.position);
        let step = referee.step(position, label);
        self.tree.edges.extend(step.map(|step| (step.from.at, label)));
        if position.turn == Player::Adam
            && let Some(from) = step.map(|step| step.from.at).or(position.at())
        {
            self.tree.used.insert((from, label));
        }
        moves.push(&[self.named(position, label)], UBig::ONE);
        let (situation, next) = (referee.situation(position), referee.after(position, label));
        let position = std::mem::replace(&mut tip.position, next);
        let earlier = tip.last_visit.replace(self.visits.len());
        self.visits.push(Visit { position, situation, label, earlier });
    }

    fn named(&self, position: &Position, label: LabelId) -> Move {
        let model = self.referee.model();
        let mut seen_as = None;
        if self.tree.is_hidden
            && position.turn == Player::Adam
            && let Some(step) = self.referee.step(position, label)
        {
            seen_as = Some(model.seen_as(model.arena.edge(step.edge).to).to_owned());
        }
        Move {
            player: position.turn,
            name: self.referee.move_name(position, label).into_owned(),
            seen_as,
        }
    }

    /// If the play has come round to a worse situation, jumps over the laps that Adam repeats.
    fn skip_loop(&mut self, tip: &mut Tip, moves: &mut Folded<Move>) -> Result<(), Stop> {
        let now = self.referee.situation(&tip.position);
        let mut lap = Vec::new();
        for visit in std::iter::successors(tip.last_visit, |&visit| self.visits[visit].earlier) {
            lap.push(&self.visits[visit]);
            if now.is_worse_than(&self.visits[visit].situation) {
                break;
            }
        }
        lap.reverse();
        let Some(first) = lap.first() else { return Ok(()) };
        // A loop with a jump inside is not a plain word.
        let has_jump = tip.position.clock.steps - first.position.clock.steps > lap.len() as u64;
        if has_jump || !now.is_worse_than(&first.situation) {
            return Ok(());
        }
        let labels: Vec<_> = lap.iter().map(|visit| visit.label).collect();
        let (laps, after) =
            plays::repeat(&mut self.adam, [&first.position, &tip.position], &labels, self.budget)?;
        if laps >= FEWEST_FOLDED_LAPS {
            let named: Vec<_> =
                lap.iter().map(|visit| self.named(&visit.position, visit.label)).collect();
            moves.push(&named, laps.into());
            tip.position = after;
        }
        Ok(())
    }
}

/// Renumbers the rows so that each is followed by those below it.
fn in_reading_order(mut tree: Tree) -> Tree {
    let mut order = Vec::new();
    let mut pending = vec![0];
    while let Some(row) = pending.pop() {
        order.push(row);
        pending.extend(
            (row..tree.rows.len()).rev().filter(|&below| tree.rows[below].parent == Some(row)),
        );
    }
    let mut number = vec![0; order.len()];
    for (new, &old) in order.iter().enumerate() {
        number[old] = new;
    }
    let renumbered = |&old: &usize| {
        let mut row = tree.rows[old].clone();
        row.parent = row.parent.map(|parent| number[parent]);
        if let Outcome::SameAs(other) = &mut row.outcome {
            *other = number[*other];
        }
        row
    };
    tree.rows = order.iter().map(renumbered).collect();
    tree
}
