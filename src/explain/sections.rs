//! An explanation as titled lines, for the command line and the Why view alike.

use super::core::{Core, CoreRules, Guards};
use super::explanation::Explanation;
use super::limits::{ANSWERS_TOLD, CORE_LINES, DEEPEST_INDENT};
use super::story::{Outputs, Story};
use super::tree::{Branch, Folds};
use super::wording;
use crate::model::text::{listed, printable, quoted};
use crate::model::{Folded, Model, Number, Problem};

/// What a line can be used for in the explorer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Story,
    /// The play of a horn of the dilemma.
    Horn(usize),
    Countertrace,
    Branch(Branch),
    Repair(usize),
    Closest,
}

/// A paragraph or an item. A front end wraps it.
#[derive(Clone, Debug)]
pub struct Line {
    pub text: String,
    /// In columns.
    pub indent: usize,
    /// How much further its later rows are indented.
    pub hang: usize,
    pub link: Option<Link>,
}

impl Line {
    fn paragraph(text: impl Into<String>) -> Self {
        Self { text: text.into(), indent: 0, hang: 0, link: None }
    }

    fn item(text: impl Into<String>, indent: usize) -> Self {
        Self { text: text.into(), indent, hang: 2, link: None }
    }

    /// `text` behind a label, which is padded so that such lines align.
    fn labelled(label: &str, text: &str) -> Self {
        const WIDTH: usize = "first: ".len();
        Self {
            text: format!("{:WIDTH$}{text}", format!("{label}:")),
            indent: 0,
            hang: WIDTH,
            link: None,
        }
    }

    fn linked(self, link: Link) -> Self {
        Self { link: Some(link), ..self }
    }
}

pub struct Section {
    pub title: &'static str,
    pub lines: Vec<Line>,
}

impl Section {
    /// The title of the section that holds the core.
    pub const CORE: &str = "Core: what is enough for Adam";
    /// The title of the section that holds the tree.
    pub const TREE: &str = "Adam's winning tree";
}

impl Explanation {
    /// The parts that have been found, the most useful first.
    pub fn sections(&self, problem: &Problem, folds: &Folds) -> Vec<Section> {
        let model = &problem.model;
        let closest = self
            .closest
            .iter()
            .map(|closest| Line::paragraph(closest.describe(problem)).linked(Link::Closest));
        let countertrace = self.countertrace.iter().map(|word| {
            let word = wording::word(model, &model.inputs, word);
            Line::paragraph(format!(
                "Whatever she answers, she fails on {word} or on a prefix of it."
            ))
            .linked(Link::Countertrace)
        });
        // The best play on a poor input belongs to the cause. Any other play yields to the core.
        let (mut best_play, mut other_play) = (self.play_lines(problem), Vec::new());
        if self.story.as_ref().is_some_and(|story| story.outputs == Outputs::Played) {
            std::mem::swap(&mut best_play, &mut other_play);
        }
        let has_lap = self.story.as_ref().is_some_and(|story| story.lap.is_some());
        let is_apart = has_lap && self.dilemma.is_some();
        let mut core = self.core.as_ref().map(|core| core_lines(core, model)).unwrap_or_default();
        core.extend(guards_line(&self.guards(model), model));
        let sections = [
            ("Why", self.cause_lines(model)),
            ("The closest call", closest.collect()),
            ("The best that Eve can do on it", best_play),
            ("Unused in the file", self.idle.iter().map(Line::paragraph).collect()),
            (Section::CORE, if self.core.is_some() { core } else { Vec::new() }),
            (if is_apart { "Adam also has a losing loop" } else { "One such play" }, other_play),
            ("Repairs, each confirmed by solving again", self.repair_lines(model)),
            ("One input that beats every Eve", countertrace.collect()),
            (Section::TREE, self.tree_lines(folds)),
            ("Left out", self.omitted.iter().map(|sentence| Line::item(sentence, 0)).collect()),
        ];
        let filled = sections.into_iter().filter(|(_, lines)| !lines.is_empty());
        filled.map(|(title, lines)| Section { title, lines }).collect()
    }

    fn cause_lines(&self, model: &Model) -> Vec<Line> {
        let Some(cause) = &self.cause else { return Vec::new() };
        let mut lines = vec![Line::paragraph(&cause.story)];
        if let Some(dilemma) = &self.dilemma {
            lines[0].text += &format!(" {}", dilemma.moment);
            for (index, horn) in dilemma.horns.iter().enumerate() {
                lines.push(Line::item(&horn.sentence, 2).linked(Link::Horn(index)));
            }
            lines.extend(dilemma.rest.iter().map(|rest| Line::item(rest, 2)));
        }
        match self.remedies(model) {
            Some(remedies) => lines.push(Line::paragraph(remedies)),
            // It keeps their row free, so that the page stays in place when they come.
            None if self.awaits_remedies => lines.push(Line::paragraph("…")),
            None => {}
        }
        lines
    }

    fn play_lines(&self, problem: &Problem) -> Vec<Line> {
        let Some(story) = &self.story else { return Vec::new() };
        let mut lines = story_lines(story, problem);
        lines.extend(self.account.shares(problem).map(|shares| Line::labelled("rules", &shares)));
        lines.extend(self.account.better(&problem.model).map(|best| Line::labelled("best", &best)));
        lines
    }

