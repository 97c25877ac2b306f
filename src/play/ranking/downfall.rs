//! How Adam goes on to break a contract that Eve can no longer keep.

use crate::model::text::quoted;
use crate::model::{Folded, LabelId, Model, Player, Rejection, VertexId};
use crate::synth::Solution;

/// Following more would hold up the list of moves.
const MOST_MOVES: usize = 2000;
/// In bytes. More would push the failure off the screen.
const LONGEST_WORD: usize = 70;

/// The rest of a play in which Adam hurries and Eve holds out as long as she can.
#[derive(Clone, Debug)]
pub struct Downfall {
    inputs: Vec<LabelId>,
    /// Where the play ends: a state that breaks a guarantee, or an input without an answer.
    end: VertexId,
}

impl Downfall {
    /// `None` unless he forces a failure from `at`.
    pub fn from(solution: &Solution, mut at: VertexId) -> Option<Self> {
        let (arena, doomed) = (solution.referee.arena(), solution.domain()?.doomed_vertices()?);
        doomed.depth(at).filter(|&depth| depth <= MOST_MOVES)?;
        let mut inputs = Vec::new();
        // Each move lowers the depth, which is 0 at the fatal vertices.
        while !arena.is_fatal(at) {
            let targets = arena.edges(at).iter().filter(|edge| doomed.contains(edge.to));
            let edge = match arena.owner(at) {
                Player::Adam => targets.min_by_key(|edge| doomed.depth(edge.to))?,
                Player::Eve => targets.max_by_key(|edge| doomed.depth(edge.to))?,
            };
            inputs.extend((arena.owner(at) == Player::Adam).then_some(edge.label));
            at = edge.to;
        }
        Some(Self { inputs, end: at })
    }

    /// Such as ``Against Eve's best effort, Adam then says `rain rain`, and the guarantee `dry` (line 3) fails.``
    pub fn describe(&self, model: &Model) -> String {
        let failure = match &model.rules {
            _ if model.arena.owner(self.end) == Player::Eve => {
                "no answer of hers is allowed".to_owned()
            }
            Some(rules) => {
                let broken = rules.broken_guarantees(self.end);
                format!(
                    "{} fails",
                    broken.first().map_or("a guarantee".to_owned(), |it| it.title())
                )
            }
            None => Rejection::Broken(self.end).reason(model),
        };
        let word = Folded::from_items(&self.inputs).describe(|&it| model.labels[it].to_owned());
        let way = match &self.inputs[..] {
            [] => String::new(),
            [first, ..] if word.len() > LONGEST_WORD => {
                format!(" Adam goes on with {}, and in the end", quoted(&model.labels[*first]))
            }
            _ => format!(" Adam then says `{word}`, and"),
        };
        format!("Against Eve's best effort,{way} {failure}.")
    }
}
