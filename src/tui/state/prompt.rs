//! The questions that are answered by typing, and what the answers do.

use std::path::{Path, PathBuf};

use super::Explorer;
use crate::format::{self, Fault, FileError, Options, Source, Trace};
use crate::model::text::counted;
use crate::tui::action::Question;

impl Question {
    pub fn title(self) -> &'static str {
        match self {
            Self::Objective => "Objective (boolean, value >= t, best, regret <= r, ratio <= c)",
            Self::Measure => "Measure (sum, avg, or dsum and a discount)",
            Self::Discount => "Discount, between 0 and 1",
            Self::Parameter => "Parameters, as name=value",
            Self::Search => "Find a state by a part of its name",
            Self::SaveTrace => "Save the trace as",
            Self::LoadTrace => "Open the trace",
        }
    }
}

impl Explorer {
    /// The text that the answer starts as.
    pub(super) fn suggestion(&self, question: Question) -> String {
        let goal = &self.opened.referee.problem.goal;
        match question {
            Question::Objective => goal.objective.to_string(),
            Question::Measure => goal.measure.to_string(),
            Question::Discount => {
                goal.measure.discount().map_or("9/10".to_owned(), ToString::to_string)
            }
            Question::Parameter => self.parameter_settings().join(" "),
            Question::Search => String::new(),
            Question::SaveTrace => {
                self.trace_names().find(|name| !Path::new(name).exists()).unwrap_or_default()
            }
            Question::LoadTrace => self
                .trace_names()
                .take_while(|name| Path::new(name).exists())
                .last()
                .unwrap_or_default(),
        }
    }

    pub fn parameter_settings(&self) -> Vec<String> {
        self.model().parameters().iter().map(|(name, value)| format!("{name}={value}")).collect()
    }

    fn trace_names(&self) -> impl Iterator<Item = String> {
        let stem = Path::new(&self.opened.order.source.name)
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .replace(['@', '<', '>'], "");
        (1..).map(move |number| format!("{stem}-{number}.trace.toml"))
    }

    /// The options after an answer that changes the problem.
    pub(super) fn changed_options(&self, question: Question, answer: &str) -> Options {
        let mut options = self.opened.order.options.clone();
        let answer = answer.trim();
        match (question, answer.rsplit_once(' ')) {
            (Question::Objective, _) => options.objective = Some(answer.to_owned()),
            (Question::Measure, Some((name, discount)))
                if format::scalar::number(discount).is_ok() =>
            {
                (options.measure, options.discount) =
                    (Some(name.to_owned()), Some(discount.to_owned()));
            }
            (Question::Measure, _) => {
                let is_discounted =
                    format::scalar::measure(answer) == Ok(format::scalar::MeasureName::Dsum);
                (options.measure, options.discount) = (
                    Some(answer.to_owned()),
                    is_discounted.then(|| self.suggestion(Question::Discount)),
                );
            }
            (Question::Discount, _) => {
                (options.measure, options.discount) =
                    (Some("dsum".to_owned()), Some(answer.to_owned()))
            }
            // Parameters that were left alone keep following the ones they depend on.
            _ => {
                let (unchanged, tight) = (
                    self.parameter_settings(),
                    answer.split('=').map(str::trim).collect::<Vec<_>>().join("="),
                );
                let settings = tight.split([' ', ',']).filter(|setting| {
                    !setting.is_empty() && !unchanged.iter().any(|old| old == setting)
                });
                options.settings.extend(settings.map(str::to_owned));
            }
        }
        options
    }

    pub(super) fn save_trace(&mut self, path: &Path) -> Result<(), FileError> {
        if path.exists()
            && !(path.is_file()
                && Source::read(path).and_then(|source| Trace::read(&source)).is_ok())
        {
            return Err(Fault::new("this file exists and is not a trace")
                .help("choose another name")
                .about(&path.display().to_string()));
        }
        let incoming = self.incoming.as_ref().map(|incoming| incoming.moves.clone());
        let moves = incoming.unwrap_or_else(|| self.history.moves());
        let (length, trace) = (moves.len(), Trace::new(moves, &self.opened.referee.problem.goal));
        format::save(path, &trace.to_toml(), &self.opened.order.paths())?;
        self.unsaved_moves = 0;
        self.notify(format!("Saved {} to {}.", counted(length, "move"), path.display()));
        Ok(())
    }

    pub(super) fn open_trace(&mut self, path: &Path) -> Result<(), FileError> {
        if !path.is_file() {
            return Err(Fault::new("there is no such file").about(&path.display().to_string()));
        }
        self.show_trace(Trace::read(&Source::read(path)?)?);
        Ok(())
    }

    pub(super) fn show_trace(&mut self, trace: Trace) {
        if let Some(recorded) =
            trace.goal.filter(|recorded| *recorded != self.opened.referee.problem.goal.to_string())
        {
            self.notify(format!("This trace was recorded under {recorded}."));
        }
        self.load(trace.moves);
    }

    /// Whether leaving would lose work.
    pub(super) fn has_long_unsaved_play(&self) -> bool {
        const LONG: usize = 10;
        self.unsaved_moves >= LONG
    }

    /// Saves the trace where there is no time to ask for a name.
    pub(super) fn save_aside(&mut self) -> Option<PathBuf> {
        let file =
            tempfile::Builder::new().prefix("wsynt-").suffix(".trace.toml").tempfile().ok()?;
        let path = file.path().to_owned();
        drop(file);
        self.save_trace(&path).ok().map(|()| path)
    }
}
