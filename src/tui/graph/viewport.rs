//! Chooses how much of a graph to show, keeps its layout between frames, and scrolls.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::choice::{Form, Layouts};
use super::drawable::Drawable;
use super::layout::{Layout, Point, Role, width};
use super::paint::{Canvas, EdgeLook, Mark, Stroke, Styling};
use super::patch::{Patch, Step};

/// A graph, and where to look in it.
pub struct Subject<'a> {
    pub graph: &'a dyn Drawable,
    /// Tells graphs apart, so that a layout is kept exactly as long as its graph and its unsafe
    /// edges.
    pub version: u64,
    pub root: u32,
    /// The vertex to keep in sight.
    pub focus: u32,
    /// The source and the edge by which the focus was reached.
    pub lead: Option<(u32, u32)>,
    /// The same for the move before that.
    pub before_lead: Option<(u32, u32)>,
    /// An edge of the focus to keep in sight too.
    pub chosen: Option<u32>,
}

impl<'a> Subject<'a> {
    /// The graph from `root`, with the focus there.
    pub fn new(graph: &'a dyn Drawable, root: u32) -> Self {
        Self { graph, version: 0, root, focus: root, lead: None, before_lead: None, chosen: None }
    }
}

/// How much of a graph is on the screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coverage {
    Whole,
    /// The window is a part of the whole layout.
    Scrolled,
    Neighbourhood,
}

/// The layout of a focus's neighbourhood.
struct Nearby {
    /// The focus, the edges before it, and whether the window was panned.
    made_for: (u32, Vec<Step>, bool),
    form: Form,
    layout: Layout,
}

/// A window on a graph.
#[derive(Default)]
pub struct Viewport {
    /// The layout of the whole graph, unless that is too large.
    whole: Option<Layout>,
    nearby: Option<Nearby>,
    /// The version, root and room that the layouts were made for.
    made_for: Option<(u64, u32, Point)>,
    /// How far the layout is scrolled.
    origin: Point,
    /// Set by panning, and cleared when the focus moves.
    is_panned: bool,
    /// The version, focus and chosen edge of the last frame.
    followed: Option<(u64, u32, Option<u32>)>,
}

impl Viewport {
    /// Moves the window. It stays there until the focus moves.
    pub fn pan(&mut self, columns: i32, rows: i32) {
        self.origin = (self.origin.0.max(0) + columns, self.origin.1.max(0) + rows);
        self.is_panned = true;
    }

    /// Draws as much of `subject` as fits in `area`.
    pub fn draw(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        subject: &Subject,
        styling: &Styling,
    ) -> Coverage {
        let room = (i32::from(area.width), i32::from(area.height));
        let is_unsafe = |(from, id): Step| (styling.edge)(from, id).is_unsafe;
        self.take_up(subject, room, &is_unsafe);
        let (layout, coverage) = match &self.whole {
            Some(whole) if whole.place_of(subject.focus).is_some() => {
                (whole, if whole.fits(room) { Coverage::Whole } else { Coverage::Scrolled })
            }
            Some(_) | None => {
                let nearby = nearby(self.nearby.take(), subject, room, self.is_panned, &is_unsafe);
                (&self.nearby.insert(nearby).layout, Coverage::Neighbourhood)
            }
        };
        let mut origin = self.origin;
        if !self.is_panned {
            let start = if coverage == Coverage::Neighbourhood { (0, 0) } else { origin };
            origin = following(layout, subject, start, room);
        }
        self.origin =
            (in_sight(origin.0, layout.size.0, room.0), in_sight(origin.1, layout.size.1, room.1));
        Canvas { buffer, area, layout, origin: self.origin }.paint(styling);
        coverage
    }

    /// Like [`Viewport::draw`], with marks on the `current` vertices and the subject's lead only.
    pub fn draw_plain(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        subject: &Subject,
        current: &[u32],
    ) -> Coverage {
        let node = &|id| current.contains(&id).then_some(Mark::Current);
        let stroke = |step| if subject.lead == Some(step) { Stroke::Heavy } else { Stroke::Plain };
        let edge = &|from, id| EdgeLook { stroke: stroke((from, id)), ..EdgeLook::PLAIN };
        self.draw(buffer, area, subject, &Styling { node, edge })
    }

