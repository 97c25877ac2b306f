//! Lays a patch out as a table of transitions, which needs no wires.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::layout::{Piece, Role, label, note};
use super::naming::Naming;
use super::patch::{Branch, End, Link, Patch, Step, Word};
use super::sheet::{Cell, Sheet};

/// Keeps its keys in the order of their first mention.
type Map<Key, Value> = IndexMap<Key, Value, FxBuildHasher>;

/// Parts the inputs of a table whose states run down.
const BAR: &str = " │ ";

/// Which way the states of a table run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    /// Rows for each state, and a column for each input. It suits any graph.
    Down,
    /// A column for each state, and a row for each input with each answer and its weight. It is
    /// the densest where the states offer the same moves.
    Across,
    /// The same with the weights in the cells, for where they differ from state to state.
    AcrossWithWeights,
}

/// A way from a state to the next.
struct Round {
    words: Vec<Word>,
    target: u32,
}

/// The rounds of each entry of a patch.
pub struct Rounds(Vec<Vec<Round>>);

impl Rounds {
    pub fn new(patch: &Patch) -> Self {
        Self(patch.entries.iter().map(|entry| flattened(&entry.branches)).collect())
    }

    /// The table of the first `count` entries.
    pub fn table(&self, naming: &Naming, shape: Shape, count: usize) -> Sheet {
        let mut table = Table { naming, sheet: Sheet::default() };
        match shape {
            Shape::Down => table.states_down(&self.0[..count]),
            Shape::Across => table.states_across(&self.0[..count], false),
            Shape::AcrossWithWeights => table.states_across(&self.0[..count], true),
        }
        if !naming.key.is_empty() {
            table.sheet.cells.insert((0, 0), vec![note(&naming.key)]);
        }
        table.sheet
    }

    /// How many the first `entries` have.
    pub fn count(&self, entries: usize) -> usize {
        self.0[..entries].iter().map(Vec::len).sum()
    }

    /// Whether every round is an input with an answer, as the shapes across need.
    pub fn have_inputs(&self) -> bool {
        self.0.iter().flatten().all(|round| round.words.len() > 1)
    }
}

fn flattened(branches: &[Branch]) -> Vec<Round> {
    let mut rounds = Vec::new();
    for branch in branches {
        match &branch.end {
            End::State(target) => {
                rounds.push(Round { words: branch.words.clone(), target: *target })
            }
            End::Choice(middles, next) => {
                for mut round in flattened(next) {
                    (round.words[0].link, round.words[0].middles) = (Link::Then, middles.clone());
                    round.words.splice(0..0, branch.words.iter().cloned());
                    rounds.push(round);
                }
            }
        }
    }
    rounds
}

impl Round {
    fn steps(&self) -> Vec<Step> {
        self.words.iter().flat_map(|word| word.steps.iter().copied()).collect()
    }

    /// The moves after the input as one text, and apart from it the last weight if that is asked.
    fn answer(&self, splits_weight: bool) -> (String, String) {
        let moves: Vec<_> = self.words[1..].iter().map(|word| word.text.as_str()).collect();
        let answer = moves.join(" / ");
        match answer.rsplit_once(' ') {
            Some((letters, weight)) if splits_weight && weight.starts_with(['+', '-']) => {
                (letters.to_owned(), weight.to_owned())
            }
            Some(_) | None => (answer, String::new()),
        }
    }
}

/// The rounds that share a row of a table across, each with the index of its entry.
type Row<'a> = Vec<(usize, &'a Round)>;

/// A table that is being filled in.
struct Table<'a> {
    naming: &'a Naming<'a>,
    sheet: Sheet,
}

