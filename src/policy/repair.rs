//! A local search that repairs a decision list until no input beats it.
//!
//! A sample on which the list fails says that one of its answers on that play must change. A step
//! draws edits that do so, and takes the one that fails the fewest samples. A sample that no edit
//! helps with weighs more from then on, which leads out of local minima. Once the list survives
//! all samples, a full trial either accepts it or gives one more.

use fastrand::Rng;

use super::edit::Editor;
use super::examiner::{Examiner, Finding};
use super::grammar::Grammar;
use super::limits::{EDITS_PER_STEP, SCORED_EDITS_PER_STEP, WORK_PER_EDIT};
use super::list::List;
use super::sample::Moment;
use crate::model::{Budget, LabelId, Stop};

/// What a failed sample of weight 1 costs, beside the lengths of rules that [`Repair::score`] adds.
const FAILURE: usize = 32;
/// What a rule costs, beside its intricacy.
const RULE: usize = 4;

/// One attempt at finding a list of at most `most_rules` rules.
pub struct Repair<'a, 'b> {
    pub examiner: &'a mut Examiner<'b>,
    pub grammar: &'a Grammar<'a>,
    pub most_rules: usize,
    pub rng: &'a mut Rng,
}

/// How a list does on the samples.
struct Score {
    penalty: usize,
    failed: Vec<usize>,
}

impl Repair<'_, '_> {
    /// A list that passes a full trial, if `steps` steps from `list` lead to one.
    pub fn run(
        &mut self,
        mut list: List,
        steps: usize,
        budget: &Budget,
    ) -> Result<Option<List>, Stop> {
        let mut weights = vec![1; self.examiner.samples.len()];
        let mut score = self.full_score(&list, &weights, budget)?;
        for _ in 0..steps {
            let Some(&sample) = self.rng.choice(&score.failed) else {
                match self.examiner.try_fully(&list, budget)? {
                    Finding::Passes => return Ok(Some(list)),
                    Finding::Undecided => return Ok(None),
                    Finding::Fails => weights = vec![1; self.examiner.samples.len()],
                }
                score = self.full_score(&list, &weights, budget)?;
                continue;
            };
            match self.best_edit(&list, sample, (&weights, score.penalty), budget)? {
                Some(better) => (list, score) = better,
                None => {
                    let increase = 1 + weights[sample] / 2;
                    weights[sample] += increase;
                    score.penalty += FAILURE * increase;
                    if weights[sample] > FAILURE * weights.len() {
                        return Ok(None);
                    }
                }
            }
        }
        Ok(None)
    }

    fn full_score(&self, list: &List, weights: &[usize], budget: &Budget) -> Result<Score, Stop> {
        let mut work = 0;
        let score = self.score(list, (weights, usize::MAX), &mut work);
        budget.charge(work)?;
        Ok(score)
    }

    /// It stops as soon as the penalty is above `limit`.
    fn score(&self, list: &List, (weights, limit): (&[usize], usize), work: &mut usize) -> Score {
        let penalty = RULE * list.rules.len() + list.size(self.grammar.terms()).1;
        let mut score = Score { penalty, failed: Vec::new() };
        for (sample, weight) in weights.iter().enumerate().rev() {
            if score.penalty > limit {
                break;
            }
            if self.examiner.blunder(list, sample, work).is_some() {
                score.penalty += FAILURE * weight;
                score.failed.push(sample);
            }
        }
        score
    }

    /// Of some edits that get `list` further on `sample`, the best with a penalty up to `limit`.
    fn best_edit(
        &mut self,
        list: &List,
        sample: usize,
        (weights, mut limit): (&[usize], usize),
        budget: &Budget,
    ) -> Result<Option<(List, Score)>, Stop> {
        let (mut moments, examiner) = (Vec::new(), &*self.examiner);
        let context = (examiner.floors, examiner.vocabulary);
        let blunder = examiner.samples[sample].blunder(list, context, |&now| moments.push(now));
        let (mut best, mut scored) = (None, 0);
        for _ in 0..EDITS_PER_STEP {
            let mut work = WORK_PER_EDIT;
            if let Some(edited) = self.any_edit(list, sample, &moments)
                && self
                    .examiner
                    .blunder(&edited, sample, &mut work)
                    .is_none_or(|at| Some(at) > blunder)
            {
                let score = self.score(&edited, (weights, limit), &mut work);
                if score.penalty <= limit {
                    limit = score.penalty;
                    best = Some((edited, score));
                }
                scored += 1;
            }
            budget.charge(work)?;
            if scored == SCORED_EDITS_PER_STEP {
                break;
            }
        }
        Ok(best)
    }

    /// `list` with an edit aimed at one of the `moments` of its play on `sample`.
    fn any_edit(&mut self, list: &List, sample: usize, moments: &[Moment]) -> Option<List> {
        let moment = if self.rng.bool() { moments.last() } else { self.rng.choice(moments) }?;
        let wanted = self.other_output(list, sample, moment)?;
        let (grammar, most_rules) = (self.grammar, self.most_rules);
        let editor = Editor { grammar, situation: moment.situation, wanted, most_rules };
        let mut edited = list.clone();
        editor.edit(&mut edited, self.rng)?;
        if self.rng.u8(..4) == 0 {
            editor.edit(&mut edited, self.rng)?;
        }
        Some(edited)
    }

    /// An output that is no blunder at `moment`, and if possible not the one that `list` gives.
    fn other_output(&mut self, list: &List, sample: usize, moment: &Moment) -> Option<LabelId> {
        let Examiner { floors, vocabulary, samples } = &*self.examiner;
        let given = list.answer(&moment.situation, vocabulary, i32::MAX).map(|(output, _)| output);
        let answers = floors.rounds.safe_answers(moment.situation.choice);
        let sound = answers.filter(|answer| samples[sample].survives(moment, answer, floors));
        let others: Vec<_> = sound.filter(|answer| Some(answer.output) != given).collect();
        self.rng.choice(others).map(|answer| answer.output).or(given)
    }
}
