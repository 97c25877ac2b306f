//! How far a parameter can move while Eve still wins.

use crate::explain::limits::SINGLE_STEPS;
use crate::explain::repair::{Origin, Settings, Trial};
use crate::model::{Budget, Model, Number, Stop};
use crate::solve::bound::bisect;

/// A parameter moves as far as its own size, in at most this many strides each way.
const MOST_STRIDES: u64 = 32;

/// The values of one parameter around its own.
#[derive(Clone, Debug)]
pub struct Leeway {
    pub name: String,
    pub value: Number,
    /// Downwards and upwards.
    pub ends: [End; 2],
}

/// How far the values in one direction were seen to work.
#[derive(Clone, Debug)]
pub struct End {
    pub furthest: Number,
    /// Whether every value up to there was tried. All that were tried work.
    pub is_unbroken: bool,
    /// The next value, if it was tried and does not work.
    pub beyond: Option<(Number, Trial)>,
}

/// Eve wins `model`, which was loaded from `origin` and has this `setting`.
pub fn leeway(
    model: &Model,
    origin: &Origin,
    setting: &(String, Number),
    budget: &Budget,
) -> Result<Leeway, Stop> {
    let end =
        |direction, budget: &Budget| end(Settings::new(model, origin, setting, budget), direction);
    let ends = [end(-1, &budget.leaving(2))?, end(1, budget)?];
    Ok(Leeway { name: setting.0.clone(), value: setting.1.clone(), ends })
}

fn end(mut settings: Settings, direction: i64) -> Result<End, Stop> {
    if walk(&mut settings, direction) == Err(Stop::Cancelled) {
        return Err(Stop::Cancelled);
    }
    let mut tried: Vec<_> = settings.tried.iter().collect();
    tried.sort_by_key(|(steps, _)| steps.abs());
    let works = tried.iter().take_while(|(_, trial)| **trial == Trial::Works).count();
    let furthest = tried[..works].last().map_or(0, |(steps, _)| **steps);
    let next = settings.tried.get(&(furthest + direction)).filter(|it| **it != Trial::Unknown);
    Ok(End {
        furthest: settings.value(furthest),
        is_unbroken: furthest.unsigned_abs() == works as u64,
        beyond: next.map(|trial| (settings.value(furthest + direction), trial.clone())),
    })
}

/// Tries values up to the first that does not work.
fn walk(settings: &mut Settings, direction: i64) -> Result<(), Stop> {
    let reach = settings.magnitude().clamp(SINGLE_STEPS, 1 << 60);
    let (stride, mut last) = (reach.div_ceil(MOST_STRIDES) as i64 * direction, 0i64);
    while last.unsigned_abs() < reach {
        let mut stops_working = |&steps: &i64| Ok(settings.trial(steps)? != Trial::Works);
        if stops_working(&(last + stride))? {
            return bisect(last, last + stride, stops_working).map(drop);
        }
        last += stride;
    }
    Ok(())
}
