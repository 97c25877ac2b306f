//! Adam's winning strategy as a tree that branches on Eve's answers.
//!
//! Equal subtrees are shared. A loop that leaves Eve worse off is folded: if she leaves it on a
//! later turn, the branches of its first turn beat her all the more.

use dashu_int::UBig;
use rustc_hash::{FxHashMap, FxHashSet};

use super::loops;
use crate::format::export::dot::Graph;
use crate::model::text::printable;
use crate::model::{Budget, Folded, LabelId, Player, Stop, VertexId};
use crate::play::{Machine, narrate};
use crate::referee::{Position, Situation};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Eve has a choice. The rows below hold her answers.
    Branches,
    /// Adam has won, and why.
    Won(String),
    /// The play goes on as after this row.
    SameAs(usize),
    LeftOut,
}

/// A stretch of play without a choice for Eve, after the answer that it starts with.
#[derive(Clone, Debug)]
pub struct Row {
    pub parent: Option<usize>,
    pub depth: usize,
    pub moves: Folded<(Player, String)>,
    pub outcome: Outcome,
}

/// Outputs that Eve's run has no transition for are not listed; they lose as well.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    /// Each row comes before the rows below it.
    pub rows: Vec<Row>,
    /// Adam's moves, by the vertex of Eve's run or of the token.
    pub used: FxHashSet<(VertexId, LabelId)>,
    pub has_loop: bool,
}

const MOST_ROWS: usize = 300;
const MOST_DEPTH: usize = 60;
const MOST_MOVES: usize = 3000;
/// Fewer turns read better in full.
const FEWEST_TURNS: u64 = 3;

/// A position on the way from the root, and the move made there.
struct Visit {
    position: Position,
    situation: Situation,
    label: LabelId,
}

struct Builder<'a> {
    machine: &'a mut Machine,
    budget: &'a Budget,
    tree: Tree,
    forks: FxHashMap<Situation, usize>,
    moves_made: usize,
}

impl Tree {
    pub fn build(machine: &mut Machine, budget: &Budget) -> Self {
        let start = machine.solution.referee.start();
        let mut builder = Builder {
            machine,
            budget,
            tree: Self::default(),
            forks: FxHashMap::default(),
            moves_made: 0,
        };
        builder.grow(None, start, None, &mut Vec::new());
        builder.tree
    }

    /// The moves from the start to the end of `row`.
    pub fn line(&self, row: usize) -> Folded<String> {
        let ancestry: Vec<_> =
            std::iter::successors(Some(row), |&row| self.rows[row].parent).collect();
        let mut line = Folded::default();
        ancestry.into_iter().rev().for_each(|row| {
            line.append(&self.rows[row].moves.flat_map(|(_, name)| [name.clone()]))
        });
        line
    }

    /// Such as `Eve d, Adam b, Eve d`.
    pub fn moves_text(&self, row: usize) -> String {
        match &self.rows[row].moves {
            moves if moves.blocks.is_empty() => "at the start".to_owned(),
            moves => moves
                .refolded()
                .describe_with(", ", |(player, name)| format!("{player} {}", printable(name))),
        }
    }

    pub fn outcome_text(&self, row: usize) -> String {
        let is_shared = || self.rows.iter().any(|other| other.outcome == Outcome::SameAs(row));
        match &self.rows[row].outcome {
            Outcome::Branches if is_shared() => format!("#{row}"),
            Outcome::Branches => String::new(),
            Outcome::Won(why) => why.clone(),
            Outcome::SameAs(other) => format!("on as at #{other}"),
            Outcome::LeftOut => "(cut here)".to_owned(),
        }
    }

    /// The row on one line, indented by its depth.
    pub fn text(&self, row: usize) -> String {
        let indent = "  ".repeat(self.rows[row].depth.min(16));
        let outcome = self.outcome_text(row);
        format!(
            "{indent}{}{}{outcome}",
            self.moves_text(row),
            if outcome.is_empty() { "" } else { " => " }
        )
    }

    pub fn to_dot(&self) -> String {
        let mut graph = Graph::new("rankdir=LR;\n");
        let root = self.rows.len();
        graph.node(root, &["start"], ", shape=box");
        for (index, row) in self.rows.iter().enumerate() {
            let target = match &row.outcome {
                Outcome::SameAs(other) => *other,
                outcome => {
                    let is_fork = *outcome == Outcome::Branches;
                    let text =
                        if is_fork { "Eve chooses".to_owned() } else { self.outcome_text(index) };
                    graph.node(
                        index,
                        &[&text],
                        &Graph::shape(
                            if is_fork { Player::Eve } else { Player::Adam },
                            matches!(outcome, Outcome::Won(_)),
                        ),
                    );
                    index
                }
            };
            graph.edge(row.parent.unwrap_or(root), target, &self.moves_text(index), "");
        }
        graph.finish(root)
    }
}