impl Table<'_> {
    /// Each input has a column for the answers and one for the targets. Moves that are not inputs,
    /// as in a game, stand side by side.
    fn states_down(&mut self, entries: &[Vec<Round>]) {
        let mut inputs = Map::<(&str, usize), Vec<Step>>::default();
        // The way in has only one input, and must not decide the order.
        let way_in = usize::from(self.naming.patch.is_way_in(0));
        for rounds in entries[way_in..].iter().chain(&entries[..way_in]) {
            for (place, round) in rounds.iter().enumerate() {
                inputs.entry(column_key(round, place)).or_default().extend(&round.words[0].steps);
            }
        }
        let mut top = 1;
        for (index, rounds) in entries.iter().enumerate() {
            self.put_state((top, 0), index);
            let mut heights = vec![0; inputs.len()];
            for (place, round) in rounds.iter().enumerate() {
                let input = inputs.get_index_of(&column_key(round, place)).unwrap_or(0);
                let cell = (top + heights[input], 1 + 2 * input);
                self.sheet.cells.insert(cell, answer_pieces(round, heights[input] == 0));
                self.put_target((cell.0, cell.1 + 1), round, false);
                heights[input] += 1;
            }
            let bottom = top + heights.into_iter().max().unwrap_or(0).max(1);
            for cell in
                (top..bottom).flat_map(|row| (0..inputs.len()).map(move |n| (row, 1 + 2 * n)))
            {
                self.sheet.cells.entry(cell).or_insert_with(|| vec![note(BAR)]);
            }
            top = bottom;
        }
        for (input, ((text, _), steps)) in inputs.into_iter().enumerate() {
            if !text.is_empty() {
                let heading = vec![note("   "), (text.to_owned(), Role::Heading(steps))];
                self.sheet.cells.insert((0, 1 + 2 * input), heading);
            }
        }
        self.sheet.margin = 1;
    }

    /// The margin has the input and the answer. Each state has a column for the weights and one for
    /// the targets.
    fn states_across(&mut self, entries: &[Vec<Round>], splits_weights: bool) {
        let mut inputs = Map::<&str, Map<(String, usize), Row>>::default();
        let way_in = usize::from(self.naming.patch.is_way_in(0));
        for index in (way_in..entries.len()).chain(0..way_in) {
            self.put_state((0, 3 + 2 * index), index);
            for round in &entries[index] {
                let rows = inputs.entry(&round.words[0].text).or_default();
                // An automaton may have the same answer twice, with different targets.
                let mut key = (round.answer(splits_weights).0, 0);
                while rows.get(&key).is_some_and(|row| row[row.len() - 1].0 == index) {
                    key.1 += 1;
                }
                rows.entry(key).or_default().push((index, round));
            }
        }
        let mut top = 1;
        for (input, rows) in &inputs {
            let all = || rows.values().flatten().map(|(_, round)| &round.words);
            let steps = all().flat_map(|words| words[0].steps.clone()).collect();
            self.sheet.cells.insert((top, 0), vec![((*input).to_owned(), Role::Heading(steps))]);
            let middles = all().flat_map(|words| &words[1..]).flat_map(|word| word.middles.clone());
            let mut joint = (" / ".to_owned(), Role::Joint(middles.collect()));
            for ((answer, _), row) in rows {
                let steps = row.iter().flat_map(|(_, round)| round.words[1].steps.clone());
                let heading = (answer.clone(), Role::Heading(steps.collect()));
                self.sheet.cells.insert((top, 1), vec![joint, heading]);
                self.put_row(top, row, splits_weights);
                (joint, top) = (note("   "), top + 1);
            }
        }
        self.sheet.margin = 2;
    }

    fn put_row(&mut self, top: usize, row: &Row, splits_weights: bool) {
        for &(index, round) in row {
            let weight = round.answer(splits_weights).1;
            if !weight.is_empty() {
                let role = Role::Move(round.words[round.words.len() - 1].steps.clone());
                self.sheet.cells.insert((top, 2 + 2 * index), vec![note("  "), (weight, role)]);
            }
            let is_unsafe = round.words.iter().any(|word| word.is_unsafe);
            self.put_target((top, 3 + 2 * index), round, is_unsafe);
        }
    }

    /// The state of the entry with this index.
    fn put_state(&mut self, cell: Cell, index: usize) {
        let (patch, entry) = (self.naming.patch, &self.naming.patch.entries[index]);
        let owner = self.naming.face(entry.id).owner;
        let role = if patch.is_way_in(index) {
            Role::Tag(owner)
        } else {
            Role::Vertex { ids: vec![entry.id], owner, has_arrowhead: false }
        };
        let margin = if cell.1 == 0 { " " } else { "  " };
        let more = if entry.has_more { "…" } else { "" };
        let pieces = vec![note(margin), (self.naming.in_table(entry.id), role), note(more)];
        self.sheet.cells.insert(cell, pieces);
    }

    /// If `is_unsafe`, the sign for that stands in place of the arrow.
    fn put_target(&mut self, cell: Cell, round: &Round, is_unsafe: bool) {
        let (steps, owner) = (round.steps(), self.naming.face(round.target).owner);
        self.sheet.finishes.insert(cell, steps.iter().map(|step| step.0).collect());
        // Only a border keeps that sign apart from a name.
        let (naming, state) = (self.naming, round.target);
        let name = if is_unsafe { naming.bordered(state) } else { naming.in_table(state) };
        let target = (name, Role::Target { steps, owner, is_unsafe });
        self.sheet.cells.insert(cell, vec![note("  "), target]);
    }
}

/// The input of `round`, or else its place among its state's rounds.
fn column_key(round: &Round, place: usize) -> (&str, usize) {
    if round.words.len() > 1 { (&round.words[0].text, 0) } else { ("", place) }
}

/// The moves of `round` that its column's head does not show. The bar before the first answer to an
/// input stands for the round's middle.
fn answer_pieces(round: &Round, is_first: bool) -> Vec<Piece> {
    let [input, answer, ..] = &round.words[..] else {
        return [vec![note(BAR)], label(&round.words)].concat();
    };
    let mut pieces = label(&round.words[1..]);
    let middles = if is_first { answer.middles.clone() } else { Vec::new() };
    pieces[0] = (BAR.to_owned(), Role::Joint(middles));
    if input.is_unsafe && !answer.is_unsafe {
        pieces.insert(1, ("✗ ".to_owned(), Role::Unsafe));
    }
    pieces
}
