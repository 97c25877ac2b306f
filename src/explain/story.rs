//! One play that shows how Eve loses: a prefix, a loop, what each lap costs, and the end.

use std::collections::BTreeMap;

use super::limits::{ANSWERS_TOLD, MOST_PLAY_MOVES};
use super::plays::{self, Adam, Eve, Lap, Loss, Repetition};
use super::wording::{self, amount};
use crate::model::number::brief;
use crate::model::text::{counted, listed};
use crate::model::{
    Budget, Folded, Kind, LabelId, Measure, Model, Names, Number, Observations, Player, Problem,
    Stop,
};
use crate::referee::{Position, Referee};
use crate::synth::Solution;

/// What a play has to tell. At least one of `lap` and `loss` is given.
#[derive(Clone, Debug)]
pub struct Story {
    pub lap: Option<Lap>,
    pub loss: Option<Loss>,
    /// Whether Eve's outputs are the best that she could give if she knew the input.
    pub has_hindsight: bool,
}

impl Story {
    /// Adam's letters in the play that is lost. A game has none.
    pub fn input(&self, model: &Model) -> Option<Folded<String>> {
        let loss = self.loss.as_ref()?;
        model.has_words().then(|| inputs_of(&loss.moves))
    }

    /// Such as "Each lap of 8 rounds costs 39/2, where 16 is allowed."
    pub fn lap_sentence(&self, problem: &Problem) -> Option<String> {
        let (lap, model) = (self.lap.as_ref()?, &problem.model);
        let rounds = lap.moves.len() / model.kind.moves_per_round();
        let length =
            counted(rounds, if model.kind.turn_order().is_some() { "round" } else { "step" });
        let mut text = format!("Each lap of {length} {}", amount(&lap.weight));
        if let Some(rivals) = &lap.rivals_weight {
            text +=
                &format!(", where the best run on these inputs {} in the long run", amount(rivals));
        } else if let (Measure::Avg, Some(bound)) =
            (&problem.goal.measure, problem.goal.objective.threshold())
        {
            let due = bound * Number::from(lap.steps);
            if due <= Number::ZERO {
                text += &format!(", where {} is allowed", brief(&-due));
            } else {
                text += &format!(", where it must earn {}", brief(&due));
            }
        }
        text += if self.has_hindsight {
            ". No accepted outputs do better in the long run."
        } else {
            "."
        };
        Some(text + &by_rule(model, lap))
    }
}

/// Every other move of a play of words, from the first.
pub fn inputs_of(moves: &Folded<String>) -> Folded<String> {
    let mut inputs = Folded::default();
    for (block, times) in &wording::whole_rounds(moves, 2).blocks {
        inputs.push(&block.iter().step_by(2).cloned().collect::<Vec<_>>(), times.clone());
    }
    inputs.refolded()
}

/// What each rule adds to the weight of `lap`, the dearest first. Empty without rules.
fn by_rule(model: &Model, lap: &Lap) -> String {
    let Some(rules) = &model.rules else { return String::new() };
    let mut sums = BTreeMap::<_, Number>::new();
    for &edge in &lap.edges {
        if let Some(rule) = rules.id_of(edge) {
            *sums.entry(rule).or_default() += model.arena.weight(edge);
        }
    }
    let mut sums: Vec<_> = sums.into_iter().filter(|(_, sum)| !sum.is_zero()).collect();
    sums.sort_by(|a, b| a.1.cmp(&b.1));
    match &sums[..] {
        [] => String::new(),
        [(rule, _)] => format!(" All of that comes from {}.", wording::rule(model, *rule)),
        _ => {
            let share = |(rule, sum): &(_, Number)| {
                format!("{} {}", wording::rule(model, *rule), amount(sum))
            };
            format!(" In a lap, {}.", listed(sums.iter().map(share), ANSWERS_TOLD))
        }
    }
}

/// The story of a play of Adam's strategy. Eve follows `guide` if there is one.
pub fn played(
    solution: &mut Solution,
    guide: Option<&mut Solution>,
    budget: &Budget,
) -> Result<Option<Story>, Stop> {
    let can_pump = solution.adam_can_pump();
    if can_pump && let Some(seeing) = seeing(&solution.referee.problem) {
        // His loop needs no hiding, and where Eve sees everything each play is a real path.
        return play(&mut Solution::of(&seeing, budget)?, None, can_pump, budget);
    }
    play(solution, guide, can_pump, budget)
}

