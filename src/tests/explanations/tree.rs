//! `tree`: it is played as Adam's strategy, against every answer of Eve's.

use std::cell::Cell;

use super::case::{Case, between, list, text, texts, unfolded_text};
use super::play::Play;
use super::verdict::with_inputs;
use crate::model::number::brief;
use crate::model::{IdVec, Objective, Player, VertexId};
use crate::tests::tally::Tally;

const CUT: &str = "(cut here)";
/// Shared subtrees are played again for each row that points to them, which can take very long.
const MOST_MOVES: usize = 20_000;

struct Row<'a> {
    parent: Option<usize>,
    moves: Vec<(Player, String)>,
    outcome: &'a str,
}

struct Strategy<'a> {
    rows: Vec<Row<'a>>,
    /// How far each state is from the domain, on the core's letters. `None` in a game.
    distances: Option<IdVec<VertexId, Option<u32>>>,
    moves_left: Cell<usize>,
}

pub fn judge(case: &Case, tally: &mut Tally) {
    let rows: Vec<_> = list(&case.json["tree"]).iter().map(row).collect();
    let is_cut = rows.iter().any(|row| row.outcome == CUT);
    assert_eq!(case.omits("tree is cut"), is_cut && case.json["countertrace"].is_null());
    if rows.is_empty() {
        return tally.skip("no tree");
    }
    tally.note("trees");
    let mut distances = None;
    if case.problem.model.has_words() {
        let core = with_inputs(&case.problem, &texts(&case.json["core_inputs"]));
        distances = Some(core.model.arena.distance_to_critical());
    }
    let strategy = Strategy { rows, distances, moves_left: Cell::new(MOST_MOVES) };
    for (index, row) in strategy.rows.iter().enumerate() {
        if let Some(other) = row.outcome.strip_prefix("on as at #") {
            let line = case.explanation.tree.text(index, &case.problem);
            assert_eq!(strategy.row_named_in(&line).to_string(), other, "{line}");
        }
    }
    strategy.judge_row(0, Play::observed(&case.problem), &[], tally);
    if is_cut || strategy.moves_left.get() == 0 {
        tally.skip("a part of a tree");
    }
}

fn row(field: &serde_json::Value) -> Row<'_> {
    let words =
        unfolded_text(&text(&field["moves"]).replace("at the start", "").replace(" shows", ""));
    let step = |pair: &[String]| {
        (if pair[0] == "Adam" { Player::Adam } else { Player::Eve }, pair[1].clone())
    };
    Row {
        parent: field["parent"].as_u64().map(|parent| parent as usize),
        moves: words.chunks(2).map(step).collect(),
        outcome: text(&field["outcome"]),
    }
}

