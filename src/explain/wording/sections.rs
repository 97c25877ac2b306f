//! Puts the parts of an explanation in order, under their titles.

use super::line::{Line, Link, Section};
use super::{cause, core, dilemma, failure, phrases, rate, repair, story, stray, tree, win};
use crate::explain::cause::Cause;
use crate::explain::core::Guards;
use crate::explain::explanation::{Explanation, Settled};
use crate::explain::story::{Breakdown, Outputs};
use crate::explain::tree::Folds;
use crate::model::text::counted;
use crate::model::{Problem, Search};
use crate::synth::IgnoredInput;

const LASTING_LONGEST: &str = "The run that lasts longest on that input";
/// In lines: half of a small screen.
const LONG_PROOF: usize = 10;

/// How an explanation is shown while it is being found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// It is drawn anew each time, so what the repairs show of the cause stands beside it.
    Page,
    /// What is printed stays, so only sections that will not change are given.
    Stream,
}

impl Explanation {
    /// The parts that have been found, the most useful first.
    pub fn sections(&self, problem: &Problem, folds: &Folds, layout: Layout) -> Vec<Section> {
        let model = &problem.model;
        let mut why = self.cause_lines(problem);
        let mut more = Vec::new();
        match layout {
            Layout::Page => self.add_what_helps(&mut why, problem),
            Layout::Stream => self.add_what_repairs_show(&mut more, problem),
        }
        // This keeps a row free for the settings, so that the page stays in place when they come.
        if layout == Layout::Page
            && self.awaits_parameters
            && !why.is_empty()
            && repair::settings_that_work(&self.repairs).is_none()
        {
            why.push(Line::paragraph("…"));
        }
        let mut closest: Vec<_> = self.closest.iter().flat_map(|it| it.lines(problem)).collect();
        let highest = self.highest_rate.as_ref().filter(|_| self.cause.is_none());
        closest.extend(highest.and_then(|it| rate::closest(it, problem)).map(Line::paragraph));
        closest.extend(win::calls(&self.calls, problem));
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
        let play = self.story.iter().flat_map(|it| story::lines(it, &self.breakdown, problem));
        let (mut proof, mut other_play) = (("", Vec::new()), ("", Vec::new()));
        match self.title_of_proof() {
            Some(title) => proof = (title, play.collect()),
            // It would say less than the best effort does.
            None if self.effort.is_some() => {}
            None => other_play = (self.title_of_other_play(), play.collect()),
        }
        let unused = self.unused.sentences(model).into_iter().map(Line::paragraph);
        // The last round of such a story names its guards itself.
        let is_cornered = self.story.as_ref().is_some_and(|story| story.cornered_at.is_some());
        let guards = if is_cornered { Guards::new() } else { self.guards(model) };
        let core = self.core.as_ref().map(|core| core::lines(core, &guards, problem));
        let omitted = self.omissions.iter().map(ToString::to_string).chain(self.untried(model));
        // On a page, a long table would push the rules that it adds up off the first screen.
        let leads_with_core = layout == Layout::Page
            && proof.1.len() > LONG_PROOF
            && self.core.as_ref().is_some_and(|core| core.guarantees.is_none());
        let (early_core, core) = if leads_with_core { (core, None) } else { (None, core) };
        let with_the_cause = vec![
            ("Why", why),
            ("Unused in the file", unused.collect()),
            (Section::CORE, early_core.unwrap_or_default()),
            ("An input that drops out", self.ignored_lines(problem)),
            ("Warnings", self.hollow_lines(problem)),
            (if self.calls.is_empty() { "The closest call" } else { "The closest calls" }, closest),
            proof,
            (LASTING_LONGEST, self.effort_lines(problem)),
        ];
        let with_the_core = vec![
            (Section::CORE, core.unwrap_or_default()),
            (
                "Why Eve does not leave the lap",
                self.detour.iter().flat_map(|it| failure::detour(it, problem)).collect(),
            ),
            ("Assumptions", win::reliance(&self.reliance, model)),
        ];
        let at_the_end = vec![
            other_play,
            ("More on the cause", more),
            (Section::REPAIRS, repair::lines(&self.repairs, model)),
            (
                "How far each parameter can move",
                self.leeways.iter().map(|it| win::leeway(it, model)).collect(),
            ),
            ("One input that beats every Eve", countertrace.collect()),
            (Section::TREE, tree::lines(&self.tree, folds, problem)),
            ("Left out", omitted.map(|text| Line::item(text, 0)).collect()),
        ];
        let stages = [
            (Settled::Cause, with_the_cause),
            (Settled::Core, with_the_core),
            (Settled::All, at_the_end),
        ];
        let shown = stages
            .into_iter()
            .filter(|(stage, _)| layout == Layout::Page || *stage <= self.settled);
        let filled =
            shown.flat_map(|(_, sections)| sections).filter(|(_, lines)| !lines.is_empty());
        filled.map(|(title, lines)| Section { title, lines }).collect()
    }

