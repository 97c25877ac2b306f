//! The states that a drawing may show, nearest first, each with the rounds that leave it.
//!
//! The search asks for one vertex at a time and stops after `MOST_DRAWN_EDGES`, so a drawing costs
//! the same however large the graph is.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::drawable::{Drawable, Face, OutEdge, THEN, Vertex};
use crate::tui::limits::MOST_DRAWN_EDGES;

/// The longest round is that of the game on pairs: an input, Eve's output and the rival's.
const MOST_MOVES_IN_A_ROUND: usize = 3;

/// An edge, by the ids of its source and its own.
pub type Step = (u32, u32);

/// What stands before a word of a label.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Link {
    Start,
    /// The word is the only answer to the move before it.
    Then,
    /// The word is another move that goes on in the same way.
    Or,
    /// The word starts another round with the same target.
    Also,
}

/// A move in a label.
#[derive(Clone)]
pub struct Word {
    pub link: Link,
    pub text: String,
    pub is_unsafe: bool,
    /// The edges that it stands for, one for each way to it.
    pub steps: Vec<Step>,
    /// The middles of rounds that its link stands for.
    pub middles: Vec<u32>,
}

/// Moves that follow each other without a choice.
#[derive(Clone)]
pub struct Branch {
    /// Never empty.
    pub words: Vec<Word>,
    pub end: End,
}

/// Where a branch gets to.
#[derive(Clone)]
pub enum End {
    State(u32),
    /// The middle of a round, with a choice. Several middles with the same choice may be one.
    Choice(Vec<u32>, Vec<Branch>),
}

/// A state with its rounds.
pub struct Entry {
    pub id: u32,
    pub branches: Vec<Branch>,
    /// Whether some of its rounds are left out.
    pub has_more: bool,
    /// The rounds that end on the way to it from the focus.
    pub distance: usize,
}

/// A part of a graph. Each entry but the first is the target of an earlier one.
#[derive(Default)]
pub struct Patch {
    pub entries: Vec<Entry>,
    /// The face of every vertex that the patch mentions.
    pub faces: FxHashMap<u32, Face>,
    /// The vertices that are drawn by name, in the order of their first mention.
    pub states: Vec<u32>,
    has_way_in: bool,
    /// The states that are known to have no edges.
    pub dead_ends: FxHashSet<u32>,
    /// Whether nothing that can be reached is left out.
    pub is_whole: bool,
}

impl Branch {
    pub fn ends_in_choice(&self) -> bool {
        matches!(self.end, End::Choice(..))
    }

    /// Calls `visit` on the target of each round.
    pub fn visit_targets(&self, visit: &mut impl FnMut(u32)) {
        match &self.end {
            End::State(state) => visit(*state),
            End::Choice(_, branches) => branches.iter().for_each(|next| next.visit_targets(visit)),
        }
    }
}

impl Patch {
    /// The part of `graph` that follows `focus`. `trail` has the last edges before it, oldest first.
    pub fn around(
        graph: &dyn Drawable,
        focus: u32,
        trail: &[Step],
        is_unsafe: &dyn Fn(Step) -> bool,
    ) -> Self {
        let mut search = Search { graph, is_unsafe, patch: Self::default(), edges: 0 };
        let mut waiting = VecDeque::new();
        let way_in = search.way_in(focus, trail);
        match &way_in {
            Some(entry) if graph.face(focus).is_middle => {
                entry.branches[0].visit_targets(&mut |target| waiting.push_back((target, 1)));
            }
            Some(_) | None => waiting.push_back((focus, 0)),
        }
        search.patch.has_way_in = way_in.is_some();
        search.patch.entries.extend(way_in);
        search.spread(waiting);
        search.patch
    }

    /// Whether the entry with this index is only the way in: a state with just the moves that led
    /// to the focus. The state may have a full entry too.
    pub fn is_way_in(&self, index: usize) -> bool {
        self.has_way_in && index == 0
    }

    /// How many entries it takes to show the states up to `distance`.
    pub fn count_within(&self, distance: usize) -> usize {
        self.entries.partition_point(|entry| entry.distance <= distance)
    }
}

struct Search<'a> {
    graph: &'a dyn Drawable,
    is_unsafe: &'a dyn Fn(Step) -> bool,
    patch: Patch,
    /// How many edges the patch has so far.
    edges: usize,
}

