//! Which rule of a policy gave each output of a play.

use super::round::Round;
use crate::model::{Folded, Model, Player, RuleId, Transducer};

/// The rule behind each of Eve's moves, up to the first that no rule gave. `None` unless
/// `strategy` is a policy and the play has at most `limit` rounds.
pub fn rules_fired(
    model: &Model,
    strategy: &Transducer,
    rounds: &Folded<Round>,
    limit: usize,
) -> Option<Vec<RuleId>> {
    let policy = strategy.policy.as_ref()?;
    let letters = strategy.letters.lookup();
    let (mut state, mut fired) = (strategy.initial, Vec::new());
    for seen in seen_by_eve(model, &rounds.unfolded(limit)?) {
        let Some(&input) = letters.get(seen) else { break };
        let (Some(rule), Some(step)) = (policy.rule_at(state, input), strategy.step(state, input))
        else {
            break;
        };
        fired.push(rule);
        state = step.to;
    }
    Some(fired)
}

/// What Eve sees at each of her turns: the input, or her observation of a game's vertex.
fn seen_by_eve<'a>(model: &'a Model, rounds: &[&'a Round]) -> Vec<&'a str> {
    if model.has_words() {
        return rounds.iter().filter_map(|round| round.adam.as_deref()).collect();
    }
    let (mut vertex, mut seen) = (model.initial, Vec::new());
    for name in rounds.iter().flat_map(|round| round.moves(model)) {
        if model.arena.owner(vertex) == Player::Eve {
            seen.push(model.seen_as(vertex));
        }
        let mut edges = model.arena.edge_ids(vertex);
        let Some(edge) = edges.find(|&edge| model.edge_name(vertex, edge) == **name) else { break };
        vertex = model.arena.edge(edge).to;
    }
    seen
}
