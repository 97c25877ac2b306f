//! An explanation as titled lines, for the command line and the Why view alike.

use super::Explanation;
use crate::check;
use crate::model::Model;

/// What a line can be used for in the explorer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Countertrace,
    Row(usize),
    Repair(usize),
    Closest,
}

pub struct Section {
    pub title: &'static str,
    pub lines: Vec<(String, Option<Link>)>,
    /// Whether the lines are items, rather than paragraphs.
    pub is_list: bool,
}

const MOST_CORE_LINES: usize = 40;

impl Explanation {
    pub fn sections(&self, model: &Model) -> Vec<Section> {
        let paragraph = |title, line: Option<(String, Option<Link>)>| Section {
            title,
            lines: line.into_iter().collect(),
            is_list: false,
        };
        let list = |title, lines| Section { title, lines, is_list: true };
        let core = self.core.as_ref().map(|core| {
            let mut lines: Vec<_> = core
                .moves
                .iter()
                .take(MOST_CORE_LINES)
                .map(|item| (item.describe(model), None))
                .collect();
            match core.moves.len() {
                0 => lines.push(("none: he needs no choice of his own".to_owned(), None)),
                count if count > MOST_CORE_LINES => {
                    lines.push((format!("and {} more", count - MOST_CORE_LINES), None))
                }
                _ => {}
            }
            lines
        });
        let repairs = self
            .repairs
            .iter()
            .enumerate()
            .map(|(index, repair)| (repair.describe(model), Some(Link::Repair(index))));
        let sections = [
            paragraph("Why", self.cause.as_ref().map(|cause| (cause.story.clone(), None))),
            paragraph(
                "The closest call",
                self.closest.as_ref().map(|closest| (closest.describe(model), Some(Link::Closest))),
            ),
            list("Repairs, each confirmed by solving again", repairs.collect()),
            paragraph(
                "One input that beats every Eve",
                self.countertrace
                    .as_ref()
                    .map(|word| (check::spelled(word), Some(Link::Countertrace))),
            ),
            list(
                "Adam's winning tree",
                (0..self.tree.rows.len())
                    .map(|row| (self.tree.text(row), Some(Link::Row(row))))
                    .collect(),
            ),
            list("Core: moves that are enough for Adam", core.unwrap_or_default()),
            list(
                "Left out",
                self.omitted.iter().map(|sentence| (sentence.clone(), None)).collect(),
            ),
        ];
        sections.into_iter().filter(|section| !section.lines.is_empty()).collect()
    }
}
