//! Guesses at a poor input: short words repeated, and the inputs of Adam's own plays.

use dashu_int::UBig;
use indexmap::IndexSet;

use super::runs::{Ledger, Runs};
use super::witness::{Lasso, PoorInput, confirmed};
use crate::check::{self, BestLap, InputLoop};
use crate::explain::effort::Effort;
use crate::explain::limits::{
    LONGEST_GUESSED_LOOP, LOOP_EFFORT, LOOP_ROUNDS, LOSING_LOOP_ROUNDS, MOST_DOUBLINGS, MOST_LOOPS,
};
use crate::explain::plays::{Repetition, confirmed_lap};
use crate::explain::wording::names;
use crate::model::{Budget, EdgeId, Folded, LabelId, Number, Stop, inputs_among};
use crate::referee::Referee;

/// Tries inputs that are likely to be poor. That none of them is proves nothing.
pub struct Guesses<'a> {
    referee: &'a Referee,
    ledger: Ledger<'a>,
    effort: Effort,
    budget: &'a Budget,
}

impl<'a> Guesses<'a> {
    pub fn new(referee: &'a Referee, budget: &'a Budget) -> Result<Self, Stop> {
        Ok(Self {
            referee,
            ledger: Ledger::new(referee, None)?,
            effort: Effort::new(LOOP_EFFORT),
            budget,
        })
    }

    /// The words of this length, as loops from the start. Powers of one letter are left out.
    pub fn words(&self, length: usize) -> Vec<Repetition> {
        let inputs = &self.referee.model().inputs;
        if length > LONGEST_GUESSED_LOOP
            || (length > 1 && inputs.len().saturating_pow(length as u32) > MOST_LOOPS)
        {
            return Vec::new();
        }
        let mut words = vec![Vec::new()];
        for _ in 0..length {
            let longer = |word: &Vec<LabelId>| {
                inputs.iter().map(|&last| [&word[..], &[last]].concat()).collect::<Vec<_>>()
            };
            words = words.iter().flat_map(longer).collect();
        }
        words.retain(|word| root(word).len() == length);
        words.into_iter().map(|lap| Repetition { prefix: Vec::new(), lap }).collect()
    }

    /// Of `loops`, one whose best outputs lose in the long run: the shortest, and then the worst.
    /// The objective must be a threshold without a discount.
    pub fn losing(&mut self, loops: &[Repetition]) -> Result<Option<PoorInput>, Stop> {
        let model = self.referee.model();
        let due = -&self.referee.rule.drift * Number::from(model.kind.steps_per_round());
        let mut losing = Vec::new();
        for lasso in self.lassos(loops)? {
            let input = InputLoop { stem: &lasso.stem, lap: &lasso.lap, exit: Some(&lasso.exit) };
            self.effort.spend(model.arena.edge_count() * lasso.lap.len() / model.inputs.len())?;
            match check::best_lap(model, &input, self.budget) {
                Ok(Some(best)) if best.weight_per_round() < due => losing.push((lasso, best)),
                Ok(_) | Err(Stop::Size) => {}
                Err(stop) => return Err(stop),
            }
        }
        losing.sort_by_cached_key(|(lasso, best)| {
            (lasso.stem.len() + lasso.lap.len(), best.weight_per_round())
        });
        for (lasso, best) in losing {
            if let Some(poor) = self.unrolled(lasso, &best)? {
                return Ok(Some(poor));
            }
        }
        Ok(None)
    }

    /// Of `loops`, the one that is poor soonest, within a few laps.
    pub fn poor_soon(&mut self, loops: &[Repetition]) -> Result<Option<PoorInput>, Stop> {
        let mut words = Vec::new();
        for lasso in self.lassos(loops)? {
            words.extend(self.first_poor(&lasso, LOOP_ROUNDS)?);
        }
        match words.into_iter().min_by_key(Folded::len) {
            Some(word) => confirmed(self.referee, word, self.budget),
            None => Ok(None),
        }
    }

    /// The shortest prefix of `word` that is poor.
    pub fn poor_prefix(&mut self, word: &[LabelId]) -> Result<Option<PoorInput>, Stop> {
        let mut runs = self.ledger.start();
        for length in 1..=word.len() {
            runs = self.after(runs, &word[length - 1..length])?;
            if self.ledger.looks_poor(&runs) {
                let prefix = names(self.referee.model(), &word[..length]);
                return confirmed(self.referee, Folded::from_items(&prefix), self.budget);
            }
        }
        Ok(None)
    }