    /// The title of the story, if that is what the cause speaks of.
    fn title_of_proof(&self) -> Option<&'static str> {
        let story = self.story.as_ref()?;
        match story.outputs {
            _ if matches!(self.cause, Some(Cause::RateTooHigh)) => Some("Adam's lap"),
            _ if story.is_lost_on_the_way => {
                Some("The best outputs for all of that input, which lose on the way")
            }
            Outputs::HoldingOut => Some("Eve's best effort against Adam's replies"),
            Outputs::LastingLongest if self.fatal_input().is_some() => Some(LASTING_LONGEST),
            Outputs::WithHindsight | Outputs::AlwaysAccepted => {
                Some("The best that Eve can do on that input")
            }
            Outputs::LastingLongest | Outputs::Played => None,
        }
    }

    fn title_of_other_play(&self) -> &'static str {
        match &self.story {
            Some(story) if story.outputs == Outputs::LastingLongest => {
                "A play in which Eve lasts as long as she can"
            }
            Some(story) if story.lap.is_some() && self.dilemma.is_some() => {
                "Adam also has a losing loop"
            }
            _ => "One such play",
        }
    }

    fn effort_lines(&self, problem: &Problem) -> Vec<Line> {
        let lines =
            self.effort.iter().flat_map(|it| story::lines(it, &Breakdown::default(), problem));
        lines.map(|line| line.relinked(Link::Effort)).collect()
    }

    fn hollow_lines(&self, problem: &Problem) -> Vec<Line> {
        if let Some(Err(stop)) = &self.hollow {
            let text = format!("Whether the win is hollow is not known, because {stop}.");
            return vec![Line::paragraph(text)];
        }
        let texts = self.hollow_wins().iter().map(|hollow| hollow.describe(&problem.model));
        let hollow =
            texts.enumerate().map(|(at, text)| Line::item(text, 0).linked(Link::Hollow(at)));
        let horizon = self.longest_play.map(|rounds| {
            let rounds = counted(rounds, "round");
            Line::item(format!("No play lasts more than {rounds}: by then the assumptions leave Adam no input, and nothing more is asked of Eve."), 0)
        });
        horizon.into_iter().chain(hollow).collect()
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
        let mut lines = self.cause_lines(problem);
        self.add_what_helps(&mut lines, problem);
        lines.into_iter().map(|line| line.text).reduce(|all, next| all + " " + &next)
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
        lines
    }

    /// What the repairs have shown about the cause.
    fn add_what_repairs_show(&self, lines: &mut Vec<Line>, problem: &Problem) {
        if let Some(found) = self.stray {
            stray::add(lines, found, &self.repairs, &problem.model);
        }
        lines.extend(rate::only_prefixes(&self.repairs).map(Line::paragraph));
    }

    /// The same, and the settings that remove the cause.
    fn add_what_helps(&self, lines: &mut Vec<Line>, problem: &Problem) {
        self.add_what_repairs_show(lines, problem);
        lines.extend(repair::settings_that_work(&self.repairs).map(Line::paragraph));
    }
}
