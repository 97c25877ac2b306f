//! Figures by the round, for a model of whole rounds whose measure counts each round as two steps.

use super::number::brief;
use super::{Kind, Measure, Number, Objective, Problem, Step};

impl Problem {
    /// Whether a reader is likely to take a figure of the measure for one by the round.
    fn halves_rounds(&self) -> bool {
        matches!(self.model.kind, Kind::Spec(Step::HalfRound))
    }

    /// An average by the step as one by the round, if the two differ unannounced.
    pub fn per_round(&self, average: &Number) -> Option<Number> {
        match self.goal.measure {
            Measure::Avg if self.halves_rounds() => Some(average * Number::from(2)),
            Measure::Avg | Measure::Sum | Measure::Dsum(_) => None,
        }
    }

    /// What `objective` would read with `step = "round"`, if that differs unannounced.
    pub fn objective_per_round(&self, objective: &Objective) -> Option<Objective> {
        let room = match objective.rate() {
            Some(rate) if self.halves_rounds() => -rate * Number::from(2),
            Some(_) | None => self.per_round(&objective.room()?)?,
        };
        let doubled = objective.quantity()?.objective(&room, objective);
        if room.is_zero() { None } else { Some(doubled.with_strictness(objective.is_strict())) }
    }

    /// The discount that gives the same values with `step = "round"`, if that differs unannounced.
    /// The only weight of round i is that of step 2i, which counts (discount^2)^i times.
    pub fn discount_per_round(&self) -> Option<Number> {
        let discount = self.goal.measure.discount()?;
        if self.halves_rounds() { Some(discount * discount) } else { None }
    }

    /// The goal, with its figure by the round where that differs.
    pub fn goal_with_rounds(&self) -> String {
        let (objective, measure) = (&self.goal.objective, &self.goal.measure);
        let bound = |doubled: Objective| doubled.figure();
        match self.objective_per_round(objective).and_then(bound).or(self.discount_per_round()) {
            Some(figure) => format!("{objective} ({measure}; {} a round)", brief(&figure)),
            None => self.goal.to_string(),
        }
    }

    /// Tells that the measure counts a round as two steps, if it does so unannounced.
    pub fn step_note(&self) -> Option<String> {
        let objective = &self.goal.objective;
        let is_average = self.goal.measure == Measure::Avg || objective.rate().is_some();
        let effect = match (&self.goal.measure, self.discount_per_round()) {
            _ if is_average && self.halves_rounds() => match self.objective_per_round(objective) {
                Some(doubled) => format!("`{objective}` means `{doubled}` a round"),
                None => "an average is half of that a round".to_owned(),
            },
            (Measure::Dsum(discount), Some(squared)) => {
                format!("the discount {discount} means {squared} a round")
            }
            (Measure::Sum | Measure::Avg | Measure::Dsum(_), _) => return None,
        };
        Some(format!(
            "a round is two steps, so {effect}. Add `step = \"round\"` to count rounds, or \
             `step = \"letter\"` to keep this"
        ))
    }
}
