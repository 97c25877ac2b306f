//! Follows the moves of a play through the model, and skips the laps that only repeat others.

use dashu_int::UBig;
use rustc_hash::FxHashMap;

use crate::model::text::counted;
use crate::model::{Folded, LabelId, Lasso, Number, Problem, Rejection, Rules, VertexId};

/// A round that repeats itself is followed one by one up to this often, so that it folds into a row.
const MOST_LIKE_ROUNDS: u16 = 1000;

/// A play that is being written down.
pub struct Table<'a> {
    pub(super) problem: &'a Problem,
    pub(super) rules: &'a Rules,
    labels: FxHashMap<&'a str, LabelId>,
    pub(super) entries: Vec<Entry>,
    /// The state of Eve's run, unless that is stuck.
    pub(super) at: Option<VertexId>,
    /// Where it got stuck, if the letter was one of the model's.
    pub(super) stuck: Option<Rejection>,
    count: UBig,
    sum: Number,
}

pub(super) enum Entry {
    Round(Round),
    /// A line of text between two rounds.
    Remark(String),
}

pub(super) struct Round {
    /// From 1.
    pub number: UBig,
    /// The input, and the output if Eve has given one.
    pub moves: Vec<String>,
    pub input: Option<LabelId>,
    /// The states before and after it, and its weight. `None` unless the run gets through it.
    pub step: Option<([VertexId; 2], Number)>,
    /// Of the weights up to here.
    pub sum: Number,
    pub note: String,
}

impl<'a> Table<'a> {
    /// A play without moves. `None` if the model has no rules.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let model = &problem.model;
        Some(Self {
            problem,
            rules: model.rules.as_ref()?,
            labels: model.labels.ids().map(|label| (&model.labels[label], label)).collect(),
            entries: Vec::new(),
            at: Some(model.initial),
            stuck: None,
            count: UBig::ZERO,
            sum: Number::ZERO,
        })
    }

    /// The play with these moves of both players.
    pub fn of(problem: &'a Problem, moves: &Folded<String>) -> Option<Self> {
        let mut table = Self::new(problem)?;
        table.play(moves);
        Some(table)
    }

    /// The way into a loop, and one lap of it.
    pub fn of_lasso(problem: &'a Problem, moves: &Lasso<String>) -> Option<Self> {
        let mut table = Self::of(problem, &Folded::plain(&moves.prefix))?;
        table.remark(format!("{}:", Lasso::<String>::CYCLE_LABEL));
        table.play(&Folded::plain(&moves.cycle));
        Some(table)
    }

    pub fn remark(&mut self, text: String) {
        self.entries.push(Entry::Remark(text));
    }

    /// Goes on with these moves, which begin a round.
    pub fn play(&mut self, moves: &Folded<String>) {
        for (lap, times) in &moves.in_rounds(2).refolded().blocks {
            self.repeat(lap, times.clone());
        }
    }

    /// Plays `lap` until one starts where an earlier one did, which takes at most as many laps as
    /// there are states. All that follows from there is known.
    fn repeat(&mut self, lap: &[Vec<String>], mut left: UBig) {
        let mut starts = FxHashMap::default();
        while !left.is_zero() {
            if let Some((count, sum)) =
                starts.insert(self.at, (self.count.clone(), self.sum.clone()))
            {
                let period = &self.count - &count;
                let laps = &period / lap.len();
                let times = &left / &laps;
                if !times.is_zero() && (!period.is_one() || times > MOST_LIKE_ROUNDS.into()) {
                    let (first, last) = (count + 1u8, &self.count);
                    let rounds = if period.is_one() {
                        format!("round {first} comes")
                    } else {
                        format!("rounds {first}-{last} come")
                    };
                    self.remark(format!("({rounds} {})", counted(&times, "more time")));
                    self.sum += (&self.sum - sum) * &times;
                    self.count += period * &times;
                    left %= laps;
                    starts.clear();
                    continue;
                }
            }
            lap.iter().for_each(|moves| self.round(moves, String::new()));
            left -= 1u8;
        }
    }

    /// Goes on with one round, whose row ends with `note`.
    pub fn round(&mut self, moves: &[String], note: String) {
        let (arena, from) = (&self.problem.model.arena, self.at);
        let labels: Vec<_> = moves.iter().map(|it| self.labels.get(it.as_str()).copied()).collect();
        let mut weight = Number::ZERO;
        for &label in &labels {
            let Some((from, label)) = self.at.take().zip(label) else { break };
            match arena.edge_on(from, label) {
                Some(edge) => {
                    weight += arena.weight(edge);
                    self.at = Some(arena.edge(edge).to);
                }
                None => self.stuck = Some(Rejection::NoTransition { from, label }),
            }
        }
        self.count += 1u8;
        self.sum += &weight;
        let states = from.zip(self.at).filter(|_| moves.len() == 2);
        self.entries.push(Entry::Round(Round {
            number: self.count.clone(),
            moves: moves.to_vec(),
            input: labels[0],
            step: states.map(|(from, to)| ([from, to], weight)),
            sum: self.sum.clone(),
            note,
        }));
    }

    pub(super) fn rounds(&self) -> impl Iterator<Item = &Round> {
        self.entries.iter().filter_map(|entry| match entry {
            Entry::Round(round) => Some(round),
            Entry::Remark(_) => None,
        })
    }
}
