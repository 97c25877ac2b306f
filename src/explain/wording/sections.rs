//! Puts the parts of an explanation in order, under their titles.

use super::line::{Line, Link, Section};
use super::{cause, core, dilemma, failure, phrases, rate, repair, story, stray, tree};
use crate::explain::cause::Cause;
use crate::explain::explanation::Explanation;
use crate::explain::story::Outputs;
use crate::explain::tree::Folds;
use crate::model::{Problem, Search};
use crate::synth::IgnoredInput;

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
        let highest = self.highest_rate.as_ref().filter(|_| self.cause.is_none());
        let closest =
            closest.chain(highest.and_then(|it| rate::closest(it, problem)).map(Line::paragraph));
        // A fatal input stands in the cause.
        let countertrace = self.countertrace.iter().filter(|_| self.fatal_input().is_none());
        let countertrace = countertrace.map(|word| {
            let word = phrases::word(model, &model.inputs, word);
            Line::paragraph(format!(
                "Whatever she answers, she fails on {word} or on a prefix of it."
            ))
            .linked(Link::Countertrace)
        });
        // A play that proves the cause follows it. Any other play comes after the core.
        let mut play = Vec::new();
        if let Some(fatal) = self.fatal_input() {
            play = failure::longest_run(fatal, model);
        } else if let Some(story) = &self.story {
            play = story::lines(story, &self.breakdown, problem);
        }
        let (proof, other_play) = match self.title_of_proof() {
            Some(title) => ((title, play), Vec::new()),
            None => (("", Vec::new()), play),
        };
        let has_lap = self.story.as_ref().is_some_and(|story| story.lap.is_some());
        let is_apart = has_lap && self.dilemma.is_some();
        let unused = self.unused.sentences(model).into_iter().map(Line::paragraph);
        let core = self.core.as_ref().map(|core| core::lines(core, &self.guards(model), model));
        let omitted = self.omissions.iter().map(|omission| Line::item(omission.to_string(), 0));
        let sections = [
            ("Why", why),
            ("An input that drops out", self.ignored_lines(problem)),
            ("Warnings", self.hollow_lines(problem)),
            ("The closest call", closest.collect()),
            proof,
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

    /// The title of the story, if that is what the cause speaks of.
    fn title_of_proof(&self) -> Option<&'static str> {
        match (&self.cause, self.story.as_ref()?.outputs) {
            (Some(Cause::RateTooHigh), _) => Some("Adam's lap"),
            (_, Outputs::LastingLongest) => Some("The run that lasts longest on it"),
            (_, Outputs::WithHindsight | Outputs::AlwaysAccepted) => {
                Some("The best that Eve can do on it")
            }
            (_, Outputs::Played) => None,
        }
    }

    fn hollow_lines(&self, problem: &Problem) -> Vec<Line> {
        if let Some(Err(stop)) = &self.hollow {
            let text = format!("Whether the win is hollow is not known, because {stop}.");
            return vec![Line::paragraph(text)];
        }
        let texts = self.hollow_wins().iter().map(|hollow| hollow.describe(&problem.model));
        texts.enumerate().map(|(at, text)| Line::item(text, 0).linked(Link::Hollow(at))).collect()
    }

    fn ignored_lines(&self, problem: &Problem) -> Vec<Line> {
        match &self.ignored {
            Some(Search::Found(ignored)) => vec![
                Line::paragraph(ignored.describe(&problem.model)).linked(Link::Ignored),
                Line::paragraph(IgnoredInput::ADVICE),
            ],
            Some(Search::GaveUp(stop)) => {
                vec![Line::paragraph(format!("Whether there is one is not known, because {stop}."))]
            }
            Some(Search::Absent) | None => Vec::new(),
        }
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
        if matches!(cause, Cause::RateTooHigh) {
            let lap = self.story.as_ref().and_then(|story| story.lap.as_ref());
            lines[0].text += &rate::shortfall(lap, self.highest_rate.as_ref(), problem);
        }
        if self.fatal_input().is_some() {
            lines[0].link = Some(Link::Countertrace);
        }
        if let Some(found) = self.stray {
            stray::add(&mut lines, found, &self.repairs, &problem.model);
        }
        lines.extend(rate::only_prefixes(&self.repairs).map(Line::paragraph));
        lines.extend(repair::settings_that_work(&self.repairs).map(Line::paragraph));
        lines
    }
}