impl Builder<'_> {
    /// Adds the row that starts with Eve's `answer` at `position`, and the rows below it.
    fn grow(
        &mut self,
        parent: Option<usize>,
        mut position: Position,
        answer: Option<LabelId>,
        path: &mut Vec<Visit>,
    ) {
        let (row, visited) = (self.tree.rows.len(), path.len());
        let depth = parent.map_or(0, |parent| self.tree.rows[parent].depth + 1);
        let mut moves = Folded::default();
        let mut outcome =
            self.follow(&mut position, answer, &mut moves, path).unwrap_or(Outcome::LeftOut);
        let referee = self.machine.solution.referee.clone();
        let answers = referee.distinct_moves(&position);
        if outcome == Outcome::Branches {
            let situation = referee.situation(&position);
            match self.forks.get(&situation) {
                Some(&other) => outcome = Outcome::SameAs(other),
                None if depth >= MOST_DEPTH || row + answers.len() > MOST_ROWS => {
                    outcome = Outcome::LeftOut
                }
                None => drop(self.forks.insert(situation, row)),
            }
        }
        let branches = outcome == Outcome::Branches;
        self.tree.rows.push(Row { parent, depth, moves, outcome });
        for answer in answers.into_iter().filter(|_| branches) {
            self.grow(Some(row), position.clone(), Some(answer), path);
        }
        path.truncate(visited);
    }

    /// Plays on until the play ends or Eve has a choice.
    fn follow(
        &mut self,
        position: &mut Position,
        mut answer: Option<LabelId>,
        moves: &mut Folded<(Player, String)>,
        path: &mut Vec<Visit>,
    ) -> Result<Outcome, Stop> {
        let referee = self.machine.solution.referee.clone();
        loop {
            if let Some(ending) = referee.ending(position) {
                return Ok(Outcome::Won(narrate::shortfall(
                    &referee.problem.goal.objective,
                    &ending,
                )));
            }
            self.budget.check()?;
            let label = match (answer.take(), position.turn, &referee.distinct_moves(position)[..])
            {
                (Some(answer), ..) => answer,
                (None, Player::Eve, &[only]) => only,
                (None, Player::Eve, _) => return Ok(Outcome::Branches),
                _ if self.moves_made > MOST_MOVES => return Ok(Outcome::LeftOut),
                (None, Player::Adam, _) => {
                    self.machine.best_attack(position, self.budget)?.ok_or(Stop::Effort)?
                }
            };
            self.moves_made += 1;
            if position.turn == Player::Adam {
                self.tree.used.extend(
                    referee
                        .step(position, label)
                        .map(|step| step.from.at)
                        .or(position.at())
                        .map(|from| (from, label)),
                );
            }
            moves.push(
                &[(position.turn, referee.move_name(position, label).into_owned())],
                UBig::ONE,
            );
            let next = referee.after(position, label);
            path.push(Visit {
                situation: referee.situation(position),
                position: std::mem::replace(position, next),
                label,
            });
            self.skip_loop(position, moves, path)?;
        }
    }

    fn skip_loop(
        &mut self,
        position: &mut Position,
        moves: &mut Folded<(Player, String)>,
        path: &[Visit],
    ) -> Result<(), Stop> {
        let referee = self.machine.solution.referee.clone();
        let now = referee.situation(position);
        let is_open = position.turn == Player::Adam && referee.ending(position).is_none();
        let Some(first) =
            path.iter().rposition(|visit| is_open && now.is_worse_than(&visit.situation))
        else {
            return Ok(());
        };
        let cycle = &path[first..];
        // A loop with a jump inside is not a plain word.
        if position.clock.steps - cycle[0].position.clock.steps > cycle.len() as u64 {
            return Ok(());
        }
        let labels: Vec<_> = cycle.iter().map(|visit| visit.label).collect();
        let (turns, after) =
            loops::repeat(self.machine, [&cycle[0].position, position], &labels, self.budget)?;
        if turns >= FEWEST_TURNS {
            let name = |visit: &Visit| {
                (visit.position.turn, referee.move_name(&visit.position, visit.label).into_owned())
            };
            moves.push(&cycle.iter().map(name).collect::<Vec<_>>(), turns.into());
            (*position, self.tree.has_loop) = (after, true);
        }
        Ok(())
    }
}
