//! A breadth-first search for one input on which every run of Eve's fails.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::model::number::bit_size;
use crate::model::{Budget, LabelId, Number, Player, Stop, VertexId};
use crate::referee::{Position, Referee, Run};
use crate::synth::Solution;

/// Extending a run in exact fractions takes about a microsecond.
const WORK_PER_RUN: usize = 50;
/// A run whose fraction has this many bits counts as one more.
const BITS_PER_RUN: usize = 256;

/// When the runs are judged.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Judged {
    /// A run that fails on some prefix is out.
    OnEveryPrefix,
    /// All runs must fail on the whole input.
    AtTheEnd,
}

/// The survivors, until they are expanded, and the node and letter that they came from.
type Node = (Option<Survivors>, Option<(usize, LabelId)>);

/// A shortest input after `position`, at Adam's turn, on which all runs fail. `None` proves that
/// there is none. The search may not end by itself, so `budget` must limit its work.
pub fn defeat(
    solution: &Solution,
    position: &Position,
    judged: Judged,
    budget: &Budget,
) -> Result<Option<Vec<LabelId>>, Stop> {
    let referee = &solution.referee;
    let mut root =
        Survivors { others: position.clone(), runs: Vec::from_iter(position.run().cloned()) };
    if root.all_fail(referee, judged) {
        return Ok(Some(Vec::new()));
    }
    let mut nodes = IndexMap::<_, Node, FxBuildHasher>::default();
    nodes.insert(root.key(referee), (Some(root), None));
    let mut index = 0;
    while let Some((_, (survivors, _))) = nodes.get_index_mut(index) {
        let survivors = survivors.take().expect("each node is expanded once");
        for input in referee.distinct_moves(&survivors.others) {
            let mut next = survivors.after(referee, input);
            let length = 1 + bit_size(&next.others.clock.factor) / BITS_PER_RUN;
            budget.charge(WORK_PER_RUN * (1 + next.runs.len() + next.others.width()) * length)?;
            if next.all_fail(referee, judged) {
                let origins =
                    std::iter::successors(Some((index, input)), |&(earlier, _)| nodes[earlier].1);
                let mut inputs: Vec<_> = origins.map(|(_, input)| input).collect();
                inputs.reverse();
                return Ok(Some(inputs));
            }
            if !next.one_wins(solution) {
                nodes.entry(next.key(referee)).or_insert((Some(next), Some((index, input))));
            }
        }
        index += 1;
    }
    Ok(None)
}

/// All the runs that Eve might have chosen, at once.
struct Survivors {
    /// A position after the same input. It carries the rivals, the domain and the clock.
    others: Position,
    /// For each state, the best run to it that is not out.
    runs: Vec<Run>,
}

/// All that the future of some [`Survivors`] depends on.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    /// Each survivor's slack against the first rival.
    survivors: Vec<(VertexId, Number)>,
    /// The first survivor's slack against each rival.
    rivals: Vec<(VertexId, Number)>,
    reached: Vec<VertexId>,
}

impl Survivors {
    fn after(&self, referee: &Referee, input: LabelId) -> Self {
        let arena = referee.arena();
        let middle = referee.after(&self.others, input);
        // The other runs do not depend on Eve's output, so any will do.
        let others = referee.after(&middle, input);
        let mut runs = Vec::new();
        for run in &self.runs {
            let Some(first) = arena.edge_on(run.at, input) else { continue };
            let run = run.along(arena, first, &middle.clock);
            let extended =
                arena.edge_ids(run.at).map(|second| run.along(arena, second, &others.clock));
            runs.extend(extended.filter(|run| referee.is_live(run.at)));
        }
        Run::keep_best(&mut runs);
        Self { others, runs }
    }

    /// Whether every run fails now. Those that fail may be out from here on.
    fn all_fail(&mut self, referee: &Referee, judged: Judged) -> bool {
        if !referee.is_critical(&self.others) {
            return false;
        }
        let best = referee.decisive_run(&self.others).map(|rival| &rival.total);
        let passes = |run: &Run| {
            referee.arena().is_critical(run.at)
                && referee.violation(&self.others.clock, &run.total, best).is_none()
        };
        if judged == Judged::OnEveryPrefix {
            self.runs.retain(passes);
            return self.runs.is_empty();
        }
        !self.runs.iter().any(passes)
    }

    /// Whether Eve is known to win from one of the runs. With rivals, asking takes too long.
    fn one_wins(&self, solution: &Solution) -> bool {
        let wins = |run: &Run| {
            let judgement = self.others.with_run(run.clone()).and_then(|at| solution.recall(&at));
            judgement.is_some_and(|judgement| judgement.winner() == Player::Eve)
        };
        !solution.referee.has_rivals() && self.runs.iter().any(wins)
    }

    fn key(&self, referee: &Referee) -> Key {
        let (clock, rivals) = (&self.others.clock, self.others.other_runs());
        let first = |runs: &[Run]| runs.first().map(|run| run.total.clone()).unwrap_or_default();
        let (own, rival) = (first(&self.runs), first(rivals));
        Key {
            survivors: self
                .runs
                .iter()
                .map(|run| (run.at, referee.slack(clock, &run.total, &rival).reduced()))
                .collect(),
            rivals: rivals
                .iter()
                .map(|run| (run.at, referee.slack(clock, &own, &run.total).reduced()))
                .collect(),
            reached: self.others.reached().collect(),
        }
    }
}