impl Strategy<'_> {
    /// The row below `fork` for this answer.
    fn answering(&self, fork: usize, answer: &str) -> Option<usize> {
        self.rows.iter().position(|row| row.parent == Some(fork) && row.moves[0].1 == answer)
    }

    /// The row that a line of the outline names by Eve's choices.
    fn row_named_in(&self, line: &str) -> usize {
        if line.ends_with("goes on as at her first choice") {
            return 0;
        }
        let choices = unfolded_text(between(line, "goes on as after she chose `", "`").unwrap());
        choices.iter().fold(0, |fork, answer| self.answering(fork, answer).unwrap())
    }

    /// Judges a row and those below it on their own plays. `past` are the moves before it.
    fn judge_row(&self, index: usize, mut play: Play, past: &[String], tally: &mut Tally) {
        let (row, mut past) = (&self.rows[index], past.to_vec());
        for (number, (player, name)) in row.moves.iter().enumerate() {
            assert_eq!(*player, play.turn(), "row {index}");
            if *player == Player::Eve {
                assert!(self.can_ask(&play), "in row {index} Eve may leave the model");
            }
            let is_below_a_fork = number == 0 && row.parent.is_some();
            if *player == Player::Eve && !is_below_a_fork {
                // Only a folded lap hides a choice. The forks of its first lap must answer it.
                for other in play.options().iter().filter(|other| *other != name) {
                    tally.note("answers in folded laps");
                    let mut forks =
                        std::iter::successors(row.parent, |&fork| self.rows[fork].parent);
                    let beats = |fork| self.beats_answer(fork, other, &play, 0);
                    assert!(forks.any(beats), "`{other}` is not answered in row {index}");
                }
            }
            play = play.after(name).expect("the tree's moves are legal");
            past.push(name.clone());
        }
        if let Some(other) = row.outcome.strip_prefix("on as at #") {
            tally.note("shared subtrees");
            assert_eq!(self.rows[other.parse::<usize>().unwrap()].outcome, format!("#{other}"));
            assert!(self.wins_from_end(index, &play, 0), "row {index} does not go on as #{other}");
        } else if row.outcome.is_empty() || row.outcome.starts_with('#') {
            assert!(play.turn() == Player::Eve && !play.options().is_empty());
            let below = self.rows.iter().filter(|row| row.parent == Some(index));
            assert_eq!(below.count(), play.options().len(), "row {index}");
            for answer in play.options() {
                let below = self.answering(index, &answer).expect("each answer has a row");
                self.judge_row(below, play.clone(), &past, tally);
            }
        } else if row.outcome != CUT {
            tally.note("leaves");
            judge_leaf(row.outcome, &play, &past);
        }
    }

    /// Whether the input so far can go on into the domain, so that a rejected answer loses.
    fn can_ask(&self, play: &Play) -> bool {
        let Some(distances) = &self.distances else { return true };
        play.others.keys().any(|&state| distances[state].is_some())
    }

    /// Whether Eve has lost, or her run can no longer be accepted where another can.
    fn is_over(&self, play: &Play) -> bool {
        let is_stranded = |distances: &IdVec<_, Option<_>>| {
            play.at().is_none_or(|at| distances[at].is_none()) && self.can_ask(play)
        };
        play.is_lost() || self.distances.as_ref().is_some_and(is_stranded)
    }

    /// Whether the rows below `fork` beat `answer` in a play that need not be their own.
    fn beats_answer(&self, fork: usize, answer: &str, play: &Play, depth: usize) -> bool {
        assert!(depth <= self.rows.len(), "the tree goes round in circles");
        if self.is_over(play) {
            return true;
        }
        let Some(index) = self.answering(fork, answer) else { return false };
        let mut play = play.clone();
        for (_, name) in &self.rows[index].moves {
            if self.is_over(&play) || self.moves_left.get() == 0 {
                return true;
            }
            self.moves_left.set(self.moves_left.get() - 1);
            let Some(next) = play.after(name) else { return false };
            play = next;
        }
        self.wins_from_end(index, &play, depth + 1)
    }

    fn wins_from_end(&self, index: usize, play: &Play, depth: usize) -> bool {
        let outcome = self.rows[index].outcome;
        if self.is_over(play) || outcome == CUT {
            return true;
        }
        let fork = outcome.strip_prefix("on as at #").map_or(index, |other| other.parse().unwrap());
        let beats = |answer: &String| self.beats_answer(fork, answer, play, depth);
        play.turn() == Player::Eve && !play.options().is_empty() && play.options().iter().all(beats)
    }
}

fn judge_leaf(outcome: &str, play: &Play, past: &[String]) {
    assert!(play.is_lost(), "`{outcome}` is no loss");
    let model = &play.problem.model;
    if model.observations().is_none() {
        return judge_shortfall(outcome, play);
    }
    let path = between(outcome, "the path `", "`").map(unfolded_text).unwrap_or_default();
    let (mut real, mut seen) = (Play::start(play.problem), Vec::new());
    for round in path.chunks(2) {
        real = real.along(round);
        seen.extend([round[0].as_str(), model.seen_as(real.at().unwrap())]);
    }
    assert_eq!(seen, past, "the path does not look like the row");
    assert!(real.is_lost(), "{outcome}: that path does not lose");
    judge_shortfall(outcome.rsplit("` is ").next().unwrap(), &real);
}

/// `told` says how `play` fails, with the right numbers.
pub fn judge_shortfall(told: &str, play: &Play) {
    let model = &play.problem.model;
    let Some(value) = play.accepted_value() else {
        let reason = told.strip_prefix("rejected: ").expect("the pair is not accepted");
        match (&model.rules, play.at()) {
            (None, Some(at)) => {
                assert_eq!(reason, format!("`{}` is not final", &model.vertices[at]))
            }
            (None, None) => assert!(reason.contains("has no transition on"), "{reason}"),
            (Some(_), at) => assert_eq!(reason.contains("final"), at.is_some(), "{reason}"),
        }
        return;
    };
    let best = play.best().unwrap_or_default();
    let expected = match &play.problem.goal.objective {
        Objective::Boolean | Objective::Rate { .. } => unreachable!("it accepts every value"),
        Objective::Value { bound, strict } => {
            format!("worth {}, needs {} {bound}", brief(&value), if *strict { ">" } else { ">=" })
        }
        Objective::Best | Objective::Regret { .. } => {
            let regret = brief(&(&best - &value));
            format!("worth {}, the best is {}: regret {regret}", brief(&value), brief(&best))
        }
        Objective::GainRatio { .. } => format!("worth {value}, the best is {best}"),
        Objective::Ratio { .. } => format!("costs {}, the least cost is {}", -value, -best),
    };
    assert_eq!(told, expected);
}
