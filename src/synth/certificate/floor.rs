//! The claims by which Adam wins the engine's threshold game, in which Eve sees everything.

use super::doom::Dooms;
use super::topic::{Draft, Phase, Topic};
use crate::model::{Action, Edge, LabelId, Model, Number, ObservationId, Player, Scope, VertexId};
use crate::solve::knowledge::UNSEEN;
use crate::solve::{Course, Threshold};
use crate::synth::reduce::Engine;
use crate::synth::reduce::single_run::fresh_start;

/// The threshold game of an engine, read as a game on the model.
pub struct Floor<'a> {
    pub model: &'a Model,
    pub engine: &'a Engine,
    /// `None` for a game.
    pub dooms: Option<Dooms<'a>>,
    /// The least by which a play is short of the need when it enters [`Phase::Below`].
    pub least_shortfall: Option<Number>,
}

impl<'a> Floor<'a> {
    pub fn game(&self) -> &'a Threshold {
        self.engine.floor()
    }

    /// The state of Eve's run at `vertex`, and the end of the run that its slack is against.
    pub fn ends(&self, vertex: VertexId) -> (Option<VertexId>, VertexId) {
        if let Some(index) = self.engine.pairs() {
            let (own, rival) = index.pair(vertex);
            return (Some(own), rival);
        }
        let state = if vertex == fresh_start(self.model) { self.model.initial } else { vertex };
        // Her own run shows that the input is in the domain.
        (self.model.has_words().then_some(state), state)
    }

    /// What Adam does in the model when he takes an edge with this label.
    pub fn action(&self, label: LabelId) -> Action {
        match self.model.observations() {
            Some(_) => Action::Show(ObservationId(label.0)),
            None => Action::Say(label),
        }
    }

    /// The topic after each move that Eve has in the model at `vertex`. The game has only her safe
    /// ones, and `after_safe` follows those.
    pub fn answers(
        &mut self,
        vertex: VertexId,
        mut after_safe: impl FnMut(&mut Self, LabelId) -> Option<Topic>,
    ) -> Option<Vec<Topic>> {
        let (own, run) = self.ends(vertex);
        let (arena, from) = (&self.model.arena, own.unwrap_or(run));
        let mut topics = Vec::new();
        for id in arena.edge_ids(from) {
            let edge = arena.edge(id);
            topics.push(match self.dooms {
                Some(dooms) if !dooms.domain.safe[id] => dooms.after_answer(Some(edge.to), from)?,
                Some(_) | None => after_safe(self, edge.label)?,
            });
        }
        Some(topics)
    }

    /// The topic of a play at `vertex` whose slack does not meet the need.
    pub fn enter(&mut self, vertex: VertexId, slack: &Number) -> Option<Topic> {
        if self.game().is_pumped(vertex) {
            return self.topic(vertex, Phase::Pump);
        }
        let shortfall = self.game().least_slack(vertex).finite()? - slack;
        if shortfall <= Number::ZERO {
            return self.topic(vertex, Phase::Pinned);
        }
        if self.least_shortfall.as_ref().is_none_or(|least| shortfall < *least) {
            self.least_shortfall = Some(shortfall);
        }
        self.topic(vertex, Phase::Below)
    }

    /// The bounds of [`Phase::Below`] are left at 0, since they depend on all shortfalls.
    pub fn draft(&mut self, vertex: VertexId, phase: Phase) -> Option<Draft> {
        let arena = self.game().arena();
        let (action, next) = match self.course(vertex, phase)? {
            Course::Stop => (Action::Stop, Vec::new()),
            Course::Take(edge) => (self.action(edge.label), vec![self.after(vertex, phase, edge)?]),
            Course::Wait => {
                let after = |floor: &mut Self, label| {
                    floor.after(vertex, phase, arena.edge(arena.edge_on(vertex, label)?))
                };
                (Action::Wait, self.answers(vertex, after)?)
            }
        };
        let (scope, bound) = match phase {
            Phase::Pump => (Scope::Any, self.potential(vertex)?),
            Phase::Pinned => (Scope::Bounded, self.potential(vertex)?),
            Phase::Below => (Scope::Bounded, Number::ZERO),
            Phase::Rush => (Scope::LowEnough, Number::ZERO),
        };
        let may_loop = phase != Phase::Rush && action != Action::Stop;
        let fallback = may_loop.then_some(Topic::Floor { vertex, phase: Phase::Rush });
        let (own, run) = self.ends(vertex);
        Some(Draft { own, runs: vec![(run, bound)], scope, action, next, fallback })
    }

    /// The slack after `edge` of `from`.
    pub fn slack_after(&self, from: VertexId, slack: &Number, edge: &Edge) -> Number {
        let arena = self.game().arena();
        let gain = &arena.weights()[edge.weight];
        match self.game().discount() {
            Some(discount) if arena.vertex(from).timed => slack / discount + gain,
            Some(_) | None => slack + gain,
        }
    }

    /// Whether the rival has yet to give the output of a round that Eve has finished.
    pub fn is_unseen(&self, vertex: VertexId) -> bool {
        let arena = self.game().arena();
        arena.owner(vertex) == Player::Adam && arena.labels(vertex).next() == Some(UNSEEN)
    }

    fn potential(&self, vertex: VertexId) -> Option<Number> {
        self.game().potential_within(vertex, &Number::ZERO)
    }

    fn course(&self, vertex: VertexId, phase: Phase) -> Option<Course> {
        match phase {
            Phase::Pump | Phase::Below | Phase::Pinned => self.game().squeezing_course(vertex),
            Phase::Rush => self.game().rushing_course(vertex),
        }
    }

    fn after(&mut self, from: VertexId, phase: Phase, edge: Edge) -> Option<Topic> {
        match phase {
            Phase::Pinned => {
                self.enter(edge.to, &self.slack_after(from, &self.potential(from)?, &edge))
            }
            Phase::Below if self.game().is_pumped(edge.to) => self.topic(edge.to, Phase::Pump),
            Phase::Pump | Phase::Below | Phase::Rush => self.topic(edge.to, phase),
        }
    }

    /// In a certificate the rival's output comes with Eve's, so that stage has no topic.
    fn topic(&mut self, vertex: VertexId, phase: Phase) -> Option<Topic> {
        if !self.is_unseen(vertex) {
            return Some(Topic::Floor { vertex, phase });
        }
        let Course::Take(edge) = self.course(vertex, phase)? else { return None };
        self.after(vertex, phase, edge)
    }
}
