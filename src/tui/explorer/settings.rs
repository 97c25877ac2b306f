//! The parts of the problem that the user can change by typing.

use super::Explorer;
use crate::format::Options;
use crate::format::scalar::{self, MeasureName};
use crate::tui::action::Setting;

/// The longest table, in bytes, that the one-line prompt for parameters shows.
const LONGEST_EDITED_TABLE: usize = 400;

impl Explorer {
    /// The setting as it stands, written as an answer would be.
    pub fn setting(&self, setting: Setting) -> String {
        let goal = &self.opened.referee.problem.goal;
        match setting {
            Setting::Objective => goal.objective.to_string(),
            Setting::Measure => goal.measure.to_string(),
            Setting::Discount => {
                goal.measure.discount().map_or("9/10".to_owned(), ToString::to_string)
            }
            Setting::Parameters => self.editable_settings().join(" "),
        }
    }

    /// The numbers, and then the tables that are short enough to edit. Others can still be set.
    fn editable_settings(&self) -> Vec<String> {
        let mut settings = self.parameter_settings();
        for (name, table) in self.model().tables() {
            if table.len() <= LONGEST_EDITED_TABLE {
                settings.push(format!("{name}={table}"));
            }
        }
        settings
    }

    /// Each parameter that is a number, as `name=value`.
    pub fn parameter_settings(&self) -> Vec<String> {
        self.model().parameters().iter().map(|(name, value)| format!("{name}={value}")).collect()
    }

    /// The options after `answer` has changed `setting`.
    pub fn changed_options(&self, setting: Setting, answer: &str) -> Options {
        let mut options = self.opened.request.options.clone();
        match setting {
            Setting::Objective => options.objective = Some(answer.to_owned()),
            Setting::Measure => {
                let (measure, discount) = self.measure_and_discount(answer);
                (options.measure, options.discount) = (Some(measure.to_owned()), discount);
            }
            Setting::Discount => {
                options.measure = Some("dsum".to_owned());
                options.discount = Some(answer.to_owned());
            }
            Setting::Parameters => options.settings.extend(self.changed_parameters(answer)),
        }
        options
    }

    fn measure_and_discount<'a>(&self, answer: &'a str) -> (&'a str, Option<String>) {
        if let Some((measure, discount)) = answer.rsplit_once(' ')
            && scalar::number(discount).is_ok()
        {
            (measure, Some(discount.to_owned()))
        } else if scalar::measure(answer) == Ok(MeasureName::Dsum) {
            (answer, Some(self.setting(Setting::Discount)))
        } else {
            (answer, None)
        }
    }

    /// Parameters that were left alone are left out, so they keep following those they depend on.
    fn changed_parameters(&self, answer: &str) -> Vec<String> {
        let unchanged = self.editable_settings();
        let tight = answer.split('=').map(str::trim).collect::<Vec<_>>().join("=");
        let mut depth = 0;
        let separates = |c| {
            depth += i32::from(c == '[') - i32::from(c == ']');
            depth <= 0 && (c == ' ' || c == ',')
        };
        let settings = tight.split(separates).map(str::to_owned);
        settings.filter(|setting| !setting.is_empty() && !unchanged.contains(setting)).collect()
    }
}