    fn repair_lines(&self, model: &Model) -> Vec<Line> {
        let mut lines = Vec::new();
        for (index, repair) in self.repairs.iter().enumerate() {
            lines.push(Line::item(repair.describe(model), 0).linked(Link::Repair(index)));
            if !repair.tells_its_edit() {
                let edit = repair.edit.iter().map(|edit| Line::item(edit, 4));
                lines.extend(edit.map(|line| line.linked(Link::Repair(index))));
            }
        }
        lines
    }

    fn tree_lines(&self, folds: &Folds) -> Vec<Line> {
        let line = |(branch, depth): (Branch, usize)| {
            let sign = match (self.tree.below(branch).is_empty(), folds.is_open(branch)) {
                (true, _) => ' ',
                (false, true) => '-',
                (false, false) => '+',
            };
            let text = format!("{sign} {}", self.tree.branch_text(branch, folds));
            Line {
                text,
                indent: 2 * depth.min(DEEPEST_INDENT),
                hang: 4,
                link: Some(Link::Branch(branch)),
            }
        };
        self.tree.outline(folds).into_iter().map(line).collect()
    }
}

impl Story {
    /// The lines of a [`forcing_loop`](super::forcing_loop).
    pub fn forcing_section(&self, problem: &Problem) -> Section {
        Section {
            title: "How Adam forces it, against Eve's best answers",
            lines: story_lines(self, problem),
        }
    }
}

fn story_lines(story: &Story, problem: &Problem) -> Vec<Line> {
    let rounds = |moves: &Folded<String>| wording::rounds(&problem.model, moves);
    let mut lines = Vec::new();
    if let Some(lap) = &story.lap {
        if !lap.prefix.is_empty() {
            lines.push(Line::labelled("first", &rounds(&Folded::plain(&lap.prefix))));
        }
        lines.push(Line::labelled("loop", &rounds(&Folded::plain(&lap.moves))));
    }
    lines.extend(story.lap_sentence(problem).map(Line::paragraph));
    if let Some(failure) = story.failure(&problem.model) {
        lines.push(Line::labelled("fails", &failure).linked(Link::Story));
    } else if let Some(loss) = &story.loss
        && !loss.moves.blocks.is_empty()
    {
        let text = format!("{} => {}", rounds(&loss.moves), loss.shortfall);
        lines.push(Line::item(text, 0).linked(Link::Story));
    }
    lines
}

fn core_lines(core: &Core, model: &Model) -> Vec<Line> {
    let mut lines = Vec::new();
    let Some((rules, blamed)) = model.rules.as_ref().zip(core.rules.as_ref()) else {
        let moves = &core.moves.list;
        if moves.len() > CORE_LINES && model.has_words() {
            lines.push(Line::paragraph(format!("{}.", inputs_clause(core, model))));
        }
        lines.extend(moves.iter().take(CORE_LINES).map(|item| Line::item(item.describe(model), 0)));
        if moves.len() > CORE_LINES {
            lines.push(Line::item(format!("and {} more moves", moves.len() - CORE_LINES), 0));
        } else if moves.is_empty() && core.moves.is_minimal {
            lines.push(Line::paragraph("He needs no choice of his own."));
        }
        return lines;
    };
    let inputs = inputs_clause(core, model);
    lines.push(Line::paragraph(match blamed {
        CoreRules::Costly(ids) if ids.len() == 1 => {
            format!("{inputs}, even if only this rule costs anything:")
        }
        CoreRules::Costly(_) => format!("{inputs}, even if only these rules cost anything:"),
        CoreRules::Answering(ids) if ids.is_empty() => format!("{inputs}."),
        CoreRules::Answering(_) if model.arena.weights().iter().all(|it| *it >= Number::ZERO) => {
            format!("{inputs}. Eve's answers come from:")
        }
        CoreRules::Answering(_) => {
            format!("{inputs}, even if no rule costs anything. Eve's answers come from:")
        }
    }));
    for &id in blamed.ids().iter().take(CORE_LINES) {
        let rule = &rules.rules[id];
        let weight =
            if rule.weight == "0" { String::new() } else { format!(", weight {}", rule.weight) };
        lines.push(Line::item(format!("line {}: {}{weight}", rule.line, rule.title), 2));
    }
    if blamed.ids().len() > CORE_LINES {
        lines.push(Line::item(format!("and {} more rules", blamed.ids().len() - CORE_LINES), 2));
    }
    lines
}

/// Such as "Guards that block Eve on the plays shown: `soc > 0` (line 29)."
fn guards_line(guards: &Guards, model: &Model) -> Option<Line> {
    let rules = &model.rules.as_ref()?.rules;
    let mut parts = Vec::new();
    for (&rule, texts) in guards {
        let line = rules[rule].line;
        parts.extend(texts.iter().map(|text| format!("`{}` (line {line})", printable(text))));
    }
    if parts.is_empty() {
        return None;
    }
    let parts = listed(parts, CORE_LINES);
    Some(Line::paragraph(format!("Guards that block Eve on the plays shown: {parts}.")))
}

fn inputs_clause(core: &Core, model: &Model) -> String {
    let letters =
        listed(core.inputs.iter().map(|&input| quoted(&model.labels[input])), 2 * ANSWERS_TOLD);
    match core.inputs.len() {
        0 => "Adam wins without any input".to_owned(),
        1 => format!("Adam wins with the input {letters} alone"),
        _ => format!("Adam wins with the inputs {letters} alone"),
    }
}
