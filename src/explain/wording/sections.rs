//! Puts the parts of an explanation in order, under their titles.

use super::line::{Line, Link, Section};
use super::{cause, core, dilemma, phrases, repair, story, tree};
use crate::explain::explanation::Explanation;
use crate::explain::story::Outputs;
use crate::explain::tree::Folds;
use crate::model::Problem;

impl Explanation {
    /// The parts that have been found, the most useful first.
    pub fn sections(&self, problem: &Problem, folds: &Folds) -> Vec<Section> {
        let model = &problem.model;
        let mut why = self.cause_lines(problem);
        // This keeps a row free for the settings, so that the page stays in place when they come.
        if self.awaits_parameters
            && !why.is_empty()
            && repair::settings_that_work(&self.repairs).is_none()
        {
            why.push(Line::paragraph("…"));
        }
        let closest = self
            .closest
            .iter()
            .map(|closest| Line::paragraph(closest.describe(problem)).linked(Link::Closest));
        let countertrace = self.countertrace.iter().map(|word| {
            let word = phrases::word(model, &model.inputs, word);
            Line::paragraph(format!(
                "Whatever she answers, she fails on {word} or on a prefix of it."
            ))
            .linked(Link::Countertrace)
        });
        // The best play on a poor input follows the cause. Any other play comes after the core.
        let (mut best_play, mut other_play) = (Vec::new(), Vec::new());
        if let Some(story) = &self.story {
            let play =
                if story.outputs == Outputs::Played { &mut other_play } else { &mut best_play };
            *play = story::lines(story, &self.breakdown, problem);
        }
        let has_lap = self.story.as_ref().is_some_and(|story| story.lap.is_some());
        let is_apart = has_lap && self.dilemma.is_some();
        let unused = self.unused.sentences(model).into_iter().map(Line::paragraph);
        let core = self.core.as_ref().map(|core| core::lines(core, &self.guards(model), model));
        let omitted = self.omissions.iter().map(|omission| Line::item(omission.to_string(), 0));
        let sections = [
            ("Why", why),
            ("The closest call", closest.collect()),
            ("The best that Eve can do on it", best_play),
            ("Unused in the file", unused.collect()),
            (Section::CORE, core.unwrap_or_default()),
            (if is_apart { "Adam also has a losing loop" } else { "One such play" }, other_play),
            ("Repairs, each confirmed by solving again", repair::lines(&self.repairs, model)),
            ("One input that beats every Eve", countertrace.collect()),
            (Section::TREE, tree::lines(&self.tree, folds, problem)),
            ("Left out", omitted.collect()),
        ];
        let filled = sections.into_iter().filter(|(_, lines)| !lines.is_empty());
        filled.map(|(title, lines)| Section { title, lines }).collect()
    }

    /// The cause, its dilemma, and the settings that remove it, as one paragraph.
    pub fn cause_text(&self, problem: &Problem) -> Option<String> {
        self.cause_lines(problem)
            .into_iter()
            .map(|line| line.text)
            .reduce(|all, next| all + " " + &next)
    }

    fn cause_lines(&self, problem: &Problem) -> Vec<Line> {
        let Some(cause) = &self.cause else { return Vec::new() };
        let mut lines = vec![Line::paragraph(cause::sentences(cause, problem))];
        if let Some(dilemma) = &self.dilemma {
            lines[0].text += &format!(" {}", dilemma::moment(&dilemma.past, &problem.model));
            lines.extend(dilemma::lines(dilemma, problem));
        }
        lines.extend(repair::settings_that_work(&self.repairs).map(Line::paragraph));
        lines
    }
}
