//! The game that was actually solved, for people to look at.

use super::Solution;
use super::reduce::DomainGame;
use super::reduce::pairs::{FATAL, FIRST_PAIR, PairIndex};
use super::reduce::work::Work;
use crate::model::number::{brief, caption};
use crate::model::{
    Arena, Budget, EdgeId, Extended, LabelId, Model, Number, Player, Stop, VertexId,
};
use crate::referee::Position;
use crate::solve::Need;
use crate::solve::knowledge::UNSEEN;

/// A view of the game behind a [`Solution`].
pub struct SolvedGame<'a> {
    solution: &'a Solution,
    pub arena: &'a Arena,
    pairs: Option<&'a PairIndex>,
    /// The game that is shown, if it is the domain's.
    unweighted: Option<&'a DomainGame>,
}

impl Solution {
    /// The game for the weights, which is solved now if it was not yet, or else that for the domain.
    pub fn solved_game(&mut self, budget: &Budget) -> Result<SolvedGame<'_>, Stop> {
        if self.referee.problem.goal.objective.has_bound() {
            self.whole_engine(budget)?;
        }
        let (arena, pairs, unweighted): (&Arena, _, _) = match (&self.engine, &self.domain) {
            (Some(engine), _) => (engine.game().arena(), engine.pairs(), None),
            (None, Some(domain)) => match domain.game(&self.referee, budget)? {
                Some(game) => (&game.arena, Some(&game.index), Some(game)),
                None => (self.referee.arena(), None, None),
            },
            (None, None) => (self.referee.arena(), None, None),
        };
        Ok(SolvedGame { solution: self, arena, pairs, unweighted })
    }
}