    /// Drops the layouts and the panning if they were for another subject.
    fn take_up(&mut self, subject: &Subject, room: Point, is_unsafe: &dyn Fn(Step) -> bool) {
        let made_for = Some((subject.version, subject.root, room));
        if self.made_for != made_for {
            let patch = Patch::around(subject.graph, subject.root, &[], is_unsafe);
            self.whole = if patch.is_whole { Layouts::new(&patch, room).whole() } else { None };
            (self.nearby, self.made_for) = (None, made_for);
        }
        let followed = Some((subject.version, subject.focus, subject.chosen));
        if self.followed != followed {
            (self.is_panned, self.followed) = (false, followed);
        }
    }
}

/// The neighbourhood of the focus, which is `last` if that still holds.
fn nearby(
    last: Option<Nearby>,
    subject: &Subject,
    room: Point,
    is_panned: bool,
    is_unsafe: &dyn Fn(Step) -> bool,
) -> Nearby {
    let trail = subject.before_lead.into_iter().chain(subject.lead).collect();
    let made_for = (subject.focus, trail, is_panned);
    let last_form = match last {
        Some(last) if last.made_for == made_for => return last,
        Some(last) => Some(last.form),
        None => None,
    };
    let around = |trail| Patch::around(subject.graph, subject.focus, trail, is_unsafe);
    let finish = |layouts: &Layouts, (form, layout)| {
        let layout = if is_panned { layouts.unbounded(form) } else { layout };
        Nearby { made_for: made_for.clone(), form, layout }
    };
    let patch = around(&made_for.1);
    let layouts = Layouts::new(&patch, room);
    if let Some(found) = layouts.of_two_rounds(last_form) {
        return finish(&layouts, found);
    }
    let partial = layouts.of_most_rounds(subject.focus, last_form);
    // The next two rounds matter more than the way in, which the trace shows too.
    if patch.is_way_in(0)
        && !patch.faces[&subject.focus].is_middle
        && layouts.is_near_miss(&partial.1)
    {
        let patch = around(&[]);
        let layouts = Layouts::new(&patch, room);
        if let Some(found) = layouts.of_two_rounds(last_form) {
            return finish(&layouts, found);
        }
    }
    finish(&layouts, partial)
}

/// Along one axis: a graph that fits is centred, and a larger one is not scrolled out of sight.
fn in_sight(origin: i32, size: i32, room: i32) -> i32 {
    if size <= room { (size - room) / 2 } else { origin.clamp(0, size - room) }
}

/// Along one axis, the origin nearest to `origin` at which `at` shows.
fn revealing(at: i32, origin: i32, pinned: i32, room: i32) -> i32 {
    if at < pinned { origin } else { origin.max(at + 1 - room).min(at - pinned) }
}

/// The origin nearest to `origin` that shows the focus, and its rounds if it can.
fn following(layout: &Layout, subject: &Subject, mut origin: Point, room: Point) -> Point {
    let Some(focus) = layout.place_of(subject.focus) else { return origin };
    let finishes = layout.finishes.iter().filter(|finish| finish.sources.contains(&subject.focus));
    let mut points: Vec<_> = finishes.map(|finish| finish.at).collect();
    let (x, y) = focus.at;
    points.extend([(x + width(&focus.text) - 1, y), (x - 1, y)]);
    if let Some(chosen) = subject.chosen {
        let label = layout.texts.iter().find(|text| match &text.role {
            Role::Move(steps) | Role::Heading(steps) => steps.contains(&(subject.focus, chosen)),
            _ => false,
        });
        if let Some(label) = label {
            // With the wire or the bar before it.
            let (x, y) = label.at;
            points.extend([
                (x + width(&label.text) - 1, y),
                ((x - 3).max(layout.pinned.0.min(x)), y),
            ]);
        }
    }
    // Later points win where not all fit.
    for (x, y) in points {
        origin.0 = revealing(x, origin.0, layout.pinned.0, room.0);
        origin.1 = revealing(y, origin.1, layout.pinned.1, room.1);
    }
    origin
}
