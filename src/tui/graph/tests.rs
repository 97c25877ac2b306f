//! Draws every example's arena, solved game and strategy, and reads the cells as a user would.

use std::cell::Cell;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use rustc_hash::{FxHashMap, FxHashSet};

use super::drawable::{Drawable, Face, NAMELESS, OutEdge, Vertex};
use super::fold;
use super::naming::{Length, Naming};
use super::patch::{Branch, End, Link, Patch, Step};
use super::{Coverage, Excerpt, ModelGraph, Subject, Viewport};
use crate::format::{Options, Source, gallery};
use crate::model::{Budget, EdgeId, Model, Problem};
use crate::tests::{solution, try_load};
use crate::tui::limits::MOST_DRAWN_EDGES;
use crate::tui::tests::text_of;

/// The graph's room in the Play view at 80x24, 120x36 and 200x60.
const ROOMS: [(u16, u16); 3] = [(80, 8), (120, 17), (200, 34)];

const HEAT_PUMP: &str = "
    inputs = ['w({mild, cold, sunny})']
    outputs = ['idle', 'grid', 'batt', 'charge']
    final = 'temp >= 19 & temp <= 22'
    variables = { temp = '16..24 init 20', soc = '0..5 init 2', hour = '0..7' }
    [[rules]]
    input = 'w(x)'
    output = 'idle'
    then = 'temp = max(16, temp - (x == cold ? 2 : 1)), hour = (hour + 1) % 8'
    [[rules]]
    input = 'w(x)'
    output = 'grid'
    weight = 'hour >= 5 ? -4 : -1.5'
    then = 'temp = min(24, temp + (x == cold ? 0 : 1)), hour = (hour + 1) % 8'
    [[rules]]
    input = 'w(x)'
    output = 'batt'
    when = 'soc > 0'
    then = 'temp = min(24, temp + 1), soc = soc - 1, hour = (hour + 1) % 8'
    [[rules]]
    input = 'w(sunny)'
    output = 'charge'
    then = 'soc = min(5, soc + 2), temp = max(16, temp - 1), hour = (hour + 1) % 8'";

fn open(source: Source) -> Problem {
    try_load(&source, &Options::default()).unwrap()
}

/// Calls `visit` with the name, the graph and the root of each drawing of each example.
fn for_each_graph(mut visit: impl FnMut(&str, &dyn Drawable, u32)) {
    let budget = Budget::default();
    for source in gallery::examples() {
        let name = source.name.clone();
        let mut solution = solution(&open(source));
        let (model, start) = (solution.referee.model(), solution.referee.start());
        visit(&name, &ModelGraph { model, only: None }, model.initial.0);
        let game = Excerpt::of_game(&solution.solved_game(&budget).unwrap(), &start);
        visit(&format!("{name}, solved game"), &game, game.root);
        if let Ok(Some(strategy)) = solution.strategy(&budget) {
            visit(&format!("{name}, strategy"), &strategy, strategy.initial.0);
        }
    }
}

/// The rows of a drawing in which `subject`'s focus is current and its lead was the last move.
fn draw(subject: &Subject, (width, height): (u16, u16)) -> (String, Coverage) {
    let area = Rect::new(0, 0, width, height);
    let mut buffer = Buffer::empty(area);
    let coverage = Viewport::default().draw_plain(&mut buffer, area, subject, &[subject.focus]);
    (text_of(&buffer), coverage)
}

#[test]
fn no_wires_cross_and_few_bend() {
    // The ceilings are sums over the other examples.
    let uncounted = "@thermostat @k-server @page-migration @tcp-ack @task-system @makespan @packets \
        @pump @robot @driver @bus @buckets";
    let (mut graphs, mut bends) = (0, [0; 3]);
    for_each_graph(|name, graph, root| {
        graphs += 1;
        let mut was_whole = false;
        for (size, room) in ROOMS.into_iter().enumerate() {
            let (picture, coverage) = draw(&Subject::new(graph, root), room);
            assert!(!picture.contains(['┼', '╋']), "{name}\n{picture}");
            // These games have a fan for each choice of the rival, as their twins stay apart.
            let has_twins = ["@courier, solved game", "@buffer, solved game"].contains(&name);
            if !has_twins && !uncounted.split(' ').any(|example| name.starts_with(example)) {
                bends[size] += picture.matches(['┌', '┐', '└', '┘', '┏', '┓', '┗', '┛']).count();
            }
            assert!(coverage == Coverage::Whole || !was_whole, "more room shows less of {name}");
            was_whole = coverage == Coverage::Whole;
        }
    });
    assert!(graphs > 2 * gallery::examples().count());
    // Most are the corner that ends a vertex's fan of arrows.
    let ceilings = [65, 141, 146];
    assert!(bends.iter().zip(ceilings).all(|(&bends, ceiling)| bends <= ceiling), "{bends:?}");
}

