//! `wsynt run`.

use serde::Serialize;

use super::args::Run;
use super::job::Job;
use super::json::{Text, Verdict};
use super::report::{Failure, Report, tell};
use crate::format::{Fault, Trace, normalised, scalar};
use crate::model::text::printable;
use crate::model::{Budget, Extended, Number, Player};
use crate::play::{MoveError, NodeId, Scale, Session, narrate};
use crate::synth::Solution;

#[derive(Serialize)]
struct Played<'a> {
    verdict: Verdict,
    input: Vec<String>,
    output: Vec<String>,
    status: Standing,
    message: String,
    rounds: Vec<RoundReport<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
enum Standing {
    Playing,
    AdamWins,
    EveWins,
}

#[derive(Serialize)]
struct RoundReport<'a> {
    input: Option<String>,
    output: Option<String>,
    state: Option<&'a str>,
    value: Option<Text<Number>>,
    #[serde(flatten)]
    slack: Slack,
    needed: Option<Text<Extended>>,
    needed_strictly: bool,
    critical: bool,
    /// Null in a game.
    in_domain: Option<bool>,
    best: Option<Text<Number>>,
    regret: Option<Text<Number>>,
}

/// One field, named after the scale.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Slack {
    Energy(Option<Text<Number>>),
    RelativeGap(Option<Text<Number>>),
}

pub fn run(job: &mut Job, args: &Run) -> Result<Report, Failure> {
    let trace = args
        .trace
        .as_ref()
        .map(|path| job.read(path))
        .transpose()?
        .map(|source| Trace::read(&source))
        .transpose()?;
    job.plan_outputs(&args.save)?;
    let mut session = Session::new(Solution::of(&job.problem, &job.budget)?);
    let winner = session.machine.solution.winner(&job.budget)?;
    trace
        .and_then(|trace| session.replay(&trace.moves))
        .into_iter()
        .for_each(|misfit| tell("warning", misfit));
    let moves = normalised(args.moves.clone());
    match play(&mut session, args.side.into(), &scalar::comma_list(&moves), &job.budget) {
        Ok(()) | Err(MoveError::Ended) => {}
        Err(MoveError::Stopped(stop)) => return Err(stop.into()),
        Err(full @ MoveError::Full) => tell("warning", full),
        Err(illegal) => return Err(Fault::new(illegal).into()),
    }
    if let Some(path) = &args.save {
        job.write(path, &Trace::new(session.history.moves(), &job.problem.goal).to_toml())?;
    }
    Ok(report(&session, args.side.into(), winner, job.wants_json))
}

fn play(
    session: &mut Session,
    side: Player,
    moves: &[&str],
    budget: &Budget,
) -> Result<(), MoveError> {
    let vertices = session.history.referee.model().arena.vertex_count();
    for name in moves.iter().map(Some).chain([None]) {
        let mut in_a_row = 0;
        while session.history.position().turn != side {
            budget.check()?;
            in_a_row += 1;
            // In a game the machine may keep the turn for ever. Only a winning Adam is going somewhere.
            if in_a_row > vertices
                && session
                    .machine
                    .solution
                    .judge(session.history.position(), budget)?
                    .threat
                    .is_none()
            {
                return Ok(());
            }
            session.play_machine(budget)?;
        }
        name.map(|name| session.play(name)).transpose()?;
    }
    Ok(())
}

fn report(session: &Session, side: Player, winner: Player, wants_json: bool) -> Report {
    let history = &session.history;
    let (referee, position) = (&history.referee, history.position());
    let scale = Scale::of(referee);
    let mut report = Report::plain("");
    let mut rounds = Vec::new();
    for round in history.line()[1..=history.cursor()].chunks(history.moves_per_round()) {
        let said = |player| {
            round
                .iter()
                .filter_map(|&id| history.move_to(id))
                .find(|&(mover, _)| mover == player)
                .map(|(_, name)| name)
        };
        let last = round[round.len() - 1];
        if wants_json {
            rounds.push(round_json(session, last, said(Player::Adam), said(Player::Eve)));
        } else {
            let moves = round
                .iter()
                .filter_map(|&id| history.move_to(id))
                .map(|(mover, name)| format!("{mover} {}", printable(&name)));
            report.line(format!(
                "{}: {}",
                moves.collect::<Vec<_>>().join(", "),
                session.gauges(last).summary(scale)
            ));
        }
    }
    let ending = referee.ending(position);
    let sentence = match &ending {
        Some(ending) => narrate::ending(referee, position, ending, Some(side)),
        None => format!("The play goes on, and it is {}'s turn.", position.turn),
    };
    report.line(&sentence);
    let status = match ending.map(|ending| ending.winner()) {
        None => Standing::Playing,
        Some(Player::Adam) => Standing::AdamWins,
        Some(Player::Eve) => Standing::EveWins,
    };
    report.fields(Played {
        verdict: Verdict::won_by(winner),
        input: history.word(Player::Adam),
        output: history.word(Player::Eve),
        status,
        message: sentence,
        rounds,
    });
    report
}

fn round_json(
    session: &Session,
    id: NodeId,
    input: Option<String>,
    output: Option<String>,
) -> RoundReport<'_> {
    let referee = &session.history.referee;
    let (gauges, scale) = (session.gauges(id), Scale::of(referee));
    let reading = gauges.slack.as_ref().map(|slack| Text(scale.reading(slack)));
    let least = gauges.need.as_ref().map(|need| need.slack.clone());
    let (slack, needed) = match scale {
        Scale::Energy => (Slack::Energy(reading), least),
        Scale::RelativeGap => (Slack::RelativeGap(reading), least.map(|least| -least)),
    };
    RoundReport {
        input,
        output,
        state: session.history.node(id).position.at().map(|at| &referee.model().vertices[at]),
        regret: gauges.regret().map(Text),
        value: gauges.value.map(Text),
        slack,
        needed: needed.map(Text),
        needed_strictly: gauges.need.is_some_and(|need| need.strict),
        critical: gauges.is_critical,
        in_domain: referee.model().has_words().then_some(gauges.is_critical),
        best: gauges.best.map(Text),
    }
}