    fn after(&mut self, mut runs: Runs, word: &[LabelId]) -> Result<Runs, Stop> {
        for &input in word {
            self.budget.check()?;
            self.effort.spend(1 + runs.slacks.len() + runs.reached.len())?;
            runs = self.ledger.after(&runs, input);
        }
        Ok(runs)
    }

    /// Each loop in its shortest form, with a shortest way into the domain after two laps.
    fn lassos(&mut self, loops: &[Repetition]) -> Result<IndexSet<Lasso>, Stop> {
        let mut lassos = IndexSet::new();
        for Repetition { prefix, lap } in loops {
            let (mut stem, mut lap) = (prefix.clone(), root(lap).to_vec());
            while !stem.is_empty() && stem.last() == lap.last() {
                stem.pop();
                lap.rotate_right(1);
            }
            let runs = self.after(self.ledger.start(), &[&stem[..], &lap, &lap].concat())?;
            if let Some(exit) = self.way_into_domain(&runs) {
                lassos.insert(Lasso { stem, lap, exit });
            }
        }
        Ok(lassos)
    }

    /// `None` if there is none, or it is too long to tell in a sentence.
    fn way_into_domain(&self, runs: &Runs) -> Option<Vec<LabelId>> {
        let (referee, arena) = (self.referee, self.referee.arena());
        let mut at = runs.reached.iter().copied().min_by_key(|&state| referee.distance(state))?;
        let mut path = Vec::new();
        while !arena.is_critical(at) {
            let onward = arena.edges(at).iter().filter(|edge| referee.is_live(edge.to));
            let edge = onward.min_by_key(|edge| referee.distance(edge.to))?;
            path.push(edge.label);
            at = edge.to;
            if path.len() > 2 * LOOP_ROUNDS {
                return None;
            }
        }
        Some(inputs_among(&path))
    }

    /// The word of `lasso` with the fewest laps that looks poor, within about `rounds` rounds.
    fn first_poor(&mut self, lasso: &Lasso, rounds: usize) -> Result<Option<Folded<String>>, Stop> {
        let mut runs = self.after(self.ledger.start(), &lasso.stem)?;
        for laps in 1..=rounds.div_ceil(lasso.lap.len()) {
            runs = self.after(runs, &lasso.lap)?;
            let ended = self.after(runs.clone(), &lasso.exit)?;
            if self.ledger.looks_poor(&ended) {
                return Ok(Some(self.word(lasso, laps.into())));
            }
        }
        Ok(None)
    }

    fn word(&self, lasso: &Lasso, laps: UBig) -> Folded<String> {
        let model = self.referee.model();
        let mut word = Folded::plain(&names(model, &lasso.stem));
        word.push(&names(model, &lasso.lap), laps);
        word.push(&names(model, &lasso.exit), UBig::ONE);
        word
    }

    /// Goes round a losing loop until the input is poor.
    fn unrolled(&mut self, lasso: Lasso, best: &BestLap) -> Result<Option<PoorInput>, Stop> {
        let labels = |edges: &[EdgeId]| {
            edges.iter().map(|&edge| self.referee.arena().edge(edge).label).collect()
        };
        let repetition = Repetition { prefix: labels(&best.approach), lap: labels(&best.edges) };
        let Some(lap) = confirmed_lap(&self.referee.problem, &repetition, self.budget)? else {
            return Ok(None);
        };
        let mut poor = None;
        if let Some(word) = self.first_poor(&lasso, LOSING_LOOP_ROUNDS)? {
            poor = confirmed(self.referee, word, self.budget)?;
        }
        for doublings in 0..MOST_DOUBLINGS {
            if poor.is_some() {
                break;
            }
            let laps = UBig::from(LOSING_LOOP_ROUNDS) << doublings;
            poor = confirmed(self.referee, self.word(&lasso, laps), self.budget)?;
        }
        Ok(poor.map(|mut poor| {
            (poor.looped, poor.story.lap) = (Some(lasso), Some(lap));
            poor
        }))
    }
}

/// The shortest word of which `word` is a power.
fn root(word: &[LabelId]) -> &[LabelId] {
    let repeats = |period: &usize| word.chunks(*period).all(|chunk| chunk == &word[..*period]);
    &word[..(1..word.len()).find(repeats).unwrap_or(word.len())]
}
