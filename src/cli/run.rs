//! `wsynt run`.

use std::collections::BTreeSet;
use std::mem::ManuallyDrop;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::Serialize;

use super::args::{Run, Side};
use super::ignored::note_ignored_input;
use super::job::Job;
use super::json::{Text, Verdict};
use super::report::{Failure, Report, tell};
use super::states::Variables;
use crate::explain::failing_path;
use crate::format::{Fault, Trace, normalised, scalar};
use crate::model::number::with_decimal;
use crate::model::text::{counted, printable};
use crate::model::{Extended, Number, Player, Unreduced, VertexId};
use crate::play::{
    Focus, MoveError, NodeId, RateGauge, ReplayError, Scale, Session, Table, lost_rate, narrate,
    summary,
};
use crate::synth::{Solution, ignored_input};

#[derive(Serialize)]
struct Played<'a> {
    verdict: Verdict,
    input: Vec<String>,
    output: Vec<String>,
    status: PlayStatus,
    message: String,
    rounds: Vec<RoundReport<'a>>,
}

#[derive(Serialize)]
#[serde(rename_all = "kebab-case")]
enum PlayStatus {
    Playing,
    AdamWins,
    EveWins,
}

#[derive(Serialize)]
struct RoundReport<'a> {
    input: Option<String>,
    output: Option<String>,
    state: Option<&'a str>,
    #[serde(flatten)]
    picture: Option<Picture<'a>>,
    value: Option<Text<Number>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    value_per_round: Option<Text<Number>>,
    #[serde(flatten)]
    slack: Slack,
    needed: Option<Text<Extended>>,
    needed_strictly: bool,
    critical: bool,
    /// Null in a game and in a contract.
    in_domain: Option<bool>,
    best: Option<Text<Number>>,
    regret: Option<Text<Number>>,
    #[serde(flatten)]
    rate: Option<RateReport>,
}

/// What a round adds for rules. Each is null once Eve's run is dead.
#[derive(Serialize)]
struct Picture<'a> {
    variables: Option<Variables<'a>>,
    /// Left out if the file has no scene.
    #[serde(skip_serializing_if = "Option::is_none")]
    scene: Option<Option<Vec<String>>>,
}

/// What a round adds under `rate`.
#[derive(Serialize)]
struct RateReport {
    average: Option<Text<Number>>,
    credit_used: Text<Number>,
    credit_needed: Option<Text<Extended>>,
    least_credit: Option<Text<Extended>>,
}

impl From<RateGauge> for RateReport {
    fn from(RateGauge { average, used, needed, least, .. }: RateGauge) -> Self {
        Self {
            average: average.map(Text),
            credit_used: Text(used),
            credit_needed: needed.map(Text),
            least_credit: least.map(Text),
        }
    }
}

/// One field, named after the scale.
#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Slack {
    Energy(Option<Text<Number>>),
    RelativeGap(Option<Text<Number>>),
}

