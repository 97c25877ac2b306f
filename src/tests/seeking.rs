//! The search for a play to a condition, against trying every short play with a real session.

use std::sync::Arc;

use super::synthesis::strategy;
use super::tally::Tally;
use super::{generate, load, options, solution, try_load, unhurried};
use crate::format::{Options, condition_of_start, gallery, states_where};
use crate::model::{
    Budget, IdVec, LabelId, Objective, Player, Problem, Stop, Transducer, VertexId,
};
use crate::play::seek::{Opponent, SeekResult, seek};
use crate::play::{Autoplayer, EvePlayer, History, Session, fallback_for};
use crate::synth::optimize;

const MOVES: usize = 6;
/// Enough for every search that ends at all on these models.
const SEARCH_BYTES: usize = 150_000;
const THERMOSTAT: &str = include_str!("../../tests/models/thermostat.toml");

fn autoplayer(problem: &Problem, tested: Option<Arc<Transducer>>) -> Autoplayer {
    let budget = Budget::default();
    let mut autoplayer = Autoplayer::new(solution(problem));
    let is_lost = autoplayer.solution_mut().winner(&budget).unwrap() == Player::Adam;
    let mut fallback = None;
    if is_lost
        && !problem.goal.objective.has_rivals()
        && problem.model.observations().is_none()
        && let Some(quantity) = problem.goal.objective.quantity()
    {
        fallback = fallback_for(problem, &optimize(problem, quantity, &budget), &budget);
    }
    autoplayer.set_fallback(fallback);
    autoplayer.tested = tested;
    autoplayer
}

fn sought(
    autoplayer: &mut Autoplayer,
    user: Option<Player>,
    targets: &IdVec<VertexId, bool>,
    budget: &Budget,
) -> SeekResult {
    let referee = autoplayer.solution().referee.clone();
    let opponent = user.map(|user| Opponent { side: user.opponent(), autoplayer });
    seek(&referee, targets, opponent, budget)
}

/// The moves that may come next: all of the user's, or the driver's one.
fn next_moves(
    history: &History,
    autoplayer: &mut Autoplayer,
    user: Option<Player>,
) -> Vec<LabelId> {
    let position = history.position();
    if history.has_ended() {
        return Vec::new();
    }
    if user.is_none_or(|user| user == position.turn) {
        return history.referee.moves(position);
    }
    let line = history.line_to(history.cursor());
    // Within a few moves of a fresh start the machine never pauses its search for a quick win.
    let choice = autoplayer.with_backoff(&mut Default::default(), |autoplayer| {
        autoplayer.choose(&line, EvePlayer::StrategyOrMachine, &unhurried()).unwrap()
    });
    Vec::from_iter(choice.map(|choice| choice.label))
}

/// Notes the fewest moves to each vertex, among all plays of up to [`MOVES`] moves.
fn try_all(
    history: &mut History,
    autoplayer: &mut Autoplayer,
    user: Option<Player>,
    fewest: &mut IdVec<VertexId, Option<usize>>,
) {
    let (Some(at), depth) = (history.position().at(), history.cursor()) else { return };
    fewest[at] = Some(fewest[at].map_or(depth, |known| known.min(depth)));
    if depth < MOVES {
        for label in next_moves(history, autoplayer, user) {
            history.seek(depth);
            history.play(label, None);
            try_all(history, autoplayer, user, fewest);
        }
    }
}

