//! Collects the claims that the first one rests on.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::rejection::RejectionClaims;
use super::shortfall::Shortfall;
use super::threshold::GameClaims;
use super::topic::{Draft, Phase, Spot, Topic};
use super::{belief, doom};
use crate::model::number::bit_size;
use crate::model::{Budget, Certificate, Claim, ClaimId, Number, Stop, VertexId};
use crate::synth::solution::Solution;

/// The memory of a claim, and of a link to another, with the checker's graph of links.
const BYTES_PER_CLAIM: usize = 400;
const BYTES_PER_CLAIM_LINK: usize = 64;
/// The memory of a run in a claim, without the digits of its bound.
const BYTES_PER_CLAIM_RUN: usize = 128;

impl Solution {
    /// A proof that Adam wins, for `check` to confirm. `None` if the solution does not show that.
    pub fn certificate(&mut self, budget: &Budget) -> Result<Option<Certificate>, Stop> {
        self.leave_shortcut();
        if self.is_realizable(budget)? {
            return Ok(None);
        }
        let (referee, start) = (&*self.referee, self.referee.start());
        if referee.ending(&start).is_some() {
            return Ok(Some(Certificate::default()));
        }
        let model = referee.model();
        let rejections = self.domain.as_deref().map(|domain| RejectionClaims { referee, domain });
        let in_game = |engine| GameClaims::new(referee, engine, rejections);
        let in_game = self.engine.as_deref().map(in_game);
        let mut extraction = Extraction { rejections, in_game, ..Extraction::default() };
        let first = match &mut extraction.in_game {
            Some(in_game) if !self.is_doomed(&start) => first_topic(in_game),
            Some(_) | None if model.kind.is_contract() => Some(Topic::Doom(model.initial)),
            Some(_) | None => {
                Some(Topic::Rejection { own: Some(model.initial), rival: model.initial })
            }
        };
        extraction.topics.extend(first);
        extraction.run(budget)
    }
}

/// The topic of the start, if Adam needs the weights to win.
fn first_topic(in_game: &mut GameClaims) -> Option<Topic> {
    let referee = in_game.referee;
    let cells = in_game.engine.belief(referee, &referee.start());
    if let Some(lists) = &mut in_game.lists {
        let (vertex, slack) = cells.first()?;
        let spot = Spot { vertex: *vertex, rivals: Some(lists.first(*vertex)?) };
        return in_game.enter(spot, slack);
    }
    match referee.model().observations() {
        // The threshold game of a hidden game would judge the empty play by its slack.
        Some(_) => Some(Topic::Belief { cells, label: None }),
        None => belief::topic(in_game, cells),
    }
}

#[derive(Default)]
struct Extraction<'a> {
    /// `None` for a game.
    rejections: Option<RejectionClaims<'a>>,
    /// `None` if the weights were not needed.
    in_game: Option<GameClaims<'a>>,
    /// Those of the claims, and then those that are still to be written.
    topics: IndexSet<Topic, FxBuildHasher>,
    claims: Certificate,
    bytes: usize,
}

impl Extraction<'_> {
    fn run(mut self, budget: &Budget) -> Result<Option<Certificate>, Stop> {
        budget.report("writing a certificate");
        while let Some(topic) = self.topics.get_index(self.claims.len()).cloned() {
            budget.check_memory(self.bytes)?;
            let Some(draft) = self.draft(&topic) else { return Ok(None) };
            self.add(draft);
        }
        if self.claims.is_empty() {
            return Ok(None);
        }
        self.with_bounds_below_needs(budget)
    }

    fn draft(&mut self, topic: &Topic) -> Option<Draft> {
        match topic {
            Topic::Rejection { own, rival } => self.rejections?.draft(*own, *rival),
            Topic::Doom(own) => doom::draft(self.rejections?, *own),
            Topic::Threshold(spot, phase) => self.in_game.as_mut()?.draft(*spot, *phase),
            Topic::Belief { cells, label } => belief::draft(self.in_game.as_mut()?, cells, *label),
        }
    }

    fn add(&mut self, Draft { own, runs, scope, action, next, fallback }: Draft) {
        self.bytes += BYTES_PER_CLAIM + BYTES_PER_CLAIM_LINK * next.len() + bytes_of(&runs);
        let mut id_of = |topic| ClaimId::new(self.topics.insert_full(topic).0);
        let next = next.into_iter().map(&mut id_of).collect();
        self.claims.push(Claim { own, runs, scope, action, next, fallback: fallback.map(id_of) });
    }

    /// The claims, with the bounds that [`GameClaims::draft`] left open.
    fn with_bounds_below_needs(mut self, budget: &Budget) -> Result<Option<Certificate>, Stop> {
        let Some(in_game @ GameClaims { least_shortfall: Some(least), .. }) = &self.in_game else {
            return Ok(Some(self.claims));
        };
        let shortfall = Shortfall::new(least, in_game.game().discount());
        for (id, topic) in self.claims.ids().zip(&self.topics) {
            let Topic::Threshold(spot, Phase::Below) = topic else { continue };
            let Some(bound) = shortfall.bound(in_game.game(), spot.vertex) else { return Ok(None) };
            for (_, offset) in &mut self.claims[id].runs {
                *offset += &bound;
            }
            self.bytes += bit_size(&bound) / u8::BITS as usize;
            budget.check_memory(self.bytes)?;
        }
        Ok(Some(self.claims))
    }
}

/// The memory of these runs, in a claim and in its topic.
fn bytes_of(runs: &[(VertexId, Number)]) -> usize {
    let digits = |(_, bound): &(VertexId, Number)| 2 * bit_size(bound) / u8::BITS as usize;
    BYTES_PER_CLAIM_RUN * runs.len() + runs.iter().map(digits).sum::<usize>()
}