/// Plays the user's moves against the machine, after a trace if one is given.
pub fn run(job: &mut Job, args: &Run) -> Result<Report, Failure> {
    let trace = match &args.trace {
        Some(path) => Some(Trace::read(&job.read(path)?, &job.budget)?),
        None => None,
    };
    if args.against.is_some() && matches!(args.side, Side::Eve) {
        return Err(Fault::new("the strategy of --against plays Eve")
            .help("write `--as adam`")
            .into());
    }
    let tested = args.against.as_deref().map(|path| job.read_strategy(path)).transpose()?;
    job.check_output_paths(&args.save)?;
    let mut solution = Solution::of(&job.problem, &job.budget)?;
    let winner = solution.winner(&job.budget)?;
    job.report_if_stopped(winner);
    // The process is about to end, which is quicker than freeing a long play.
    let mut session = ManuallyDrop::new(Session::new(solution));
    session.autoplayer.tested = tested.map(Arc::new);
    job.budget.report("playing");
    if let Some(trace) = trace
        && let Some(error) = session.replay(&trace.moves, &job.budget)?
    {
        if let ReplayError::NotAllowed { .. } = error {
            return Err(Fault::new(error).into());
        }
        tell("warning", error);
    }
    let (side, moves) = (args.side.into(), normalised(args.moves.clone()));
    let played = match args.random {
        Some(count) => session.play_at_random(side, count, args.seed.unwrap_or(0), &job.budget),
        None => session.play_as(side, &scalar::comma_list(&moves), &job.budget),
    };
    match played {
        Ok(()) | Err(MoveError::Ended) => {}
        Err(MoveError::Stopped(stop)) => return Err(stop.into()),
        Err(full @ MoveError::Full) => tell("warning", full),
        Err(illegal @ (MoveError::Illegal { .. } | MoveError::NotAllowed(_))) => {
            return Err(Fault::new(illegal).into());
        }
    }
    if side == Player::Eve {
        follow_failing_path(&mut session, job)?;
    }
    let mut report = report(&session, side, winner, job)?;
    if args.random.is_some() {
        add_summary(&mut report, &session);
    }
    if let Some(path) = &args.save {
        job.write(path, &Trace::new(session.line().moves(), &job.problem.goal).to_toml())?;
    }
    if winner == Player::Eve {
        let found = ignored_input(session.autoplayer.solution(), &job.budget.leaving(2));
        note_ignored_input(&mut report, &job.problem.model, &found);
    }
    Ok(report)
}

/// In a hidden game Adam wins on any path that looks the same to Eve, so the one that fails is told.
fn follow_failing_path(session: &mut Session, job: &Job) -> Result<(), Failure> {
    let is_hidden = job.problem.model.observations().is_some();
    if is_hidden
        && session.history.winner() == Some(Player::Adam)
        && let Some(path) = failing_path(&session.history.referee, &session.line().moves())
    {
        session.history.seek(0);
        session.replay(&path, &job.budget)?;
    }
    Ok(())
}

fn report(session: &Session, side: Player, winner: Player, job: &Job) -> Result<Report, Failure> {
    job.budget.report("writing the rounds down");
    let history = &session.history;
    let mut report = Report::plain("");
    let (mut rounds, mut table) = (Vec::new(), Table::new(&job.problem));
    for round in history.line()[1..=history.cursor()].chunks(history.moves_per_round()) {
        job.budget.check_memory(report.text.len())?;
        let picture = picture(job, history.node(round[round.len() - 1]).position.at())?;
        if job.wants_json {
            rounds.push(round_json(session, round, picture));
            continue;
        }
        let gauges = session.gauges(round[round.len() - 1]).summary(&history.referee);
        let moves = round.iter().filter_map(|&id| history.move_to(id));
        match &mut table {
            Some(table) => table.round(&moves.map(|(_, name)| name).collect::<Vec<_>>(), gauges),
            None => {
                let moves = moves.map(|(mover, name)| format!("{mover} {}", printable(&name)));
                report.line(format!("{}: {gauges}", moves.collect::<Vec<_>>().join(", ")));
            }
        }
    }
    if let Some(table) = table.filter(|_| !job.wants_json) {
        report.lines(table.lines(Focus::Play));
    }
    let message = narrate::ending(history, Some(side)).unwrap_or_else(|| going_on(session));
    report.line(&message);
    let status = match history.winner() {
        None => PlayStatus::Playing,
        Some(Player::Adam) => PlayStatus::AdamWins,
        Some(Player::Eve) => PlayStatus::EveWins,
    };
    let (input, output) = (history.word(Player::Adam), history.word(Player::Eve));
    report.fields(Played {
        verdict: Verdict::won_by(winner),
        input,
        output,
        status,
        message,
        rounds,
    });
    Ok(report)
}

/// Fails at a mistake in the scene. One that is too large to draw is null.
fn picture(job: &Job, at: Option<VertexId>) -> Result<Option<Picture<'_>>, Failure> {
    let Some(rules) = &job.problem.model.rules else { return Ok(None) };
    let lines = match at.and_then(|at| rules.scene(at)) {
        Some(Ok(scene)) => Some(scene.lines()),
        Some(Err(fault)) if !fault.is_over_limit => return Err(fault.within(&job.source).into()),
        Some(Err(_)) | None => None,
    };
    let variables = at.map(|at| super::states::variables(rules, at));
    Ok(Some(Picture { variables, scene: rules.file().scene.as_ref().map(|_| lines) }))
}

