//! A policy's rules, with those that fire marked.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use crate::model::{Policy, RuleId};
use crate::tui::action::Navigation;
use crate::tui::panels::surface::{Surface, wrapped};
use crate::tui::theme;

/// The rules to mark.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Marks {
    pub now: Option<RuleId>,
    pub last: Option<RuleId>,
}

/// How far the list of rules has scrolled.
#[derive(Default)]
pub struct RuleList {
    /// The first rule on the screen.
    top: usize,
    /// The marks of the last frame. The list scrolls to a mark only when they change.
    marks: Marks,
}

impl RuleList {
    /// Moves by this many rules.
    pub fn scroll(&mut self, by: isize) {
        self.top = self.top.saturating_add_signed(by);
    }

    /// Draws as many rules as fit, and says so if there are more.
    pub fn draw(
        &mut self,
        surface: &mut Surface,
        area: Rect,
        title: &str,
        policy: &Policy,
        marks: Marks,
    ) {
        let Some(last_rule) = policy.rules.len().checked_sub(1) else {
            surface.panel(area, title, "");
            return;
        };
        let room = usize::from(area.height.saturating_sub(1));
        let lines_of = |index| rule_lines(policy, RuleId::new(index), marks, area.width);
        // The first rule from which those up to `last` fit.
        let first_before = |last: usize| {
            let (mut first, mut used) = (last, lines_of(last).len());
            while first > 0 && used + lines_of(first - 1).len() <= room {
                first -= 1;
                used += lines_of(first).len();
            }
            first
        };
        if marks != self.marks {
            for marked in [marks.last, marks.now].into_iter().flatten() {
                self.top = self.top.clamp(first_before(marked.index()), marked.index());
            }
            self.marks = marks;
        }
        let lowest_top = first_before(last_rule);
        self.top = self.top.min(lowest_top);
        let remark = if lowest_top > 0 { "J K scroll" } else { "first match wins" };
        let mut legend = format!("{remark}  ●fires now  ━fired last");
        if title.len() + legend.chars().count() + 2 > area.width.into() {
            legend = format!("{remark}  ●now  ━last");
        }
        let inner = surface.panel(area, title, &legend);
        surface.lines(inner, (self.top..=last_rule).flat_map(lines_of));
        surface.on_wheel(area, Navigation::Pan(0, -1), Navigation::Pan(0, 1));
    }
}

/// The rows that the rules take with their title, but at most `most`.
pub fn height(policy: &Policy, width: u16, most: u16) -> u16 {
    let lines_of = |index| rule_lines(policy, RuleId::new(index), Marks::default(), width);
    let lines = (0..policy.rules.len()).flat_map(lines_of).take(most.into()).count();
    most.min(1 + lines as u16)
}

fn rule_lines(policy: &Policy, rule: RuleId, marks: Marks, width: u16) -> Vec<Line<'static>> {
    let last_mark = if marks.last == Some(rule) { "━" } else { " " };
    let (now_mark, style) = if marks.now == Some(rule) {
        ("●", theme::GOOD.patch(theme::STRONG))
    } else {
        (" ", theme::PLAIN)
    };
    let digits = policy.rules.len().to_string().len();
    let indent = " ".repeat(digits + 5);
    let room = width.saturating_sub(indent.len() as u16);
    let mut lines = wrapped(&policy.rules[rule].text, room, style);
    let head = format!("{last_mark}{now_mark} {:>digits$}  ", rule.index() + 1);
    for (index, line) in lines.iter_mut().enumerate() {
        line.spans.insert(0, Span::raw(if index == 0 { head.clone() } else { indent.clone() }));
    }
    lines
}