#[test]
fn no_weight_touches_a_wire() {
    let is_wire = |character: char| ('\u{2500}'..='\u{257f}').contains(&character);
    let mut signs = 0;
    for_each_graph(|name, graph, root| {
        let lead = graph.vertex(root).edges.first().map(|edge| (root, edge.id));
        for room in ROOMS {
            let picture = draw(&Subject { lead, ..Subject::new(graph, root) }, room).0;
            signs += picture.matches(" -").count();
            for pair in picture.chars().collect::<Vec<_>>().windows(2) {
                let starts =
                    is_wire(pair[0]) && (pair[1].is_ascii_digit() || "+-".contains(pair[1]));
                let ends = pair[0].is_ascii_digit() && is_wire(pair[1]);
                assert!(!starts && !ends, "{name}\n{picture}");
            }
        }
    });
    assert!(signs > 100);
}

#[test]
fn no_two_states_read_the_same() {
    for_each_graph(|name, graph, root| {
        let patch = Patch::around(graph, root, &[], &|_| false);
        for length in [Length::Full, Length::Brief, Length::Initials] {
            let (naming, mut named) = (Naming::new(&patch, length), FxHashMap::default());
            for &state in patch.states.iter().filter(|state| patch.faces[state].name != NAMELESS) {
                let text = naming.in_table(state);
                assert_eq!(named.insert(text.clone(), state), None, "{name}: {text}");
            }
        }
    });
}

/// Each round that a reader finds in `arrows`, as its moves and its target.
fn as_read(arrows: &[Branch]) -> Vec<String> {
    let mut rounds = Vec::new();
    for arrow in arrows {
        let ends = match &arrow.end {
            End::State(target) => vec![format!("to {target}")],
            End::Choice(_, next) => as_read(next),
        };
        for phrase in arrow.words.chunk_by(|_, next| next.link != Link::Also) {
            let (later, first): (Vec<_>, Vec<_>) =
                phrase.iter().partition(|w| w.link == Link::Then);
            let later: String = later.iter().map(|word| format!("{} / ", word.text)).collect();
            for word in first {
                rounds.extend(ends.iter().map(|end| format!("{} / {later}{end}", word.text)));
            }
        }
    }
    rounds.sort();
    rounds
}

/// The same from the graph itself.
fn as_played(graph: &dyn Drawable, from: u32) -> Vec<String> {
    let mut rounds = Vec::new();
    for edge in graph.vertex(from).edges {
        let target = graph.vertex(edge.to);
        let goes_on = target.face.is_middle && !target.face.is_critical && !target.edges.is_empty();
        let ends =
            if goes_on { as_played(graph, edge.to) } else { vec![format!("to {}", edge.to)] };
        rounds.extend(ends.iter().map(|end| format!("{} / {end}", edge.label)));
    }
    rounds.sort();
    rounds
}

#[test]
fn folded_arrows_say_exactly_the_rounds_of_the_graph() {
    for_each_graph(|name, graph, root| {
        for entry in Patch::around(graph, root, &[], &|_| false).entries {
            for widest in [0, 25, 1000] {
                let arrows = fold::arrows(&entry.branches, widest);
                let (read, mut played) = (as_read(&arrows), as_played(graph, entry.id));
                if entry.has_more
                    && ["@pump", "@bus", "@buckets"].iter().any(|it| name.starts_with(it))
                {
                    // A state with more rounds than a drawing holds shows only some.
                    played.retain(|round| read.binary_search(round).is_ok());
                }
                assert_eq!(read, played, "{name}");
            }
        }
    });
}

