//! Picks the layout that suits the room: a tree where that shows enough, and else a table.

use std::cell::{OnceCell, RefCell};
use std::convert::Infallible;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::layout::{Layout, Point};
use super::naming::{Length, Naming};
use super::patch::Patch;
use super::sheet::Sheet;
use super::table::{Rounds, Shape};
use super::tree::Arrows;
use crate::solve::bound::gallop;

/// The most rounds that a table shows after the focus. More would bury the states that matter.
const MOST_ROUNDS_IN_A_TABLE: usize = 3;
/// A tree of up to this many windows' height scrolls, and so never jumps. In a higher one, most
/// targets would be out of sight, so only the neighbourhood is laid out.
const MOST_SCROLLED_WINDOWS: i32 = 2;

/// A way to lay a patch out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Tree,
    Table(Shape, Length),
    /// A table whose further columns go on below.
    Bands(Shape, Length),
}

impl Form {
    /// `None` for a tree.
    fn shape(self) -> Option<Shape> {
        match self {
            Self::Tree => None,
            Self::Table(shape, _) | Self::Bands(shape, _) => Some(shape),
        }
    }

    /// Whether it is so hard to read that only the sight of two whole rounds is worth it.
    fn is_last_resort(self) -> bool {
        matches!(self, Self::Bands(..) | Self::Table(_, Length::Initials))
    }
}

/// All layouts of one patch in one room.
pub struct Layouts<'a> {
    patch: &'a Patch,
    room: Point,
    /// The states' names at each `Length`, made on demand. Most patches need only the first.
    namings: [OnceCell<Naming<'a>>; 3],
    arrows: Arrows<'a>,
    rounds: Rounds,
    /// The sheets made so far, by shape, length and count of entries.
    sheets: RefCell<FxHashMap<(Shape, Length, usize), Rc<Sheet>>>,
}

impl<'a> Layouts<'a> {
    pub fn new(patch: &'a Patch, room: Point) -> Self {
        let arrows = Arrows::new(Naming::new(patch, Length::Full), room);
        let (namings, sheets) = Default::default();
        Self { patch, room, namings, arrows, rounds: Rounds::new(patch), sheets }
    }

    /// The layout of the whole patch, if it fits or nearly so.
    pub fn whole(&self) -> Option<Layout> {
        let (count, room) = (self.patch.entries.len(), self.room);
        for form in self.forms(None) {
            if !form.is_last_resort() && self.fits(form, count) {
                return Some(self.finished(form, count));
            }
        }
        let tree = self.arrows.tight(count);
        if tree.fits((room.0, MOST_SCROLLED_WINDOWS * room.1)) { Some(tree) } else { None }
    }

    /// A layout that shows the next two rounds in full, and more if there is room. The form of the
    /// `last` frame is kept if it can be, so that the eye can follow.
    pub fn of_two_rounds(&self, last: Option<Form>) -> Option<(Form, Layout)> {
        let least = self.patch.count_within(1);
        let form = self.forms(last).into_iter().find(|&form| self.fits(form, least))?;
        let most = match form {
            Form::Tree => self.patch.entries.len(),
            Form::Bands(..) | Form::Table(_, Length::Initials) => least,
            Form::Table(..) => self.patch.count_within(MOST_ROUNDS_IN_A_TABLE - 1),
        };
        Some((form, self.finished(form, most_that(least, most, |count| self.fits(form, count)))))
    }

    /// The layout that shows most of the next two rounds. The shape of the `last` frame gets a
    /// quarter more.
    pub fn of_most_rounds(&self, focus: u32, last: Option<Form>) -> (Form, Layout) {
        let (least, most) = (self.patch.count_within(0), self.patch.count_within(1));
        let mut best = (0, Form::Tree, least);
        // Full names never show more than brief ones.
        let tables = self.shapes().into_iter().map(|shape| Form::Table(shape, Length::Brief));
        for form in [Form::Tree].into_iter().chain(tables) {
            let count = most_that(least, most, |count| self.has_room_for_states(form, count));
            let is_kept = last.is_some_and(|last| last.shape() == form.shape());
            let worth = self.worth(form, count, focus) * if is_kept { 5 } else { 4 };
            if worth > best.0 {
                best = (worth, form, count);
            }
        }
        let (_, mut form, count) = best;
        if let Some(shape) = form.shape()
            && self.sheet(shape, Length::Full, count).size().0 <= self.room.0
        {
            form = Form::Table(shape, Length::Full);
        }
        (form, self.finished(form, count))
    }

