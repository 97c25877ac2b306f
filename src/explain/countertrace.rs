//! Input words on which every Eve fails, found by a bounded breadth-first search.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::{Outcome, Tree};
use crate::model::number::bit_size;
use crate::model::{Budget, Folded, LabelId, Number, Player, Stop, VertexId};
use crate::play::Machine;
use crate::referee::{Ending, Position, Referee, Run};

/// In runs extended.
const EFFORT: usize = 400_000;

/// What the word must defeat.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Opponent {
    /// An Eve who must meet the objective on every prefix.
    Online,
    /// An Eve who knows the whole word and is judged at its end only.
    Hindsight,
}

#[derive(Clone, Debug)]
pub struct Defeat {
    pub inputs: Vec<LabelId>,
    /// How the best of the last surviving runs fails.
    pub ending: Ending,
}

/// All the runs that Eve might have chosen, at once.
#[derive(Clone)]
struct Field {
    /// Carries the rivals and the step count.
    shadow: Position,
    /// For each state, the best run to it that has not failed.
    survivors: Vec<Run>,
}

impl Field {
    /// At Adam's turn.
    fn of(position: &Position) -> Self {
        Self { shadow: position.clone(), survivors: position.run().cloned().into_iter().collect() }
    }

    fn after(&self, referee: &Referee, input: LabelId) -> Self {
        let arena = &referee.model().arena;
        let middle = referee.after(&self.shadow, input);
        let shadow = referee.after(&middle, LabelId(u32::MAX));
        let mut survivors = Vec::new();
        for (run, first) in
            self.survivors.iter().filter_map(|run| Some((run, arena.edge_on(run.at, input)?)))
        {
            let total = &run.total + &middle.clock.factor * arena.weight(first);
            let extend = |second| Run {
                at: arena.edge(second).to,
                total: &total + &shadow.clock.factor * arena.weight(second),
            };
            survivors.extend(
                arena
                    .edge_ids(arena.edge(first).to)
                    .map(extend)
                    .filter(|run| referee.is_live(run.at)),
            );
        }
        survivors.sort_by(|a, b| a.at.cmp(&b.at).then_with(|| b.total.cmp(&a.total)));
        survivors.dedup_by_key(|run| run.at);
        Self { shadow, survivors }
    }

    /// Judges the runs, and returns the mildest failure if all of them fail.
    fn judge(&mut self, referee: &Referee, opponent: Opponent) -> Option<Ending> {
        if !referee.is_critical(&self.shadow) {
            return None;
        }
        let failure = |run: &Run| {
            let ending = referee.ending(&self.shadow.with_run(run.clone())?);
            ending.filter(|ending| ending.winner() == Player::Adam)
        };
        let accepted =
            self.survivors.iter().filter(|run| referee.model().arena.is_critical(run.at));
        let mildest = accepted.max_by_key(|run| &run.total).map_or(
            Some(Ending::Rejected(crate::model::Rejection::NotFinal(referee.model().initial))),
            failure,
        );
        if opponent == Opponent::Online {
            self.survivors.retain(|run| failure(run).is_none());
        }
        mildest
    }

    /// Equal keys have equal futures.
    fn key(&self, referee: &Referee) -> Vec<(VertexId, Number)> {
        let anchor = |runs: &[Run]| runs.first().map(|run| run.total.clone()).unwrap_or_default();
        let (own, rival) = (anchor(&self.survivors), anchor(self.shadow.other_runs()));
        let survivors = self
            .survivors
            .iter()
            .map(|run| (run.at, referee.slack(&self.shadow.clock, &run.total, &rival)));
        let rivals = self
            .shadow
            .other_runs()
            .iter()
            .map(|run| (run.at, referee.slack(&self.shadow.clock, &own, &run.total)));
        survivors
            .chain([(VertexId(u32::MAX), Number::ZERO)])
            .chain(rivals)
            .chain(self.shadow.reached().map(|at| (at, Number::ZERO)))
            .collect()
    }
}

/// A shortest continuation from `position`, at Adam's turn, that defeats `opponent`.
pub fn search(
    referee: &Referee,
    position: &Position,
    opponent: Opponent,
    budget: &Budget,
) -> Result<Option<Defeat>, Stop> {
    let mut root = Field::of(position);
    if let Some(ending) = root.judge(referee, opponent) {
        return Ok(Some(Defeat { inputs: Vec::new(), ending }));
    }
    let mut fields =
        IndexMap::<_, (Option<Field>, Option<(usize, LabelId)>), FxBuildHasher>::default();
    fields.insert(root.key(referee), (Some(root), None));
    let (mut index, mut effort) = (0, 0);
    while let Some(field) = fields
        .get_index_mut(index)
        .and_then(|(_, (field, _))| field.take())
        .filter(|_| effort < EFFORT)
    {
        budget.check()?;
        for input in referee.distinct_moves(&field.shadow) {
            let mut next = field.after(referee, input);
            effort += (1 + next.survivors.len() + next.shadow.width())
                * (1 + bit_size(&next.shadow.clock.factor) / 256);
            if let Some(ending) = next.judge(referee, opponent) {
                let origins =
                    std::iter::successors(Some((index, input)), |&(earlier, _)| fields[earlier].1);
                let mut inputs: Vec<_> = origins.map(|(_, input)| input).collect();
                inputs.reverse();
                return Ok(Some(Defeat { inputs, ending }));
            }
            fields.entry(next.key(referee)).or_insert((Some(next), Some((index, input))));
        }
        index += 1;
    }
    Ok(None)
}

/// One word that beats every Eve from the start. A game has no input words.
pub fn for_all_replies(
    machine: &Machine,
    tree: &Tree,
    budget: &Budget,
) -> Result<Option<Folded<String>>, Stop> {
    const LONGEST_TRIED: usize = 20_000;
    let referee = &machine.solution.referee;
    let model = referee.model();
    if !model.has_words() {
        return Ok(None);
    }
    let spell = |inputs: &[LabelId]| {
        Folded::from_items(
            &inputs.iter().map(|&input| model.labels[input].to_owned()).collect::<Vec<_>>(),
        )
    };
    if let Some(defeat) = search(referee, &referee.start(), Opponent::Online, budget)? {
        return Ok(Some(spell(&defeat.inputs)));
    }
    if let [only] = &tree.rows[..]
        && matches!(only.outcome, Outcome::Won(_))
    {
        return Ok(Some(
            only.moves
                .flat_map(|(player, name)| (*player == Player::Adam).then(|| name.clone()))
                .refolded(),
        ));
    }
    // Too long for the search. One of the lines of Adam's tree may do.
    let labels = model.labels.lookup();
    for row in (0..tree.rows.len()).filter(|&row| matches!(tree.rows[row].outcome, Outcome::Won(_)))
    {
        let line = tree.line(row);
        let inputs: Vec<_> =
            line.items().step_by(2).take(LONGEST_TRIED).map(|name| labels[name.as_str()]).collect();
        let mut field = Field::of(&referee.start());
        for (length, &input) in (1..).zip(&inputs) {
            budget.check()?;
            field = field.after(referee, input);
            if field.judge(referee, Opponent::Online).is_some() {
                return Ok(Some(spell(&inputs[..length])));
            }
        }
    }
    Ok(None)
}
