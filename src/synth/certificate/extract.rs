//! Collects the claims that the first one rests on.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::belief;
use super::doom::Dooms;
use super::floor::Floor;
use super::shortfall::Shortfall;
use super::topic::{Draft, Phase, Spot, Topic};
use crate::model::number::bit_size;
use crate::model::{Budget, Certificate, Claim, ClaimId, Number, Stop, VertexId};
use crate::synth::limits::{BYTES_PER_CLAIM, BYTES_PER_CLAIM_LINK, BYTES_PER_CLAIM_RUN};
use crate::synth::solution::Solution;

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
        let dooms = self.domain.as_deref().map(|domain| Dooms { referee, domain });
        let floor = |engine| Floor::new(referee, engine, dooms);
        let mut extraction = Extraction::new(dooms, self.engine.as_ref().map(floor));
        let first = match &mut extraction.floor {
            Some(floor) if !self.is_doomed(&start) => first_topic(floor),
            Some(_) | None => Some(Topic::Doom { own: Some(model.initial), rival: model.initial }),
        };
        extraction.topics.extend(first);
        extraction.run(budget)
    }
}

/// The topic of the start, if Adam needs the weights to win.
fn first_topic(floor: &mut Floor) -> Option<Topic> {
    let referee = floor.referee;
    let cells = floor.engine.cells(referee, &referee.start());
    if let Some(lists) = &mut floor.lists {
        let (vertex, slack) = cells.first()?;
        let spot = Spot { vertex: *vertex, rivals: Some(lists.first(*vertex)?) };
        return floor.enter(spot, slack);
    }
    match referee.model().observations() {
        // The floor of a hidden game would judge the empty play by its slack.
        Some(_) => Some(Topic::Belief { cells, label: None }),
        None => belief::topic(floor, cells),
    }
}

struct Extraction<'a> {
    /// `None` for a game.
    dooms: Option<Dooms<'a>>,
    /// `None` if the weights were not needed.
    floor: Option<Floor<'a>>,
    /// Those of the claims, and then those that are still to be written.
    topics: IndexSet<Topic, FxBuildHasher>,
    claims: Certificate,
    bytes: usize,
}

impl<'a> Extraction<'a> {
    fn new(dooms: Option<Dooms<'a>>, floor: Option<Floor<'a>>) -> Self {
        Self { dooms, floor, topics: IndexSet::default(), claims: Certificate::default(), bytes: 0 }
    }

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
            Topic::Doom { own, rival } => self.dooms?.draft(*own, *rival),
            Topic::Floor(spot, phase) => self.floor.as_mut()?.draft(*spot, *phase),
            Topic::Belief { cells, label } => belief::draft(self.floor.as_mut()?, cells, *label),
        }
    }

    fn add(&mut self, Draft { own, runs, scope, action, next, fallback }: Draft) {
        self.bytes += BYTES_PER_CLAIM + BYTES_PER_CLAIM_LINK * next.len() + bytes_of(&runs);
        let mut id_of = |topic| ClaimId::new(self.topics.insert_full(topic).0);
        let next = next.into_iter().map(&mut id_of).collect();
        self.claims.push(Claim { own, runs, scope, action, next, fallback: fallback.map(id_of) });
    }

    /// The claims, with the bounds that [`Floor::draft`] left open.
    fn with_bounds_below_needs(mut self, budget: &Budget) -> Result<Option<Certificate>, Stop> {
        let Some(floor @ Floor { least_shortfall: Some(least), .. }) = &self.floor else {
            return Ok(Some(self.claims));
        };
        let shortfall = Shortfall::new(least, floor.game().discount());
        for (id, topic) in self.claims.ids().zip(&self.topics) {
            let Topic::Floor(spot, Phase::Below) = topic else { continue };
            let Some(bound) = shortfall.bound(floor.game(), spot.vertex) else { return Ok(None) };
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
