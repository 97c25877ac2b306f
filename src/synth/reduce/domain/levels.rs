//! The domain's pair game on a matrix, for models in which most pairs of states are reached.
//!
//! The *level* of two states of Adam's is the number of rounds in which he forces a rejected pair.
//! It is his attractor, grown backwards and breadth first like any other, but the arcs are read off
//! the model. That takes four bytes a pair, where the game takes over 200.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use crate::model::{Budget, IdVec, LabelId, Pace, Player, Predecessors, Stop, VertexId};
use crate::referee::Referee;

const NEVER: u32 = u32::MAX;
/// The stages of a round: the input, Eve's output and the rival's.
const STAGES: u32 = 3;

/// The level of each pair of Adam's live states. Twins share a row and a column.
pub struct Levels {
    rows: IdVec<VertexId, Option<u32>>,
    count: usize,
    levels: Vec<u32>,
}

/// A *question*: a state of Adam's with an input after which a run can still be accepted.
struct Question {
    from: u32,
    input: LabelId,
    /// The rows that its outputs lead to.
    answers: Vec<u32>,
}

/// The live states of Adam's that stand for their twins.
fn representatives(referee: &Referee) -> impl Iterator<Item = VertexId> {
    let arena = referee.arena();
    arena.vertices().filter(move |&state| {
        arena.owner(state) == Player::Adam && referee.is_live(state) && referee.twin(state) == state
    })
}

impl Levels {
    /// The most memory that solving takes: the levels, a queue that may hold every pair, and a bit
    /// for each state and question.
    pub fn bytes_for(referee: &Referee) -> usize {
        let count = representatives(referee).count();
        let questions: usize =
            representatives(referee).map(|state| referee.live_edges(state).count()).sum();
        let row = count * size_of::<(u32, (u32, u32))>() + questions / u8::BITS as usize;
        row.saturating_mul(count)
    }

    pub fn solve(referee: &Referee, budget: &Budget) -> Result<Self, Stop> {
        budget.check_memory(Self::bytes_for(referee))?;
        let (arena, states) = (referee.arena(), Vec::from_iter(representatives(referee)));
        let mut rows = IdVec::filled(None, arena.vertex_count());
        for (row, &state) in (0..).zip(&states) {
            rows[state] = Some(row);
        }
        let rows = arena.vertices().map(|state| rows[referee.twin(state)]).collect();
        let count = states.len();
        let mut levels = Self { rows, count, levels: vec![NEVER; count * count] };
        budget.report(format!("comparing the domains of {count} states in pairs"));
        let queue = levels.first_levels(referee, &states, budget)?;
        levels.spread(&levels.questions(referee, &states), queue, budget)?;
        Ok(levels)
    }

    /// The size of the matrix.
    pub fn pair_count(&self) -> usize {
        self.levels.len()
    }

    /// Fills in the pairs that are rejected now, and those where the rival can follow an input and
    /// Eve cannot. Returns them, the former first.
    fn first_levels(
        &mut self,
        referee: &Referee,
        states: &[VertexId],
        budget: &Budget,
    ) -> Result<VecDeque<(u32, u32)>, Stop> {
        let finals: Vec<_> = states.iter().map(|&it| referee.arena().is_critical(it)).collect();
        let inputs_of = |&state| referee.live_edges(state).map(|edge| edge.label).collect();
        let inputs: Vec<Vec<LabelId>> = states.iter().map(inputs_of).collect();
        let mut queue = VecDeque::new();
        for own in 0..self.count {
            budget.check()?;
            for rival in 0..self.count {
                let level = &mut self.levels[own * self.count + rival];
                if finals[rival] && !finals[own] {
                    *level = 0;
                    queue.push_front((own as u32, rival as u32));
                } else if inputs[rival].iter().any(|it| inputs[own].binary_search(it).is_err()) {
                    *level = 1;
                    queue.push_back((own as u32, rival as u32));
                }
            }
        }
        Ok(queue)
    }

    /// Sorted by input.
    fn questions(&self, referee: &Referee, states: &[VertexId]) -> Vec<Question> {
        let mut questions = Vec::new();
        for (from, &state) in (0..).zip(states) {
            for input in referee.live_edges(state) {
                let outputs = referee.live_edges(input.to);
                let mut answers: Vec<_> = outputs.filter_map(|edge| self.rows[edge.to]).collect();
                answers.sort_unstable();
                answers.dedup();
                questions.push(Question { from, input: input.label, answers });
            }
        }
        questions.sort_by_key(|question| question.input);
        questions
    }

    /// A rival's question *beats* a state of Eve's if it has an answer that she cannot follow there. A pair
    /// is doomed once, on some input, the rival's question beats every answer to Eve's.
    fn spread(
        &mut self,
        questions: &[Question],
        mut queue: VecDeque<(u32, u32)>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let count = self.count;
        let arcs = (0u32..).zip(questions).flat_map(|(id, question)| {
            question.answers.iter().map(move |&to| ((question.input, id), to))
        });
        let leading_to = Predecessors::new(count, arcs);
        let mut beats = FixedBitSet::with_capacity(questions.len() * count);
        let mut handled = 0usize;
        while let Some((own, rival)) = queue.pop_front() {
            budget.check_at(handled)?;
            handled += 1;
            let (level, before_own) = (self.level(own, rival), leading_to.of(own));
            for &(input, theirs) in leading_to.of(rival) {
                let bit = |state: u32| theirs as usize * count + state as usize;
                if beats.put(bit(own)) {
                    continue;
                }
                let first = before_own.partition_point(|&(other, _)| other < input);
                for (_, ours) in before_own[first..].iter().take_while(|arc| arc.0 == input) {
                    let (ours, theirs) = (&questions[*ours as usize], &questions[theirs as usize]);
                    if ours.answers.iter().all(|&to| beats.contains(bit(to)))
                        && self.level(ours.from, theirs.from) == NEVER
                    {
                        self.levels[ours.from as usize * count + theirs.from as usize] = level + 1;
                        queue.push_back((ours.from, theirs.from));
                    }
                }
            }
        }
        Ok(())
    }

    #[inline]
    fn level(&self, own: u32, rival: u32) -> u32 {
        self.levels[own as usize * self.count + rival as usize]
    }

    /// A number that falls with every stage while Adam forces a rejected pair. `None` if he cannot.
    /// The rival's run must be live, and must not be ahead of Eve's.
    pub fn rank(&self, referee: &Referee, own: VertexId, rival: VertexId) -> Option<u32> {
        let arena = referee.arena();
        if !referee.is_live(own) {
            return Some(0);
        }
        match (arena.owner(own), arena.owner(rival)) {
            (Player::Adam, Player::Adam) => match self.level(self.rows[own]?, self.rows[rival]?) {
                NEVER => None,
                level => Some(STAGES * level),
            },
            (Player::Adam, Player::Eve) => {
                let outputs = referee.live_edges(rival);
                Some(outputs.filter_map(|edge| self.rank(referee, own, edge.to)).min()? + 1)
            }
            (Player::Eve, _) => {
                let mut highest = 0;
                for edge in referee.live_edges(own) {
                    highest = highest.max(self.rank(referee, edge.to, rival)?);
                }
                Some(highest + 1)
            }
        }
    }
}
