//! The states of a file with rules, laid out by two of their variables.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{
    Budget, Extended, LabelId, Model, Number, Pace, Rules, Stop, VariableId, VertexId,
};
use crate::synth::Outlook;

/// The axes and the input are chosen on so many states, spread over all.
const SAMPLE: usize = 4096;
const MOST_SAMPLED_INPUTS: usize = 16 * SAMPLE;
/// Of the variables with the most values, each pair is tried.
const MOST_CANDIDATES: usize = 16;

/// The variable that goes across, and the one that goes up, if there are two.
pub type Axes = (VariableId, Option<VariableId>);

/// What a map is made for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    /// `None` lets the map choose.
    pub axes: Option<Axes>,
    /// The rank of every variable, if those off the axes are held at theirs.
    pub held: Option<Vec<u64>>,
    /// The slack that Eve has, if a win depends on it.
    pub slack: Option<Number>,
    pub has_answers: bool,
    /// The input that those answer. `None` lets the map choose.
    pub input: Option<LabelId>,
}

/// The states with the same values on the axes.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub states: usize,
    /// How many of them Eve wins with the plan's slack. With rivals: in how many she is safe.
    pub won: usize,
    pub critical: usize,
    /// The least and the most that she needs in those where some slack wins.
    pub needs: Option<(Extended, Extended)>,
    /// Her answers to the map's input in those. `None` stands for one that depends on the rivals.
    pub answers: BTreeSet<Option<LabelId>>,
    /// Whether in one of them she could also win with another answer.
    pub has_choice: bool,
}

/// A cell for each pair of values that some state has.
pub struct StateMap {
    pub plan: Plan,
    pub axes: Axes,
    /// The input that the answers in the cells are to, if they have any.
    pub input: Option<LabelId>,
    /// For each axis, the ranks that occur in the model, rising.
    pub ranks: [Vec<u64>; 2],
    pub cells: FxHashMap<[u64; 2], Cell>,
    /// Whether the cells tell anything by being critical.
    pub is_always_critical: bool,
}

/// The states that keep the guarantees.
pub fn kept<'a>(model: &'a Model, rules: &Rules) -> impl Iterator<Item = VertexId> + use<'a> {
    rules.states().filter(|&state| !(model.kind.is_contract() && model.arena.is_fatal(state)))
}

/// The ranks of `vertex` on the axes.
pub fn place(rules: &Rules, (across, up): Axes, vertex: VertexId) -> [u64; 2] {
    [rules.rank(vertex, across), up.map_or(0, |up| rules.rank(vertex, up))]
}

impl Plan {
    /// Whether `state` has the values that are held.
    pub fn includes(&self, rules: &Rules, (across, up): Axes, state: VertexId) -> bool {
        let mut others = rules.variables().ids().filter(|&it| it != across && Some(it) != up);
        self.held
            .as_ref()
            .is_none_or(|held| others.all(|it| rules.rank(state, it) == held[it.index()]))
    }

    /// The states of the cell at `ranks`.
    pub fn states_at<'a>(
        &'a self,
        model: &'a Model,
        rules: &'a Rules,
        axes: Axes,
        ranks: [u64; 2],
    ) -> impl Iterator<Item = VertexId> {
        kept(model, rules)
            .filter(move |&it| place(rules, axes, it) == ranks && self.includes(rules, axes, it))
    }
}

impl StateMap {
    /// `rules` are those of `model`, and have a variable.
    pub fn new(
        plan: Plan,
        model: &Model,
        rules: &Rules,
        outlook: &Outlook,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let axes = plan.axes.unwrap_or_else(|| telling_axes(model, rules, outlook));
        let (mut cells, mut ranks) =
            (FxHashMap::<_, Cell>::default(), [(); 2].map(|()| FxHashSet::default()));
        let input = plan
            .has_answers
            .then(|| plan.input.or_else(|| telling_input(model, rules, outlook)))
            .flatten();
        let mut is_always_critical = true;
        for (index, state) in kept(model, rules).enumerate() {
            budget.check_at(index)?;
            let place = place(rules, axes, state);
            ranks.iter_mut().zip(place).for_each(|(all, rank)| _ = all.insert(rank));
            is_always_critical &= model.arena.is_critical(state);
            if plan.includes(rules, axes, state) {
                cells.entry(place).or_default().add(state, &plan, input, model, outlook);
                budget.check_memory(2 * cells.len() * size_of::<Cell>())?;
            }
        }
        let ranks = ranks.map(|all| all.into_iter().collect::<BTreeSet<_>>().into_iter().collect());
        Ok(Self { plan, axes, input, ranks, cells, is_always_critical })
    }
}

