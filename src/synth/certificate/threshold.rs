//! The claims by which Adam wins the engine's threshold game, in which Eve sees everything.

use super::rejection::RejectionClaims;
use super::topic::{Draft, Phase, Spot, Topic};
use super::work::Lists;
use crate::model::{Edge, LabelId, Number, ObservationId, Player, ProofStep, Scope, VertexId};
use crate::referee::Referee;
use crate::solve::knowledge::UNSEEN;
use crate::solve::{Course, Threshold};
use crate::synth::engine::Engine;

/// The threshold game of an engine, read as a game on the model.
pub struct GameClaims<'a> {
    pub referee: &'a Referee,
    pub engine: &'a dyn Engine,
    /// `None` for a game.
    rejections: Option<RejectionClaims<'a>>,
    /// `None` except in the game on work functions.
    pub lists: Option<Lists<'a>>,
    /// The least by which a play is short of the need when it enters [`Phase::Below`].
    pub least_shortfall: Option<Number>,
}

impl<'a> GameClaims<'a> {
    pub fn new(
        referee: &'a Referee,
        engine: &'a dyn Engine,
        rejections: Option<RejectionClaims<'a>>,
    ) -> Self {
        let lists = engine.work_functions().map(|work| Lists::new(work.stepper(referee)));
        Self { referee, engine, rejections, lists, least_shortfall: None }
    }

    pub fn game(&self) -> &'a Threshold {
        self.engine.game()
    }

    fn state(&self, vertex: VertexId) -> VertexId {
        self.engine.state(self.referee.model(), vertex)
    }

    /// The state of Eve's run at `vertex`. A game has none.
    pub fn own(&self, vertex: VertexId) -> Option<VertexId> {
        self.referee.model().has_words().then_some(self.state(vertex))
    }

    /// The end of the one run that `vertex` stands for. Without rivals that is Eve's own, which
    /// shows that the input is in the domain.
    pub fn run(&self, vertex: VertexId) -> VertexId {
        match self.engine.pairs() {
            Some(index) => index.pair(vertex).1,
            None => self.state(vertex),
        }
    }

    /// What Adam does in the model when he takes an edge with this label.
    pub fn action(&self, label: LabelId) -> ProofStep {
        match self.referee.model().observations() {
            Some(_) => ProofStep::AdamShows(ObservationId(label.0)),
            None => ProofStep::AdamPlays(label),
        }
    }

    /// The topic after each move that Eve has in the model at `vertex`. The game has only her safe
    /// ones, and `after_safe` follows those.
    pub fn answers(
        &mut self,
        vertex: VertexId,
        mut after_safe: impl FnMut(&mut Self, LabelId) -> Option<Topic>,
    ) -> Option<Vec<Topic>> {
        let (arena, from) = (self.referee.arena(), self.state(vertex));
        let is_contract = self.referee.model().kind.is_contract();
        let mut topics = Vec::new();
        for id in arena.edge_ids(from) {
            let edge = arena.edge(id);
            topics.push(match self.rejections {
                Some(rejections) if !rejections.domain.safe[id] && is_contract => {
                    Topic::Doom(edge.to)
                }
                Some(rejections) if !rejections.domain.safe[id] => {
                    rejections.after_answer(Some(edge.to), from)?
                }
                Some(_) | None => after_safe(self, edge.label)?,
            });
        }
        Some(topics)
    }

    /// The topic of a play at `spot` whose slack does not meet the need.
    pub fn enter(&mut self, spot: Spot, slack: &Number) -> Option<Topic> {
        if self.game().is_pumped(spot.vertex) {
            return self.topic(spot, Phase::Pump);
        }
        let shortfall = self.game().least_slack(spot.vertex).finite()? - slack;
        if shortfall <= Number::ZERO {
            return self.topic(spot, Phase::Pinned);
        }
        if self.least_shortfall.as_ref().is_none_or(|least| shortfall < *least) {
            self.least_shortfall = Some(shortfall);
        }
        self.topic(spot, Phase::Below)
    }

    /// The bounds of [`Phase::Below`] are left counting from 0, since they depend on all shortfalls.
    pub fn draft(&mut self, spot: Spot, phase: Phase) -> Option<Draft> {
        let (action, next) = self.moves(spot, phase)?;
        let (scope, bound) = match phase {
            Phase::Pump => (Scope::Any, self.potential(spot.vertex)?),
            Phase::Pinned => (Scope::Bounded, self.potential(spot.vertex)?),
            Phase::Below => (Scope::Bounded, Number::ZERO),
            Phase::Rush => (Scope::BelowSomeConstant, Number::ZERO),
        };
        let runs = match spot.rivals {
            Some(list) => self.lists.as_ref()?.slacks(list, &bound),
            None => vec![(self.run(spot.vertex), bound)],
        };
        let may_loop = phase != Phase::Rush && action != ProofStep::Stop;
        let fallback = may_loop.then_some(Topic::Threshold(spot, Phase::Rush));
        Some(Draft { own: self.own(spot.vertex), runs, scope, action, next, fallback })
    }

    fn moves(&mut self, spot: Spot, phase: Phase) -> Option<(ProofStep, Vec<Topic>)> {
        let arena = self.game().arena();
        Some(match self.course(spot.vertex, phase)? {
            Course::Stop => (ProofStep::Stop, Vec::new()),
            Course::Take(edge) => (self.action(edge.label), vec![self.after(spot, phase, edge)?]),
            Course::Wait => {
                let after = |in_game: &mut Self, label| {
                    in_game.after(spot, phase, arena.edge(arena.edge_on(spot.vertex, label)?))
                };
                (ProofStep::EveMoves, self.answers(spot.vertex, after)?)
            }
        })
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

    fn after(&mut self, spot: Spot, phase: Phase, edge: Edge) -> Option<Topic> {
        let from = spot.vertex;
        let input = (self.game().arena().owner(from) == Player::Adam).then_some(edge.label);
        let rivals = match spot.rivals {
            Some(list) => Some(self.lists.as_mut()?.after(list, input)?),
            None => None,
        };
        let spot = Spot { vertex: edge.to, rivals };
        match phase {
            Phase::Pinned => {
                self.enter(spot, &self.slack_after(from, &self.potential(from)?, &edge))
            }
            Phase::Below if self.game().is_pumped(edge.to) => self.topic(spot, Phase::Pump),
            Phase::Pump | Phase::Below | Phase::Rush => self.topic(spot, phase),
        }
    }

    /// In a certificate the rival's output comes with Eve's, so that stage has no topic.
    fn topic(&mut self, spot: Spot, phase: Phase) -> Option<Topic> {
        if !self.is_unseen(spot.vertex) {
            return Some(Topic::Threshold(spot, phase));
        }
        let Course::Take(edge) = self.course(spot.vertex, phase)? else { return None };
        self.after(spot, phase, edge)
    }
}