fn compare(autoplayer: &mut Autoplayer, user: Option<Player>, context: &str, tally: &mut Tally) {
    let referee = autoplayer.solution().referee.clone();
    let mut fewest = IdVec::filled(None, referee.arena().vertex_count());
    try_all(&mut History::new(referee.clone()), autoplayer, user, &mut fewest);
    for target in referee.model().named_vertices() {
        let targets = referee.arena().vertices().map(|vertex| vertex == target).collect();
        let result = sought(autoplayer, user, &targets, &unhurried().with_memory(SEARCH_BYTES));
        let context = format!("{result:?} for {target:?} as {user:?}, {context}");
        match result {
            SeekResult::Found(moves, length) => {
                tally.note(format!("found as {user:?}"));
                assert_eq!(fewest[target], (length <= MOVES).then_some(length), "{context}");
                let mut history = History::new(referee.clone());
                for name in moves.items() {
                    let label = referee.find_move(history.position(), name).unwrap();
                    assert!(next_moves(&history, autoplayer, user).contains(&label), "{context}");
                    history.play(label, None);
                }
                assert_eq!(history.position().at(), Some(target), "{context}");
            }
            SeekResult::NotInModel => assert_eq!(fewest[target], None, "{context}"),
            SeekResult::NotInPlay => {
                tally.note(format!("none as {user:?}"));
                assert_eq!(fewest[target], None, "{context}");
            }
            SeekResult::GaveUp { least_moves, .. } => {
                tally.skip("gave up");
                assert!(fewest[target].is_none_or(|moves| moves >= least_moves), "{context}");
            }
        }
        tally.note("sought");
    }
}

#[test]
fn plays_are_as_short_as_the_shortest_of_all() {
    let mut tally = Tally::default();
    for (problem, context) in (0..90).map(generate::problem) {
        for user in [Some(Player::Adam), Some(Player::Eve), None] {
            compare(&mut autoplayer(&problem, None), user, &context, &mut tally);
        }
        // A strategy that ignores the weights may lose, which ends its plays early.
        let careless = problem.with_objective(Objective::Boolean);
        if problem.model.has_words()
            && let Some(strategy) = strategy(&careless)
        {
            tally.note("strategy");
            let mut autoplayer = autoplayer(&problem, Some(Arc::new(strategy)));
            compare(&mut autoplayer, Some(Player::Adam), &context, &mut tally);
        }
    }
    for user in ["Some(Adam)", "Some(Eve)", "None"] {
        tally.assert_at_least(20, &[&format!("found as {user}"), &format!("none as {user}")]);
    }
    tally.assert_at_least(20, &["strategy"]);
    tally.assert_under("skipped", 10, "sought");
}

#[test]
fn none_is_proved_although_the_energy_grows_without_end() {
    let problem = load(THERMOSTAT, &options("avg", "", "value >= -5/4"));
    let (mut machine, budget) = (autoplayer(&problem, None), Budget::default());
    let mut go_to = |condition, budget: &Budget| {
        let targets = states_where(condition, &problem.model, &Budget::default()).unwrap();
        sought(&mut machine, Some(Player::Adam), &targets, budget)
    };
    assert_eq!(go_to("temp = 16", &budget), SeekResult::NotInPlay);
    let stopped = go_to("temp = 16", &budget.with_memory(0));
    assert_eq!(stopped, SeekResult::GaveUp { stop: Stop::Memory, least_moves: 4 });
    let SeekResult::Found(moves, _) = go_to("temp = 19 & soc = 0", &budget) else { panic!() };
    let inputs: Vec<_> = moves.items().step_by(2).map(String::as_str).collect();
    let mut session = Session::new(solution(&problem));
    session.play_as(Player::Adam, &inputs, &budget).unwrap();
    let end = &problem.model.vertices[session.line().end().at().unwrap()];
    assert!(end.starts_with("temp=19 soc=0"), "{end}");
}

#[test]
fn a_faulty_condition_is_shown_at_its_token() {
    let problem = load(THERMOSTAT, &Options::default());
    let error = states_where("temp = 19 & sco = 0", &problem.model, &Budget::default());
    let error = error.unwrap_err().to_string();
    assert!(error.contains("1 | temp = 19 & sco = 0\n  |             ^^^"), "{error}");
    assert!(error.contains("did you mean `soc`?"), "{error}");
}

#[test]
fn the_suggested_condition_holds_at_the_start_of_every_example() {
    for source in gallery::examples() {
        let model = try_load(&source, &Options::default()).unwrap().model;
        let condition = condition_of_start(&model);
        let states = states_where(&condition, &model, &Budget::default());
        assert!(states.unwrap_or_else(|error| panic!("{error}"))[model.initial], "{condition}");
    }
}
