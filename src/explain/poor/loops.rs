//! Guesses at a poor input: short words repeated, and the inputs of Adam's own plays.

use dashu_int::UBig;
use indexmap::IndexSet;

use super::runs::{Runs, ScaledSlacks};
use super::witness::{PoorInput, RepeatedInput, confirmed};
use crate::check::{self, BestLap};
use crate::explain::letters::{names, way_into_domain};
use crate::explain::limits::{MOST_PLAY_MOVES, QUICK_SEARCH_WORK};
use crate::explain::plays::confirmed_lap;
use crate::model::{Budget, Folded, LabelId, Lasso, Number, Stop, inputs_among};
use crate::referee::Referee;

/// Words of up to this length are tried as loops, if there are at most [`MOST_LOOPS`] of a length.
pub const LONGEST_GUESSED_LOOP: usize = 3;
const MOST_LOOPS: usize = 160;
/// A loop that is not known to lose is followed for this many rounds.
const LOOP_ROUNDS: usize = 64;

/// Tries inputs that are likely to be poor. That none of them is proves nothing.
pub struct Guesses<'a> {
    referee: &'a Referee,
    scaled: ScaledSlacks<'a>,
    /// Following guesses is charged to this. Confirming one is not.
    work: Budget,
    budget: &'a Budget,
}

impl<'a> Guesses<'a> {
    pub fn new(referee: &'a Referee, budget: &'a Budget) -> Result<Self, Stop> {
        Ok(Self {
            referee,
            scaled: ScaledSlacks::new(referee, None)?,
            work: budget.with_work(QUICK_SEARCH_WORK, Stop::Size),
            budget,
        })
    }

    /// The words of this length, as loops from the start. Powers of one letter are left out.
    pub fn words(&self, length: usize) -> Vec<Lasso<LabelId>> {
        let inputs = &self.referee.model().inputs;
        if length > 1 && inputs.len().saturating_pow(length as u32) > MOST_LOOPS {
            return Vec::new();
        }
        let mut words = vec![Vec::new()];
        for _ in 0..length {
            let longer =
                |word: Vec<_>| inputs.iter().map(move |&last| [&word[..], &[last]].concat());
            words = words.into_iter().flat_map(longer).collect();
        }
        words.retain(|word| root(word).len() == length);
        words.into_iter().map(|cycle| Lasso { prefix: Vec::new(), cycle }).collect()
    }

    /// Of `loops`, one whose best outputs lose in the long run: the shortest, and then the worst.
    /// The objective must be a threshold without a discount.
    pub fn losing(&self, loops: &[Lasso<LabelId>]) -> Result<Option<PoorInput>, Stop> {
        let model = self.referee.model();
        let due = -&self.referee.rule.drift * Number::from(model.kind.steps_per_round());
        let mut losing = Vec::new();
        for input in self.with_exits(loops)? {
            let edges = model.arena.edge_count() * input.lasso.cycle.len() / model.inputs.len();
            self.work.charge(edges)?;
            match check::best_loop(model, &input.lasso, Some(&input.exit), self.budget) {
                Ok(Some(best)) if best.weight_per_round() < due => losing.push((input, best)),
                Ok(_) | Err(Stop::Size) => {}
                Err(stop) => return Err(stop),
            }
        }
        losing.sort_by_cached_key(|(input, best)| {
            (input.lasso.prefix.len() + input.lasso.cycle.len(), best.weight_per_round())
        });
        for (input, best) in losing {
            if let Some(poor) = self.unrolled(input, &best)? {
                return Ok(Some(poor));
            }
        }
        Ok(None)
    }

    /// Of `loops`, the one that is poor soonest, within a few laps.
    pub fn poor_soon(&self, loops: &[Lasso<LabelId>]) -> Result<Option<PoorInput>, Stop> {
        let mut words = Vec::new();
        for input in self.with_exits(loops)? {
            words.extend(self.first_poor(&input, LOOP_ROUNDS)?);
        }
        match words.into_iter().min_by_key(Folded::len) {
            Some(word) => confirmed(self.referee, word, self.budget),
            None => Ok(None),
        }
    }