/// A hidden game with observations that tell all vertices apart. `None` for other models.
pub fn seeing(problem: &Problem) -> Option<Problem> {
    let model = &problem.model;
    model.observations()?;
    let mut names = Names::default();
    let of = model.vertices.iter().map(|name| names.push(name)).collect();
    let kind = Kind::Hidden(Observations { names, of });
    Some(problem.with_model(Model { kind, ..Model::clone(model) }))
}

fn play(
    solution: &mut Solution,
    guide: Option<&mut Solution>,
    can_pump: bool,
    budget: &Budget,
) -> Result<Option<Story>, Stop> {
    let referee = solution.referee.clone();
    let mut eve = Eve { guide };
    let mut play = Play { referee: &referee, position: referee.start(), moves: Folded::default() };
    let mut lap = None;
    if can_pump {
        let mut adam = Adam::methodical(solution);
        for repetition in plays::repetitions(&mut adam, &mut eve, budget)? {
            lap = plays::confirmed_lap(&referee.problem, &repetition, budget)?;
            if lap.is_some() {
                play.go_round(solution, &repetition, budget)?;
                break;
            }
        }
    }
    let mut loss = None;
    if play.finish(&mut Adam::new(solution), &mut eve, budget)? {
        loss = plays::confirmed_loss(&referee, &play.moves, budget)?;
    }
    let has_something = lap.is_some() || loss.is_some();
    Ok(has_something.then_some(Story { lap, loss, has_hindsight: false }))
}

/// A play in progress.
struct Play<'a> {
    referee: &'a Referee,
    position: Position,
    moves: Folded<String>,
}

impl Play<'_> {
    fn has_ended(&self) -> bool {
        self.referee.ending(&self.position).is_some()
    }

    /// Makes the moves up to the end of the play, and returns their names.
    fn make(&mut self, labels: &[LabelId]) -> Vec<String> {
        let mut names = Vec::new();
        for &label in labels {
            if self.has_ended() {
                break;
            }
            names.push(self.referee.move_name(&self.position, label).into_owned());
            self.position = self.referee.after(&self.position, label);
        }
        self.moves.push(&names, 1u8.into());
        names
    }

    /// Plays the prefix, and then the lap for as long as Adam wants to. He still wins afterwards,
    /// since he made these moves against an Eve with a head start.
    fn go_round(
        &mut self,
        solution: &mut Solution,
        repetition: &Repetition,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.make(&repetition.prefix);
        let (before, prefix) = (self.position.clone(), self.moves.clone());
        let names = self.make(&repetition.lap);
        if self.has_ended() {
            return Ok(());
        }
        let adam = &mut Adam::new(solution);
        let (laps, after) =
            plays::repeat(adam, [&before, &self.position], &repetition.lap, budget)?;
        (self.position, self.moves) = (after, prefix);
        self.moves.push(&names, (laps + 1).into());
        Ok(())
    }

    /// Whether Adam wins within the limit on moves.
    fn finish(&mut self, adam: &mut Adam, eve: &mut Eve, budget: &Budget) -> Result<bool, Stop> {
        for _ in 0..MOST_PLAY_MOVES {
            budget.check()?;
            if let Some(ending) = self.referee.ending(&self.position) {
                return Ok(ending.winner() == Player::Adam);
            }
            let label = match self.position.turn {
                Player::Adam => adam.attack(&self.position, budget)?,
                Player::Eve => eve.defend(adam.solution, &self.position, budget)?,
            };
            let Some(label) = label else { break };
            self.make(&[label]);
        }
        Ok(false)
    }
}

/// The inputs of a play of Adam's strategy, and of the loops that he repeats in it. They only guide
/// a search, so nothing is confirmed.
pub fn adams_inputs(
    solution: &mut Solution,
    budget: &Budget,
) -> Result<(Vec<LabelId>, Vec<Repetition>), Stop> {
    let referee = solution.referee.clone();
    let inputs = |moves: &[LabelId]| moves.iter().step_by(2).copied().collect::<Vec<_>>();
    let can_pump = solution.adam_can_pump();
    let (mut adam, mut eve) = (Adam::methodical(solution), Eve { guide: None });
    let mut loops = Vec::new();
    if can_pump {
        for Repetition { prefix, lap } in plays::repetitions(&mut adam, &mut eve, budget)? {
            loops.push(Repetition { prefix: inputs(&prefix), lap: inputs(&lap) });
        }
    }
    let mut play = Play { referee: &referee, position: referee.start(), moves: Folded::default() };
    play.finish(&mut adam, &mut eve, budget)?;
    let labels = referee.model().labels.lookup();
    let word = play.moves.items().step_by(2).map(|name| labels[name.as_str()]).collect();
    Ok((word, loops))
}