impl Search<'_> {
    /// The end of `trail`, from its last state on. A loop needs none, since the focus shows it.
    fn way_in(&mut self, focus: u32, trail: &[Step]) -> Option<Entry> {
        let start = trail.iter().rposition(|step| !self.graph.face(step.0).is_middle).unwrap_or(0);
        let source = trail.get(start)?.0;
        if source == focus {
            return None;
        }
        let entry = self.entry(source, &trail[start..], 0);
        // The graph may hide an edge of the trail.
        let arrives = self.patch.faces.contains_key(&focus) && !entry.branches.is_empty();
        if arrives { Some(entry) } else { None }
    }

    /// Adds entries breadth first. Only the focus may be shown with a part of its rounds.
    fn spread(&mut self, mut waiting: VecDeque<(u32, usize)>) {
        let mut seen = FxHashSet::default();
        while let Some((state, distance)) = waiting.pop_front() {
            if !seen.insert(state) {
                continue;
            }
            let entry = self.entry(state, &[], distance);
            if self.edges > MOST_DRAWN_EDGES && distance > 0 {
                return;
            }
            for branch in &entry.branches {
                branch.visit_targets(&mut |target| waiting.push_back((target, distance + 1)));
            }
            if entry.branches.is_empty() && !entry.has_more {
                self.patch.dead_ends.insert(state);
            }
            self.patch.entries.push(entry);
        }
        self.patch.is_whole = self.patch.entries.iter().all(|entry| !entry.has_more);
    }

    fn entry(&mut self, id: u32, trail: &[Step], distance: usize) -> Entry {
        let vertex = self.graph.vertex(id);
        self.mention(id, vertex.face.clone());
        let mut has_more = false;
        let branches = self.branches((id, vertex), trail, 1, &mut has_more);
        Entry { id, branches, has_more, distance }
    }

    fn mention(&mut self, state: u32, face: Face) {
        if self.patch.faces.insert(state, face).is_none() {
            self.patch.states.push(state);
        }
    }

    /// The branches of a vertex from which the `moves`th move of a round is made. While `trail`
    /// lasts, only its edges are followed.
    fn branches(
        &mut self,
        (id, vertex): (u32, Vertex),
        trail: &[Step],
        moves: usize,
        has_more: &mut bool,
    ) -> Vec<Branch> {
        *has_more |= vertex.has_more && trail.is_empty();
        let mut branches = Vec::new();
        for edge in vertex.edges {
            if trail.first().is_some_and(|&step| step != (id, edge.id)) {
                continue;
            }
            self.edges += 1;
            if self.edges > MOST_DRAWN_EDGES && !branches.is_empty() {
                *has_more = true;
                break;
            }
            let mut branch = Branch { words: self.words(id, &edge), end: End::State(edge.to) };
            let face = self.graph.face(edge.to);
            let mut next = Vec::new();
            if face.is_middle && !face.is_critical && moves < MOST_MOVES_IN_A_ROUND {
                let middle = (edge.to, self.graph.vertex(edge.to));
                next = self.branches(middle, trail.get(1..).unwrap_or(&[]), moves + 1, has_more);
            }
            if next.is_empty() {
                self.mention(edge.to, face);
            } else {
                self.patch.faces.insert(edge.to, face);
                continue_through(&mut branch, edge.to, next);
            }
            branches.push(branch);
        }
        branches
    }

    fn words(&self, from: u32, edge: &OutEdge) -> Vec<Word> {
        let step = (from, edge.id);
        let word = |link, text: &str, is_unsafe| Word {
            link,
            text: text.to_owned(),
            is_unsafe,
            steps: vec![step],
            middles: Vec::new(),
        };
        let is_unsafe = (self.is_unsafe)(step);
        match edge.label.split_once(THEN) {
            Some((input, output)) => {
                vec![word(Link::Start, input, is_unsafe), word(Link::Then, output, false)]
            }
            None => vec![word(Link::Start, &edge.label, is_unsafe)],
        }
    }
}

/// Lets `branch` go on through `middle`, which has the branches `next`.
fn continue_through(branch: &mut Branch, middle: u32, mut next: Vec<Branch>) {
    if next.len() > 1 {
        branch.end = End::Choice(vec![middle], next);
        return;
    }
    let mut only = next.remove(0);
    (only.words[0].link, only.words[0].middles) = (Link::Then, vec![middle]);
    branch.words.append(&mut only.words);
    branch.end = only.end;
}
