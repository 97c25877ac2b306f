//! The scenes of a play's last rounds, side by side.

use unicode_width::UnicodeWidthStr;

use super::rounds::{Entry, Table};
use crate::model::Fault;

/// Of a strip, so that it fits a small screen when it is indented.
const WIDTH: usize = 76;
const GAP: usize = 3;

impl Table<'_> {
    /// As many of the last states as fit, each below the number of its round. Empty without a scene.
    pub fn film(&self) -> Result<Vec<String>, Fault> {
        let mut states = vec![("start".to_owned(), self.problem.model.initial)];
        for entry in &self.entries {
            if let Entry::Round(round) = entry {
                states.extend(
                    round
                        .step
                        .as_ref()
                        .map(|([_, to], _)| (format!("after {}", round.number), *to)),
                );
            }
        }
        let (mut frames, mut used) = (Vec::new(), 0);
        for (heading, state) in states.into_iter().rev() {
            let Some(scene) = self.rules.scene(state).transpose()? else { break };
            let width = scene.width().max(heading.len());
            if scene.rows().is_empty() || (used + width > WIDTH && !frames.is_empty()) {
                break;
            }
            used += width + GAP;
            frames.push((width, [vec![heading], scene.lines()].concat()));
        }
        let mut lines = vec![String::new(); frames.first().map_or(0, |(_, frame)| frame.len())];
        for (width, frame) in frames.into_iter().rev() {
            for (line, text) in lines.iter_mut().zip(frame) {
                *line +=
                    &format!("{text}{}", " ".repeat((width + GAP).saturating_sub(text.width())));
            }
        }
        Ok(lines.iter().map(|line| line.trim_end().to_owned()).collect())
    }
}