    /// The shortest prefix of `word` that is poor.
    pub fn poor_prefix(&self, word: &[LabelId]) -> Result<Option<PoorInput>, Stop> {
        let mut runs = self.scaled.start();
        for length in 1..=word.len() {
            runs = self.after(runs, &word[length - 1..length])?;
            if self.scaled.looks_poor(&runs) {
                let prefix = names(self.referee.model(), &word[..length]);
                return confirmed(self.referee, Folded::from_items(&prefix), self.budget);
            }
        }
        Ok(None)
    }

    fn after(&self, mut runs: Runs, word: &[LabelId]) -> Result<Runs, Stop> {
        for &input in word {
            self.work.charge(1 + runs.slacks.len() + runs.reached.len())?;
            runs = self.scaled.after(&runs, input);
        }
        Ok(runs)
    }

    /// Each loop in its shortest form, with a shortest way into the domain after two laps.
    fn with_exits(&self, loops: &[Lasso<LabelId>]) -> Result<IndexSet<RepeatedInput>, Stop> {
        let mut inputs = IndexSet::new();
        for lasso in loops {
            let (mut prefix, mut cycle) = (lasso.prefix.clone(), root(&lasso.cycle).to_vec());
            while !prefix.is_empty() && prefix.last() == cycle.last() {
                prefix.pop();
                cycle.rotate_right(1);
            }
            let runs = self.after(self.scaled.start(), &[&prefix[..], &cycle, &cycle].concat())?;
            if let Some(exit) = self.exit(&runs) {
                inputs.insert(RepeatedInput { lasso: Lasso { prefix, cycle }, exit });
            }
        }
        Ok(inputs)
    }

    /// The inputs of a shortest way into the domain. `None` if there is none, or it is too long to
    /// tell in a sentence.
    fn exit(&self, runs: &Runs) -> Option<Vec<LabelId>> {
        let at = runs.reached.iter().copied().min_by_key(|&state| self.referee.distance(state))?;
        let length = self.referee.distance(at)? as usize;
        let way = way_into_domain(self.referee, at).take(length).map(|(_, label)| label);
        (length <= 2 * LOOP_ROUNDS).then(|| inputs_among(&way.collect::<Vec<_>>()))
    }

    /// The word of `input` with the fewest laps that looks poor, within about `rounds` rounds.
    fn first_poor(
        &self,
        input: &RepeatedInput,
        rounds: usize,
    ) -> Result<Option<Folded<String>>, Stop> {
        let mut runs = self.after(self.scaled.start(), &input.lasso.prefix)?;
        for laps in 1..=rounds.div_ceil(input.lasso.cycle.len()) {
            runs = self.after(runs, &input.lasso.cycle)?;
            let ended = self.after(runs.clone(), &input.exit)?;
            if self.scaled.looks_poor(&ended) {
                return Ok(Some(self.word(input, laps.into())));
            }
        }
        Ok(None)
    }

    fn word(&self, input: &RepeatedInput, laps: UBig) -> Folded<String> {
        let model = self.referee.model();
        let mut word = Folded::plain(&names(model, &input.lasso.prefix));
        word.push(&names(model, &input.lasso.cycle), laps);
        word.push(&names(model, &input.exit), UBig::ONE);
        word
    }

    /// Goes round a losing loop until the input is poor: lap by lap at first, and then by doubling.
    fn unrolled(&self, input: RepeatedInput, best: &BestLap) -> Result<Option<PoorInput>, Stop> {
        let moves = best.edges.map(|&edge| self.referee.arena().edge(edge).label);
        let Some(lap) = confirmed_lap(&self.referee.problem, &moves, self.budget)? else {
            return Ok(None);
        };
        let rounds = MOST_PLAY_MOVES / 2;
        let doubled =
            (0..u64::BITS as usize).map(|times| self.word(&input, UBig::from(rounds) << times));
        for word in self.first_poor(&input, rounds)?.into_iter().chain(doubled) {
            if let Some(mut poor) = confirmed(self.referee, word, self.budget)? {
                (poor.repeated, poor.story.lap) = (Some(input.clone()), Some(lap));
                return Ok(Some(poor));
            }
        }
        Ok(None)
    }
}

/// The shortest word of which `word` is a power.
fn root(word: &[LabelId]) -> &[LabelId] {
    let repeats = |period: &usize| word.chunks(*period).all(|chunk| chunk == &word[..*period]);
    &word[..(1..word.len()).find(repeats).unwrap_or(word.len())]
}
