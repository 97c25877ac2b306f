//! Lays a patch out as a tree that grows to the right, with a row for each arrow that ends a round.
//!
//! A state stands where it is first reached. If its own arrows would leave the window there, it
//! starts a new tree at the left margin.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::drawable::NAMELESS;
use super::fold;
use super::layout::{Finish, Layout, Point, Role, Wire, label, note, width, width_of};
use super::naming::Naming;
use super::patch::{Branch, End, Link, Step, Word};
use super::route::{self, LooseEnd};

/// Holds the mark of a root.
const LEFT_MARGIN: i32 = 1;
/// The cells of `─┬─ ` before a label, and of ` ─►` after it. The spaces keep a weight's sign
/// apart from the wire.
const BEFORE_LABEL: i32 = 4;
const AFTER_LABEL: i32 = 3;
/// The widest label that holds several moves. A wider one is harder to read than two rows.
const WIDEST_FOLDED_LABEL: i32 = 44;

/// The rows from one arrow to the next, and the free rows between two trees.
#[derive(Clone, Copy)]
struct Spacing {
    pitch: i32,
    gap: i32,
}

const AIRY: Spacing = Spacing { pitch: 2, gap: 0 };
const PARTED: Spacing = Spacing { pitch: 1, gap: 1 };
const TIGHT: Spacing = Spacing { pitch: 1, gap: 0 };

/// The arrows of each entry of a patch.
pub struct Arrows<'a> {
    naming: Naming<'a>,
    of_entry: Vec<Vec<Branch>>,
    room: Point,
}

impl<'a> Arrows<'a> {
    /// Folds the labels as far as they leave space in `room` for a source and a target.
    pub fn new(naming: Naming<'a>, room: Point) -> Self {
        let patch = naming.patch;
        let name = patch.states.iter().map(|&state| width(&naming.bordered(state))).max();
        let space = room.0 - LEFT_MARGIN - 2 * name.unwrap_or(0) - BEFORE_LABEL - AFTER_LABEL - 1;
        let widest = space.min(WIDEST_FOLDED_LABEL);
        let of_entry = patch.entries.iter().map(|entry| fold::arrows(&entry.branches, widest));
        Self { naming, of_entry: of_entry.collect(), room }
    }

    /// The tree of the first `count` entries, in as few rows as can be.
    pub fn tight(&self, count: usize) -> Layout {
        Tree::grow(self, count, TIGHT).layout
    }

    /// The same with the free rows and the wires that the room allows.
    pub fn spaced(&self, count: usize) -> Layout {
        let mut roomy = [AIRY, PARTED].into_iter().map(|spacing| Tree::grow(self, count, spacing));
        let fitting = roomy.find(|tree| tree.layout.size.1 <= self.room.1);
        let mut tree = fitting.unwrap_or_else(|| Tree::grow(self, count, TIGHT));
        route::join(&mut tree.layout, &tree.loose_ends, self.room);
        tree.layout
    }

    /// The columns that `arrows` of the state `source` take with their targets' names.
    fn extent(&self, source: u32, arrows: &[Branch]) -> i32 {
        let strides = strides(arrows);
        let extent = |arrow: &Branch| {
            let end = match &arrow.end {
                End::State(target) if *target == source => 1,
                End::State(target) => 1 + width(&self.naming.bordered(*target)),
                End::Choice(ids, next) => width(&self.middle(ids)) + self.extent(source, next),
            };
            strides[usize::from(arrow.ends_in_choice())] + end
        };
        arrows.iter().map(extent).max().unwrap_or(0)
    }

    fn middle(&self, middles: &[u32]) -> String {
        self.naming.face(middles[0]).bordered(NAMELESS)
    }
}

/// The columns from the end of a vertex to the states that its `arrows` end in, and to the choices.
/// The choices are aligned apart, since a long label beside them would waste the room they need.
fn strides(arrows: &[Branch]) -> [i32; 2] {
    let mut strides = [0; 2];
    for arrow in arrows {
        let stride = &mut strides[usize::from(arrow.ends_in_choice())];
        *stride = (BEFORE_LABEL + width_of(&label(&arrow.words)) + AFTER_LABEL).max(*stride);
    }
    strides
}

/// The edges with which the rounds of a label start, and those with which they end.
fn first_and_last_steps(words: &[Word]) -> (Vec<Step>, Vec<Step>) {
    let (mut first, mut last) = (Vec::new(), Vec::new());
    for round in words.chunk_by(|_, next| next.link != Link::Also) {
        let first_moves = round.iter().take_while(|word| word.link != Link::Then).count();
        let last_moves = if first_moves == round.len() { round } else { &round[round.len() - 1..] };
        first.extend(round[..first_moves].iter().flat_map(|word| &word.steps));
        last.extend(last_moves.iter().flat_map(|word| &word.steps));
    }
    (first, last)
}

struct Tree<'a> {
    arrows: &'a Arrows<'a>,
    spacing: Spacing,
    layout: Layout,
    /// The entry of each state whose arrows are drawn.
    entry_of: FxHashMap<u32, usize>,
    /// For each state without a place so far, the entry that is to give it one.
    parent_of: FxHashMap<u32, usize>,
    /// The entries that start a tree of their own.
    roots: VecDeque<usize>,
    loose_ends: Vec<LooseEnd>,
    /// The row of the next arrow.
    row: i32,
}