impl SolvedGame<'_> {
    fn model(&self) -> &Model {
        self.solution.referee.model()
    }

    fn work(&self) -> Option<&Work> {
        self.solution.engine.as_ref()?.work_functions()
    }

    /// Whether a vertex is a state of Eve's run with one of a rival's, or with a work function.
    pub fn has_pairs(&self) -> bool {
        self.pairs.is_some() || self.work().is_some()
    }

    /// Whether a vertex has a work function in place of a rival's state.
    pub fn has_work_functions(&self) -> bool {
        self.work().is_some()
    }

    /// What a reader must be told if Eve sees more in this game than she does in the problem.
    pub fn caveat(&self) -> Option<String> {
        let hidden =
            if self.solution.referee.has_rivals() { "the rival's run" } else { "the vertices" };
        self.solution.is_searching().then(|| {
            format!(
                "This is an easier game, in which Eve sees {hidden}. What she needs here is only a \
                 lower bound: the verdict comes from a search over what she knows."
            )
        })
    }

    pub fn initial(&self) -> VertexId {
        if self.has_pairs() { FIRST_PAIR } else { self.model().initial }
    }

    /// The vertices that `position` is on.
    pub fn locate(&self, position: &Position) -> Vec<VertexId> {
        let referee = &self.solution.referee;
        let Some(own) = position.at() else { return Vec::new() };
        if let Some(work) = self.work() {
            return work.cell(referee, position).into_iter().map(|(vertex, _)| vertex).collect();
        }
        match (self.unweighted, self.pairs) {
            (Some(game), _) => {
                position.reached().map(|rival| game.index.vertex(own, rival)).collect()
            }
            (None, Some(index)) => {
                position.other_runs().iter().map(|rival| index.vertex(own, rival.at)).collect()
            }
            (None, None) => vec![own],
        }
    }

    /// Such as `q0`, or `q0|q4` for Eve's run at q0 against a rival at q4, or `q0|f7` against the
    /// work function with that number.
    pub fn name(&self, vertex: VertexId) -> String {
        let names = &self.model().vertices;
        if self.has_pairs() && vertex == FATAL {
            return "rejected".to_owned();
        }
        if let Some((own, function)) = self.work().map(|work| work.pair(vertex)) {
            return format!("{}|f{}", &names[own], function.index());
        }
        match self.pairs.map(|index| index.pair(vertex)) {
            Some((own, rival)) => format!("{}|{}", &names[own], &names[rival]),
            None if vertex.index() < names.len() => names[vertex].to_owned(),
            None => "start".to_owned(),
        }
    }

    /// Whether Eve's run or the rival's is in the middle of a round here.
    pub fn is_mid_round(&self, vertex: VertexId) -> bool {
        let implicit = &self.model().implicit;
        if self.has_pairs() && vertex == FATAL {
            return false;
        }
        if let Some(work) = self.work() {
            return implicit[work.pair(vertex).0];
        }
        match self.pairs.map(|index| index.pair(vertex)) {
            Some((own, rival)) => implicit[own] || implicit[rival],
            None => vertex.index() < implicit.len() && implicit[vertex],
        }
    }

    /// What a drawing writes on this edge of `from`.
    pub fn caption(&self, from: VertexId, edge: EdgeId) -> String {
        let (model, label) = (self.model(), self.arena.edge(edge).label);
        if let Some(output) = self.rivals_output(from, edge) {
            return caption(
                Some(&format!("rival {}", &model.labels[output])),
                self.arena.weight(edge),
            );
        }
        let is_action = model.observations().is_some() && self.arena.owner(from) == Player::Eve;
        let has_letter = label != UNSEEN && (model.has_words() || is_action);
        caption(has_letter.then(|| &model.labels[label]), self.arena.weight(edge))
    }

    /// The rival's stage has an edge for each of his, in their order. Eve does not see which it is.
    fn rivals_output(&self, from: VertexId, edge: EdgeId) -> Option<LabelId> {
        let pairs = self.pairs.filter(|_| self.arena.edge(edge).label == UNSEEN)?;
        let target = pairs.pair(self.arena.edge(edge).to).1;
        let is_parallel = |other: &EdgeId| self.arena.edge(*other).to == self.arena.edge(edge).to;
        let earlier = self
            .arena
            .edge_ids(from)
            .take_while(|&other| other != edge)
            .filter(is_parallel)
            .count();
        let his = self.model().arena.edges(pairs.pair(from).1).iter();
        his.filter(|it| it.to == target).nth(earlier).map(|it| it.label)
    }

    /// The edge of Eve's strategy at a vertex of hers from which some slack wins, or of Adam's at one
    /// of his from which none does.
    pub fn winning_edge(&self, vertex: VertexId) -> Option<EdgeId> {
        let is_lost = |vertex| self.need(vertex).slack == Extended::PlusInfinity;
        let is_adams = self.arena.owner(vertex) == Player::Adam;
        if is_adams != is_lost(vertex) {
            return None;
        }
        let doomed = self.unweighted.map(|game| &game.doomed).or_else(|| {
            self.solution.domain.as_ref()?.doomed_vertices().filter(|_| !self.has_pairs())
        });
        let mut edges =
            self.arena.edge_ids(vertex).filter(|&it| is_lost(self.arena.edge(it).to) == is_adams);
        if let Some(doomed) =
            doomed.filter(|it| is_adams && self.is_doomed(vertex) && it.contains(vertex))
        {
            return edges.min_by_key(|&edge| doomed.rank(self.arena.edge(edge).to));
        }
        let label = match self.solution.engine.as_ref().map(|engine| engine.game()) {
            Some(game) if is_adams => game.most_urgent(&[(vertex, Number::ZERO)])?.label?,
            Some(game) => game.defence(vertex)?,
            None if self.has_pairs() || is_adams => return edges.next().filter(|_| !is_adams),
            None => self.solution.positional_move(vertex)?,
        };
        // The rival's edges all have one label, so it does not tell which of them is meant.
        edges.find(|&edge| label != UNSEEN && self.arena.edge(edge).label == label)
    }

    /// Whether Adam forces a rejected pair from here. The weighted pair game says so itself, by
    /// its fatal vertex.
    fn is_doomed(&self, vertex: VertexId) -> bool {
        let Solution { referee, domain: Some(domain), .. } = self.solution else {
            return false;
        };
        if let Some(game) = self.unweighted {
            return game.doomed.contains(vertex);
        }
        if let Some(doomed) = domain.doomed_vertices() {
            let own = self.solution.engine.as_ref().map(|it| it.state(self.model(), vertex));
            return doomed.contains(own.unwrap_or(vertex));
        }
        let is_state = !self.has_pairs() && vertex.index() < self.model().vertices.len();
        is_state && referee.is_live(vertex) && domain.rank(referee, vertex, vertex).is_some()
    }

    /// The least slack from which Eve wins here, if she sees everything.
    pub fn need(&self, vertex: VertexId) -> Need {
        if self.is_doomed(vertex) {
            return Need { slack: Extended::PlusInfinity, strict: false };
        }
        match &self.solution.engine {
            Some(engine) => engine.game().need(vertex),
            None => Need { slack: Extended::MinusInfinity, strict: false },
        }
    }

    /// The winning region that `vertex` is in, in a word or two.
    pub fn region(&self, vertex: VertexId) -> String {
        let if_seen = if self.solution.is_searching() { " if she sees all" } else { "" };
        match self.need(vertex) {
            Need { slack: Extended::MinusInfinity, .. } => format!("Eve wins{if_seen}"),
            Need { slack: Extended::PlusInfinity, .. } => "Adam wins".to_owned(),
            Need { slack: Extended::Finite(least), strict } => {
                format!("needs {} {}{if_seen}", if strict { ">" } else { ">=" }, brief(&least))
            }
        }
    }
}
