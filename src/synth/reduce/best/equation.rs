//! The pair game's equation, on Adam's states and in machine integers.

use dashu_int::{IBig, UBig};

use crate::model::number::{common_denominator, scaled};
use crate::model::{EdgeId, Extended, IdVec, LabelId, Number, Player, Stop, VertexId, WeightId};
use crate::referee::Referee;
use crate::synth::limits::SWEEPS;
use crate::synth::reduce::Domain;

/// The most states for which `best` is estimated. The matrix then takes 512 MB.
const MOST_ITERATED_STATES: usize = 8000;

/// The largest weight that is taken, once the weights are scaled to integers.
const HEAVIEST: i64 = 1 << 32;
/// Stands for an infinite need.
pub const LOST: i64 = 1 << 60;
// A round has two weights for Eve and two for the rival, so an update moves a finite estimate at
// most 4 * HEAVIEST from another. A chain of updates has at most one link for each row of each
// sweep. So finite and infinite estimates stay on their sides of LOST / 2, and no sum overflows.
const _: () = assert!(4 * HEAVIEST * (2 * SWEEPS * MOST_ITERATED_STATES) as i64 <= LOST / 4);

/// An output, with the row that it leads to.
#[derive(Clone, Copy)]
pub struct Answer {
    pub label: LabelId,
    pub to: u32,
    pub weight: i64,
}

/// A live state of Eve's.
#[derive(Clone, Default)]
pub struct Question {
    /// What Eve may answer.
    pub safe: Vec<Answer>,
    /// What a rival may answer.
    pub all: Vec<Answer>,
}

/// A *question*: an input after which a run can still be accepted.
pub struct Input {
    pub label: LabelId,
    pub weight: i64,
    pub question: Question,
}

/// A live state of Adam's.
pub struct Row {
    pub is_final: bool,
    /// Sorted by label.
    pub inputs: Vec<Input>,
}

/// The model, with a row for each live state of Adam's that the start reaches.
pub struct Equation {
    /// Makes all weights integers. The needs are multiplied by it.
    scale: UBig,
    weights: IdVec<WeightId, i64>,
    row_of: IdVec<VertexId, Option<u32>>,
    pub rows: Vec<Row>,
}

impl Row {
    /// The input with this label.
    #[inline]
    pub fn on(&self, label: LabelId) -> Option<&Input> {
        self.inputs.iter().find(|input| input.label == label)
    }
}

impl Equation {
    /// Gives up with [`Stop::Size`] if the model has too many states or too long weights.
    pub fn new(referee: &Referee, domain: &Domain) -> Result<Self, Stop> {
        let arena = referee.arena();
        let scale = common_denominator(arena.weights().iter());
        let narrow = |weight| match i64::try_from(scaled(weight, &scale)) {
            Ok(weight) if (-HEAVIEST..=HEAVIEST).contains(&weight) => Ok(weight),
            _ => Err(Stop::Size),
        };
        let weights = arena.weights().iter().map(narrow).collect::<Result<_, _>>()?;
        let reachable = arena.reachable(referee.model().initial);
        let matters = |&state: &VertexId| {
            arena.owner(state) == Player::Adam && reachable[state] && referee.is_live(state)
        };
        let states: Vec<_> = arena.vertices().filter(matters).collect();
        if states.len() > MOST_ITERATED_STATES {
            return Err(Stop::Size);
        }
        let mut row_of = IdVec::filled(None, arena.vertex_count());
        for (row, &state) in (0..).zip(&states) {
            row_of[state] = Some(row);
        }
        let equation = Self { scale, weights, row_of, rows: Vec::new() };
        let input = |edge: EdgeId| {
            let edge = arena.edge(edge);
            let question = equation.question(referee, domain, edge.to);
            Input { label: edge.label, weight: equation.weights[edge.weight], question }
        };
        let row = |&state: &VertexId| Row {
            is_final: arena.is_critical(state),
            inputs: arena.edge_ids(state).filter(|&edge| domain.safe[edge]).map(input).collect(),
        };
        Ok(Self { rows: states.iter().map(row).collect(), ..equation })
    }

    /// The row of a state of Adam's.
    pub fn row_of(&self, state: VertexId) -> Option<u32> {
        self.row_of[state]
    }

    /// The answers at a state of Eve's.
    pub fn question(&self, referee: &Referee, domain: &Domain, state: VertexId) -> Question {
        let (arena, mut question) = (referee.arena(), Question::default());
        for id in arena.edge_ids(state) {
            let edge = arena.edge(id);
            let Some(to) = self.row_of[edge.to] else { continue };
            let answer = Answer { label: edge.label, to, weight: self.weights[edge.weight] };
            question.all.push(answer);
            if domain.safe[id] {
                question.safe.push(answer);
            }
        }
        question
    }

    /// An integer that meets exactly the estimates that `slack` meets. They are integers, and the
    /// finite ones lie within LOST / 4 of 0, so it may be rounded down and cut off.
    pub fn scaled_slack(&self, slack: &Number) -> i64 {
        let cut = (slack * &self.scale).floor().clamp(IBig::from(-LOST / 2), IBig::from(LOST / 2));
        i64::try_from(cut).expect("it was cut off to fit")
    }

    /// The slack that an estimate stands for.
    pub fn unscaled(&self, need: i64) -> Extended {
        match settled(need) {
            LOST => Extended::PlusInfinity,
            lowest if lowest == -LOST => Extended::MinusInfinity,
            finite => Extended::Finite(Number::from_parts(finite.into(), self.scale.clone())),
        }
    }

    /// The estimate of one pair, from those in `needs` of the pairs that follow it.
    #[inline]
    pub fn need(&self, own: &Row, rival: &Row, needs: &[i64]) -> i64 {
        let mut need = match (rival.is_final, own.is_final) {
            (true, true) => 0,
            (true, false) => LOST,
            (false, _) => -LOST,
        };
        for theirs in &rival.inputs {
            let Some(ours) = own.on(theirs.label) else { return LOST };
            let after_input = self.need_to_answer(&ours.question, &theirs.question, needs);
            need = need.max(after_input + theirs.weight - ours.weight);
        }
        settled(need)
    }

    /// The same in the middle of a round, where Eve gives her best answer.
    #[inline]
    pub fn need_to_answer(&self, ours: &Question, theirs: &Question, needs: &[i64]) -> i64 {
        let options = ours.safe.iter().map(|answer| self.need_with(answer, theirs, needs));
        options.min().unwrap_or(LOST)
    }

    /// What Eve needs before `answer`, against the worst answer of the rival's.
    #[inline]
    pub fn need_with(&self, answer: &Answer, theirs: &Question, needs: &[i64]) -> i64 {
        let row = &needs[answer.to as usize * self.rows.len()..];
        let after = |other: &Answer| row[other.to as usize] + other.weight - answer.weight;
        theirs.all.iter().map(after).fold(-LOST, i64::max)
    }
}

/// An infinite need stays infinite whatever weights are added to it.
#[inline]
pub fn settled(need: i64) -> i64 {
    if need.abs() > LOST / 2 { LOST * need.signum() } else { need }
}