/// The edges of `model`, each with its target.
fn steps(model: &Model) -> impl Iterator<Item = (Step, u32)> {
    let to = |edge: EdgeId| model.arena.edge(edge).to.0;
    model.arena.all_edges().map(move |(from, edge)| ((from.0, edge.0), to(edge)))
}

#[test]
fn every_position_can_be_seen_also_in_the_middle_of_a_round() {
    for source in gallery::examples() {
        let model = &open(source).model;
        let graph = ModelGraph { model, only: None };
        for (lead, focus) in steps(model).take(40) {
            let subject =
                Subject { focus, lead: Some(lead), ..Subject::new(&graph, model.initial.0) };
            let small = draw(&subject, ROOMS[0]).0;
            assert_eq!(small.matches('●').count(), 1, "\n{small}");
            let large = draw(&subject, ROOMS[2]).0;
            assert_eq!(large.matches('●').count(), 1, "\n{large}");
        }
    }
}

#[test]
fn a_round_without_a_choice_is_one_arrow() {
    let model = &open(gallery::find("battery").unwrap()).model;
    let graph = ModelGraph { model, only: None };
    let start = Subject::new(&graph, model.initial.0);
    let picture = draw(&start, ROOMS[1]).0;
    assert!(picture.contains("─ sun, cloud / run -2 ─"), "\n{picture}");
    assert!(picture.contains("─ sun / charge +2; cloud / charge +1 ─►↺"), "\n{picture}");
    let (sun, focus) = steps(model).nth(1).unwrap();
    let picture = draw(&Subject { focus, lead: Some(sun), ..start }, ROOMS[1]).0;
    assert!(picture.contains("━ sun ● charge +2; cloud / charge +1 ─►↺"), "\n{picture}");
}

/// The target of each round of `state`.
fn rounds_of(graph: &dyn Drawable, state: u32) -> Vec<u32> {
    let middles = graph.vertex(state).edges.into_iter().map(|edge| graph.vertex(edge.to));
    middles.flat_map(|middle| middle.edges).map(|edge| edge.to).collect()
}

#[test]
fn the_next_two_rounds_of_a_large_model_fit_in_120_by_36() {
    let model = &open(Source::from_text("heat.toml", HEAT_PUMP)).model;
    let graph = ModelGraph { model, only: None };
    let arrivals = steps(model).filter(|&(_, to)| !graph.face(to).is_middle);
    for (lead, focus) in arrivals.step_by(61) {
        let before_lead = steps(model).find(|&(_, to)| to == lead.0).map(|(step, _)| step);
        let start = Subject::new(&graph, model.initial.0);
        let picture = draw(&Subject { focus, lead: Some(lead), before_lead, ..start }, ROOMS[1]).0;
        let first = rounds_of(&graph, focus);
        let next: FxHashSet<_> = first.iter().copied().collect();
        let second: usize = next.into_iter().map(|state| rounds_of(&graph, state).len()).sum();
        assert!(picture.matches('→').count() >= first.len() + second, "\n{picture}");
        assert!(!picture.contains('…') && picture.contains('●'), "\n{picture}");
    }
}

/// A ring of a million states with three inputs each, which counts how often it is asked.
struct Ring(Cell<usize>);

impl Drawable for Ring {
    fn vertex(&self, id: u32) -> Vertex {
        let edge = |n| OutEdge { id: n, to: (3 * id + n) % 1_000_000, label: format!("i{n} / o") };
        Vertex::new(self.face(id), (1..=3).map(edge))
    }

    fn face(&self, id: u32) -> Face {
        self.0.set(self.0.get() + 1);
        Face {
            name: format!("n={id}"),
            owner: None,
            is_critical: false,
            is_middle: false,
            note: String::new(),
        }
    }
}

#[test]
fn a_drawing_asks_for_few_vertices_however_many_there_are() {
    let ring = Ring(Cell::new(0));
    let picture = draw(&Subject { focus: 1000, ..Subject::new(&ring, 0) }, ROOMS[1]).0;
    assert!(picture.contains("●(n=1000)") && picture.contains("(n=9012)"), "\n{picture}");
    // The patches of the root and of the focus each ask for the source and the target of an edge.
    assert!(ring.0.get() <= 4 * MOST_DRAWN_EDGES, "{}", ring.0.get());
}
