//! Works out whose turn it is at each state of a specification that lists single letters.
//!
//! Turns alternate from the initial state, which is Adam's. States that no transition connects
//! with it, in either direction, go by what their letters suggest.

use super::Fault;
use super::draft::{Draft, DraftEdge};
use crate::model::{IdVec, LabelId, Player, Predecessors, VertexId};

/// Whose alphabets a letter is in.
#[derive(Clone, Copy, Default)]
pub struct Alphabets {
    pub is_input: bool,
    pub is_output: bool,
}

/// Sets the owner of every state of `draft`, or finds a transition that breaks the turns.
pub fn assign_owners(
    draft: &mut Draft,
    initial: VertexId,
    alphabets: &IdVec<LabelId, Alphabets>,
) -> Result<(), Fault> {
    let mut search = TurnSearch::new(draft, alphabets);
    search.spread_from(initial, Player::Adam)?;
    for edge in &draft.edges {
        if let Some(owner) = search.suggested_owner(edge) {
            search.spread_from(edge.from, owner)?;
        }
    }
    let finals = draft.slots.ids().filter(|&state| draft.slots[state].critical);
    for state in finals.chain(draft.slots.ids()) {
        search.spread_from(state, Player::Adam)?;
    }
    for (state, owner) in search.found {
        draft.slots[state].owner = owner;
    }
    Ok(())
}

struct TurnSearch<'a> {
    draft: &'a Draft,
    alphabets: &'a IdVec<LabelId, Alphabets>,
    /// For each state, the positions in the draft of the edges that leave it.
    leaving: Predecessors,
    entering: Predecessors,
    owners: IdVec<VertexId, Option<Player>>,
    /// The states whose owner is known, in the order in which it became known.
    found: Vec<(VertexId, Player)>,
}

impl<'a> TurnSearch<'a> {
    fn new(draft: &'a Draft, alphabets: &'a IdVec<LabelId, Alphabets>) -> Self {
        let states = draft.slots.len();
        let by_source = (0..).zip(draft.edges.iter().map(|edge| edge.from.0));
        let by_target = (0..).zip(draft.edges.iter().map(|edge| edge.edge.to.0));
        Self {
            draft,
            alphabets,
            leaving: Predecessors::new(states, by_source),
            entering: Predecessors::new(states, by_target),
            owners: IdVec::filled(None, states),
            found: Vec::new(),
        }
    }

    /// The only player who could take `edge`, if its letter tells.
    fn suggested_owner(&self, edge: &DraftEdge) -> Option<Player> {
        let Alphabets { is_input, is_output } = self.alphabets[edge.edge.label];
        if self.draft.slots[edge.from].implicit || !is_input {
            Some(Player::Eve)
        } else if is_output {
            None
        } else {
            Some(Player::Adam)
        }
    }

    /// Gives `state` to `owner`, unless it has one.
    fn give(&mut self, state: VertexId, owner: Player) {
        if self.owners[state].is_none() {
            self.owners[state] = Some(owner);
            self.found.push((state, owner));
        }
    }

    /// Gives `seed` to `owner` unless it has one, and then all states that are connected with it.
    fn spread_from(&mut self, seed: VertexId, owner: Player) -> Result<(), Fault> {
        let edges = &self.draft.edges;
        let mut next_forward = self.found.len();
        let mut next_backward = self.found.len();
        self.give(seed, owner);
        loop {
            // Forward edges go first, so that a clash is blamed on the transition that reaches it.
            if let Some(&(state, owner)) = self.found.get(next_forward) {
                next_forward += 1;
                for nth in 0..self.leaving.of(state.0).len() {
                    let edge = &edges[self.leaving.of(state.0)[nth] as usize];
                    self.check_turn(edge, owner)?;
                    self.give(edge.edge.to, owner.opponent());
                }
            } else if let Some(&(state, owner)) = self.found.get(next_backward) {
                next_backward += 1;
                for nth in 0..self.entering.of(state.0).len() {
                    let edge = &edges[self.entering.of(state.0)[nth] as usize];
                    self.give(edge.from, owner.opponent());
                }
            } else {
                return Ok(());
            }
        }
    }

    /// Fails unless `owner` can take `edge`, and it leads to a state of the other player.
    fn check_turn(&self, edge: &DraftEdge, owner: Player) -> Result<(), Fault> {
        let draft = self.draft;
        let (label, to) = (edge.edge.label, edge.edge.to);
        let starts_round = draft.slots[to].implicit;
        let (can_take, others_letter) = match owner {
            Player::Adam => (self.alphabets[label].is_input, "output"),
            Player::Eve => (self.alphabets[label].is_output && !starts_round, "input"),
        };
        let message = if !can_take {
            format!(
                "{} would be both players': it is {owner}'s turn there, but this gives it the \
                 {others_letter} {}",
                draft.vertex_name(edge.from),
                draft.label_name(label)
            )
        } else if self.owners[to] == Some(owner) {
            format!(
                "{} would be both players': it is {owner}'s, but after this transition it is {}'s \
                 turn",
                draft.vertex_name(to),
                owner.opponent()
            )
        } else {
            return Ok(());
        };
        Err(Fault::new(message).at(edge.span()).help(
            "inputs and outputs alternate from the initial state; add a state between, or write \
             a whole round as { from, input, output, to }",
        ))
    }
}