#[derive(Serialize)]
struct Summary {
    mean_weight: Option<Text<Number>>,
    ranges: IndexMap<String, String>,
    closest_calls: Vec<String>,
}

/// What a long play comes to.
fn add_summary(report: &mut Report, session: &Session) {
    let (line, model) = (session.line(), session.history.referee.model());
    let steps = (0..)
        .zip(line.labels())
        .filter_map(|(depth, &label)| line.referee.step(line.position_at(depth), label));
    let sum = steps.fold(Number::ZERO, |sum, step| sum + model.arena.weight(step.edge));
    let rounds = line.labels().len() / session.history.moves_per_round();
    let mean = (rounds > 0).then(|| sum / Number::from(rounds));
    let states: BTreeSet<_> = (0..=line.labels().len())
        .filter_map(|it| line.position_at(it).at())
        .filter(|&at| !model.implicit[at])
        .collect();
    let (ranges, closest_calls) = (
        summary::ranges(model, &Vec::from_iter(states.clone())),
        summary::closest_calls(model, states.iter().copied()),
    );
    report.line(format!("\nSummary of {}", counted(rounds, "round")));
    report.lines(
        mean.iter().map(|mean| format!("  The mean weight of a round is {}.", with_decimal(mean))),
    );
    report.lines(
        ranges.iter().map(|(name, range)| printable(&format!("  {name}: {range}")).into_owned()),
    );
    report.lines(closest_calls.iter().map(|call| format!("  {call}")));
    report.fields(Summary {
        mean_weight: mean.map(Text),
        ranges: ranges.into_iter().collect(),
        closest_calls,
    });
}

/// The message for a play that has not ended.
fn going_on(session: &Session) -> String {
    let history = &session.history;
    if session.autoplayer.tested.is_some() && history.position().turn == Player::Eve {
        return "The strategy has no answer here.".to_owned();
    }
    let text = format!("The play goes on, and it is {}'s turn.", history.position().turn);
    match session.gauges(history.current()).rate.filter(RateGauge::is_lost) {
        Some(rate) => format!("{text} {}", lost_rate(history, &rate)),
        None => text,
    }
}

/// `round` holds the nodes that its moves lead to.
fn round_json<'a>(
    session: &'a Session,
    round: &[NodeId],
    picture: Option<Picture<'a>>,
) -> RoundReport<'a> {
    let said = |player| {
        let mut moves = round.iter().filter_map(|&id| session.history.move_to(id));
        moves.find(|&(mover, _)| mover == player).map(|(_, name)| name)
    };
    let id = round[round.len() - 1];
    let referee = &session.history.referee;
    let (gauges, scale) = (session.gauges(id), Scale::of(referee));
    let reading = gauges.slack.as_ref().map(|slack| Text(scale.reading(slack).reduced()));
    let least = gauges.need.as_ref().map(|need| need.slack.clone());
    let (slack, needed) = match scale {
        Scale::Energy => (Slack::Energy(reading), least),
        Scale::RelativeGap => (Slack::RelativeGap(reading), least.map(|least| -least)),
    };
    let exact = |number: Option<Unreduced>| number.map(|number| Text(number.reduced()));
    RoundReport {
        input: said(Player::Adam),
        output: said(Player::Eve),
        state: session.history.node(id).position.at().map(|at| &referee.model().vertices[at]),
        picture,
        regret: exact(gauges.regret()),
        value: exact(gauges.value),
        value_per_round: exact(gauges.value_per_round),
        slack,
        needed: needed.map(Text),
        needed_strictly: gauges.need.is_some_and(|need| need.strict),
        critical: gauges.is_critical,
        in_domain: gauges.is_in_domain,
        best: exact(gauges.best),
        rate: gauges.rate.map(RateReport::from),
    }
}