impl Cell {
    fn add(
        &mut self,
        state: VertexId,
        plan: &Plan,
        input: Option<LabelId>,
        model: &Model,
        outlook: &Outlook,
    ) {
        let (arena, need) = (&model.arena, outlook.need(state));
        self.states += 1;
        self.critical += usize::from(arena.is_critical(state));
        if need.as_ref().is_some_and(|need| need.slack == Extended::PlusInfinity) {
            return;
        }
        let is_short =
            need.as_ref().zip(plan.slack.as_ref()).is_some_and(|(need, it)| !need.is_met_by(it));
        self.won += usize::from(!is_short);
        if let Some(need) = need.map(|need| need.slack) {
            let (least, most) = self.needs.take().unwrap_or((need.clone(), need.clone()));
            self.needs = Some((least.min(need.clone()), most.max(need)));
        }
        if let Some(edge) = input.and_then(|input| arena.edge_on(state, input)) {
            let asked = arena.edge(edge).to;
            match outlook.good_answers(asked).take(2).collect::<Vec<_>>()[..] {
                [] => {}
                [only] => _ = self.answers.insert(Some(only)),
                _ => {
                    self.answers.insert(outlook.answer(asked));
                    self.has_choice = true;
                }
            }
        }
    }
}

fn sample(model: &Model, rules: &Rules) -> Vec<VertexId> {
    kept(model, rules).step_by(rules.states().len().div_ceil(SAMPLE)).collect()
}

/// The input that most often leaves Eve one good answer among several.
fn telling_input(model: &Model, rules: &Rules, outlook: &Outlook) -> Option<LabelId> {
    let (arena, mut counts) = (&model.arena, FxHashMap::<_, usize>::default());
    let sample = sample(model, rules);
    for edge in sample.iter().flat_map(|&state| arena.edges(state)).take(MOST_SAMPLED_INPUTS) {
        let is_forced =
            arena.edges(edge.to).len() > 1 && outlook.good_answers(edge.to).take(2).count() == 1;
        *counts.entry(edge.label).or_default() += usize::from(is_forced);
    }
    model.inputs.iter().copied().min_by_key(|input| Reverse(counts.get(input)))
}

/// The two variables that tell best who wins, or if that is the same everywhere, what Eve needs.
fn telling_axes(model: &Model, rules: &Rules, outlook: &Outlook) -> Axes {
    let sample = sample(model, rules);
    let needs: Vec<_> = sample.iter().map(|&it| outlook.need(it).map(|need| need.slack)).collect();
    let mut classes: Vec<_> = needs.iter().map(|it| *it == Some(Extended::PlusInfinity)).collect();
    if !classes.contains(&true) || !classes.contains(&false) {
        let mut sorted = needs.clone();
        sorted.sort();
        classes = needs.iter().map(|need| Some(need) > sorted.get(sorted.len() / 2)).collect();
    }
    let count = |variable| {
        sample.iter().map(|&it| rules.rank(it, variable)).collect::<FxHashSet<_>>().len()
    };
    let mut candidates: Vec<_> = rules.variables().ids().collect();
    candidates.sort_by_cached_key(|&variable| Reverse(count(variable)));
    candidates.truncate(MOST_CANDIDATES);
    // The Gini impurity of the cells, in thousandths of a state.
    let impurity = |&axes: &Axes| {
        let mut cells = FxHashMap::<_, [usize; 2]>::default();
        for (&state, &class) in sample.iter().zip(&classes) {
            cells.entry(place(rules, axes, state)).or_default()[usize::from(class)] += 1;
        }
        cells.values().map(|[no, yes]| 1000 * no * yes / (no + yes)).sum::<usize>()
    };
    let pairs = (0..candidates.len()).flat_map(|a| (a + 1..candidates.len()).map(move |b| (a, b)));
    let pairs = pairs.map(|(a, b)| (candidates[a], Some(candidates[b])));
    pairs.min_by_key(impurity).unwrap_or((candidates[0], None))
}