    /// How many rounds show in `form` with `count` entries. One from `focus` counts four times.
    fn worth(&self, form: Form, count: usize, focus: u32) -> usize {
        let mut worth = 0;
        for finish in self.tight(form, count).finishes_in(self.room) {
            worth += finish.rounds * if finish.sources.contains(&focus) { 4 } else { 1 };
        }
        worth
    }

    /// All of the patch in `form`, for panning.
    pub fn unbounded(&self, form: Form) -> Layout {
        self.tight(form, self.patch.entries.len())
    }

    /// The shapes that suit the patch.
    fn shapes(&self) -> Vec<Shape> {
        let mut shapes = vec![Shape::Down];
        if self.rounds.have_inputs() {
            shapes.extend([Shape::Across, Shape::AcrossWithWeights]);
        }
        shapes
    }

    /// The forms that suit the patch: `first` unless it is a last resort, and then the easiest to read.
    fn forms(&self, first: Option<Form>) -> Vec<Form> {
        let (shapes, mut forms) = (self.shapes(), vec![Form::Tree]);
        for length in [Length::Full, Length::Brief] {
            forms.extend(shapes.iter().map(|&shape| Form::Table(shape, length)));
        }
        forms.extend(shapes.iter().map(|&shape| Form::Bands(shape, Length::Brief)));
        forms.extend(shapes.iter().map(|&shape| Form::Table(shape, Length::Initials)));
        forms.sort_by_key(|&form| Some(form) != first || form.is_last_resort());
        forms
    }

    fn sheet(&self, shape: Shape, length: Length, count: usize) -> Rc<Sheet> {
        let naming = self.namings[length as usize].get_or_init(|| Naming::new(self.patch, length));
        let mut sheets = self.sheets.borrow_mut();
        let sheet = sheets.entry((shape, length, count));
        sheet.or_insert_with(|| Rc::new(self.rounds.table(naming, shape, count))).clone()
    }

    /// Whether the first `count` entries fit in `form`.
    fn fits(&self, form: Form, count: usize) -> bool {
        let (Form::Table(shape, length) | Form::Bands(shape, length)) = form else {
            return self.arrows.tight(count).fits(self.room);
        };
        // One sheet rules most forms out: other names hardly change its height or halve its area.
        let (width, height) = self.sheet(shape, Length::Brief, count).size();
        if height > self.room.1 || width * height / 2 > self.room.0 * self.room.1 {
            return false;
        }
        if form == Form::Bands(shape, length) {
            return self.tight(form, count).fits(self.room);
        }
        let (width, height) = self.sheet(shape, length, count).size();
        width <= self.room.0 && height <= self.room.1
    }

    /// The first `count` entries in `form`, without the spacing of a tree.
    fn tight(&self, form: Form, count: usize) -> Layout {
        match form {
            Form::Tree => self.arrows.tight(count),
            Form::Table(shape, length) => self.sheet(shape, length, count).in_one_piece(self.room),
            Form::Bands(shape, length) => self.sheet(shape, length, count).in_bands(self.room),
        }
    }

    fn finished(&self, form: Form, count: usize) -> Layout {
        match form {
            Form::Tree => self.arrows.spaced(count),
            Form::Table(..) | Form::Bands(..) => self.tight(form, count),
        }
    }

    /// Whether `count` entries fit in the direction in which `form` adds them.
    fn has_room_for_states(&self, form: Form, count: usize) -> bool {
        match form {
            Form::Table(Shape::Down, length) => {
                self.sheet(Shape::Down, length, count).size().1 <= self.room.1
            }
            Form::Table(shape, length) => self.sheet(shape, length, count).size().0 <= self.room.0,
            Form::Tree | Form::Bands(..) => self.tight(form, count).size.1 <= self.room.1,
        }
    }

    /// Whether `layout` shows at least half of the next two rounds.
    pub fn is_near_miss(&self, layout: &Layout) -> bool {
        let shown: usize = layout.finishes_in(self.room).map(|finish| finish.rounds).sum();
        2 * shown >= self.rounds.count(self.patch.count_within(1))
    }
}

/// The greatest count up to `most` that `fits`, and `least` if none does. Small counts are tried
/// first, since they cost less.
fn most_that(least: usize, most: usize, fits: impl Fn(usize) -> bool) -> usize {
    let is_last = |count: usize| count >= most || !fits(count + 1);
    let Ok(more) = gallop(|more: &usize| Ok::<_, Infallible>(is_last(least + more)));
    least + more
}
