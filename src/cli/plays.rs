//! A play in a report: its words, its table, and for one that a controller has lost, why.

use serde::Serialize;

use super::json::{self, Block};
use super::report::Report;
use crate::check::{self, Round};
use crate::format::Fault;
use crate::model::number::with_decimal;
use crate::model::text::quoted;
use crate::model::{Folded, Kind, Model, Problem};
use crate::play::testing::{Judge, Trial};
use crate::play::{Focus, Table, narrate};

/// A pair of words. Both are null where there is no counterexample.
#[derive(Default, Serialize)]
pub struct InputAndOutput {
    input: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    input_folded: Option<Vec<Block>>,
    output: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    output_folded: Option<Vec<Block>>,
}

impl InputAndOutput {
    pub fn of(rounds: &Folded<Round>) -> Self {
        let [input, output] = check::sides(rounds);
        Self {
            input: json::letters(&input),
            input_folded: Some(json::blocks(&input)),
            output: json::letters(&output),
            output_folded: Some(json::blocks(&output)),
        }
    }
}

/// What `check` and `test` say of a lost play, beside its words.
#[derive(Serialize)]
struct Loss<'a> {
    reason: String,
    shortest: bool,
    losing_round: Option<usize>,
    winning_output: Option<&'a str>,
}

/// Only a model of inputs and outputs can be played through their letters.
pub fn require_letters(model: &Model, what: &str) -> Result<(), Fault> {
    match model.kind {
        Kind::Spec(_) | Kind::Contract(_) => Ok(()),
        Kind::Automaton | Kind::Game | Kind::Hidden(_) => {
            Err(Fault::new(format!("{what} needs a contract or a specification")))
        }
    }
}

/// Adds a play to the text, and its two words to the fields.
pub fn add_rounds(report: &mut Report, rounds: &Folded<Round>, problem: &Problem) {
    add_play(report, rounds, problem, Focus::Failure);
}

fn add_play(report: &mut Report, rounds: &Folded<Round>, problem: &Problem, focus: Focus) {
    let model = &problem.model;
    if model.has_words() {
        let [input, output] = check::sides(rounds);
        report.line(format!("input:  {}", check::spelled(&input.refolded())));
        report.line(format!("output: {}", check::spelled(&output.refolded())));
    } else {
        report.line(format!("play: {}", check::spelled(&check::moves(rounds, model))));
    }
    if let Some(table) = Table::of(problem, &check::moves(rounds, model))
        && !rounds.blocks.is_empty()
    {
        report.lines(table.lines(focus));
    }
    report.fields(InputAndOutput::of(rounds));
}

pub fn rounds_of(lost: &Trial, model: &Model) -> Folded<Round> {
    let name = |label: Option<&_>| label.map(|&it| model.labels[it].to_owned());
    let rounds =
        lost.moves.chunks(2).map(|it| Round { adam: name(it.first()), eve: name(it.get(1)) });
    Folded::from_items(&rounds.collect::<Vec<_>>())
}

/// Adds the play, how it fails, and its first losing move. `who` has lost it.
pub fn add_loss(report: &mut Report, lost: &Trial, judge: &Judge, who: &str) {
    let (problem, model) = (&judge.referee.problem, judge.referee.model());
    // No condition tells which variables matter to a program that gave no answer.
    let focus = if lost.mishap.is_some() { Focus::Play } else { Focus::Failure };
    add_play(report, &rounds_of(lost, model), problem, focus);
    let round = lost.rounds();
    let reason = match (
        &lost.mishap,
        judge.referee.ending(&lost.position),
        judge.overdraft(&lost.position).zip(judge.credit.as_ref()),
    ) {
        (Some(mishap), ..) => format!("In round {round}, {mishap}."),
        (None, Some(ending), _) => format!(
            "After round {round} the play is lost: {}.",
            narrate::shortfall(problem, &ending)
        ),
        (None, None, Some((used, credit))) => format!(
            "After round {round} the sum is {} behind `{}`, and the credit is {}. If the {who} needs a larger one, --credit sets it.",
            with_decimal(&used),
            problem.goal.objective,
            with_decimal(credit)
        ),
        (None, None, None) => format!(
            "From here Adam wins whatever the {who} does, but that takes more rounds than were played."
        ),
    };
    report.line(&reason);
    let better = lost.blunder.and_then(|blunder| blunder.better).map(|it| &model.labels[it]);
    match lost.blunder {
        Some(blunder) => {
            let instead = better.map(|it| format!("; {} would have kept the win", quoted(it)));
            let made = quoted(&model.labels[lost.moves[2 * blunder.round - 1]]);
            report.line(format!(
                "The first losing move is {made} in round {}{}.",
                blunder.round,
                instead.unwrap_or_default()
            ));
        }
        None if lost.mishap.is_none() && judge.credit.is_some() => {
            report.line("No move is to blame: with this credit, Adam beats every controller.")
        }
        None if lost.mishap.is_none() => report
            .line("No move is to blame: Adam beats every controller. `wsynt explain` says how."),
        None => {}
    }
    let losing_round = lost.blunder.map(|blunder| blunder.round);
    report.fields(Loss { reason, shortest: false, losing_round, winning_output: better });
}