impl<'a> Tree<'a> {
    fn grow(arrows: &'a Arrows<'a>, count: usize, spacing: Spacing) -> Self {
        let patch = arrows.naming.patch;
        let (mut entry_of, mut parent_of) = (FxHashMap::default(), FxHashMap::default());
        for (index, entry) in patch.entries[..count].iter().enumerate() {
            if !patch.is_way_in(index) {
                entry_of.insert(entry.id, index);
            }
            for branch in &entry.branches {
                branch.visit_targets(&mut |target| {
                    parent_of.entry(target).or_insert(index);
                });
            }
        }
        if !patch.is_way_in(0) {
            parent_of.remove(&patch.entries[0].id);
        }
        let (layout, roots, loose_ends) = (Layout::default(), VecDeque::from([0]), Vec::new());
        let mut tree =
            Self { arrows, spacing, layout, entry_of, parent_of, roots, loose_ends, row: 0 };
        while let Some(root) = tree.roots.pop_front() {
            tree.place_entry(root, LEFT_MARGIN);
            tree.row += spacing.gap;
        }
        tree.layout.measure();
        tree
    }

    /// Writes a vertex in the current row, and returns the column after it.
    fn place_vertex(&mut self, ids: Vec<u32>, text: String, like: u32, column: i32) -> i32 {
        let owner = self.arrows.naming.face(like).owner;
        let role = Role::Vertex { ids, owner, has_arrowhead: column > LEFT_MARGIN };
        self.layout.write((column, self.row), [(text, role)])
    }

    fn place_entry(&mut self, index: usize, column: i32) {
        let (naming, arrows) = (&self.arrows.naming, &self.arrows.of_entry[index]);
        let entry = &naming.patch.entries[index];
        let ids = if naming.patch.is_way_in(index) { Vec::new() } else { vec![entry.id] };
        let end = self.place_vertex(ids, naming.bordered(entry.id), entry.id, column);
        self.place_arrows(index, arrows, end, &[entry.id]);
        if entry.has_more {
            let after_trunk = if arrows.is_empty() { end } else { end + 1 };
            self.layout.write((after_trunk, self.row), [note("…")]);
        }
        if entry.has_more || arrows.is_empty() {
            self.row += self.spacing.pitch;
        }
    }

    /// Leads each arrow down a trunk after the column `start`, and along a row of its own.
    fn place_arrows(&mut self, entry: usize, arrows: &'a [Branch], start: i32, sources: &[u32]) {
        let (top, strides) = (self.row, strides(arrows));
        for arrow in arrows {
            let column = start + strides[usize::from(arrow.ends_in_choice())];
            let (row, (first, last)) = (self.row, first_and_last_steps(&arrow.words));
            let mut cells = vec![(start, top)];
            cells.extend((top..=row).map(|y| (start + 1, y)));
            cells.push((start + 2, row));
            self.layout.wires.push(Wire { cells, steps: first, arrowhead: None });
            let label_end = self.layout.write((start + BEFORE_LABEL, row), label(&arrow.words));
            let (cells, rounds) = ((label_end + 1..column).map(|x| (x, row)).collect(), last.len());
            self.layout.wires.push(Wire { cells, steps: last, arrowhead: Some("►") });
            match &arrow.end {
                End::State(target) => {
                    let at = (self.place_target(entry, *target, column) - 1, row);
                    self.layout.finishes.push(Finish { at, rounds, sources: sources.to_vec() });
                }
                End::Choice(middles, next) => {
                    let text = self.arrows.middle(middles);
                    let end = self.place_vertex(middles.clone(), text, middles[0], column);
                    self.place_arrows(entry, next, end, &[sources, middles].concat());
                }
            }
        }
    }

    /// Ends the last wire, which belongs to `entry`, in `target` or in a tag for it. Returns the
    /// column after the name.
    fn place_target(&mut self, entry: usize, target: u32, column: i32) -> i32 {
        let naming = &self.arrows.naming;
        let name = naming.bordered(target);
        let end = column + width(&name);
        if self.parent_of.get(&target) != Some(&entry) {
            return self.place_tag(entry, target, column);
        }
        self.parent_of.remove(&target);
        let Some(&index) = self.entry_of.get(&target) else {
            self.place_vertex(vec![target], name, target, column);
            if !naming.patch.dead_ends.contains(&target) {
                self.layout.write((end, self.row), [note("…")]);
            }
            self.row += self.spacing.pitch;
            return end;
        };
        let extent = self.arrows.extent(target, &self.arrows.of_entry[index]);
        if extent > 0 && end + extent > self.arrows.room.0 {
            self.roots.push_back(index);
            return self.place_tag(entry, target, column);
        }
        self.place_entry(index, column);
        end
    }

    fn place_tag(&mut self, entry: usize, target: u32, column: i32) -> i32 {
        let naming = &self.arrows.naming;
        let mut text = "↺".to_owned();
        if self.entry_of.get(&target) != Some(&entry) {
            text = format!("↪{}", naming.bordered(target));
            let (wire, tag) = (self.layout.wires.len() - 1, self.layout.texts.len());
            self.loose_ends.push(LooseEnd { wire, tag, target });
        }
        let role = Role::Tag(naming.face(target).owner);
        let end = self.layout.write((column, self.row), [(text, role)]);
        self.row += self.spacing.pitch;
        end
    }
}
