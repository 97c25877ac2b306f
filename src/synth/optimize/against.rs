//! The tightest bound that a given strategy keeps.
//!
//! Its plays, each with one rival run, are a game in which only Adam moves (`against_plays`). Under
//! `sum` and `dsum` the room for a value or a regret is the slack at the start, so it is the need
//! there. A ratio, a rate, or any room under `avg`, changes the weights, and is found by
//! `parametric`. `against_worst` has `check` confirm the input that shows the bound to be tight.

use super::Optimum;
use super::against_plays::{Plays, ROOT, Route, Through};
use super::against_worst::{WorstLoop, WorstWord};
use crate::check::{self, Counterexample, Failure};
use crate::model::{
    Acceptance, Budget, EdgeId, Extended, Measure, Number, Objective, Problem, Quantity, Stop,
    Transducer,
};
use crate::solve::bound::Bracket;
use crate::solve::parametric;

/// How good a strategy is, and the inputs that show it. One that could not be confirmed within the
/// budget is left out.
#[derive(Clone, Debug)]
pub struct Rating {
    pub optimum: Optimum,
    /// A play on which the strategy fails whatever the weights are, so that it keeps no bound.
    pub flaw: Option<Counterexample>,
    /// If the flaw is that it accepts too much: the tightest bound that it keeps on the domain.
    pub on_the_domain: Option<Optimum>,
    /// A play that reaches the bound exactly, or that breaks every bound.
    pub word: Option<WorstWord>,
    /// A loop that comes ever nearer to the bound, or that breaks every bound in the end.
    pub lasso: Option<WorstLoop>,
    /// For an exact rate: the least credit for it, from 0 up. `word` then uses it all up.
    pub credit: Option<Number>,
}

impl Rating {
    fn bare(optimum: Optimum) -> Self {
        Self { optimum, flaw: None, on_the_domain: None, word: None, lasso: None, credit: None }
    }
}

/// What the solver says, before `check` has seen it.
struct Found {
    /// `None` if the strategy keeps no bound.
    kept: Option<Objective>,
    word: Option<Vec<EdgeId>>,
    route: Option<Route>,
}

/// The tightest bound on `quantity` that `strategy` keeps. The quantity must suit the model.
pub fn optimize_against(
    problem: &Problem,
    strategy: &Transducer,
    quantity: Quantity,
    budget: &Budget,
) -> Rating {
    let typical = problem.with_objective(problem.objective_with_room(quantity, &Number::ONE));
    rating(&typical, strategy, quantity, budget)
        .unwrap_or_else(|stop| Rating::bare(Optimum::Open { kept: None, lost: None, stop }))
}

/// The objective of `problem` is some bound on `quantity`.
fn rating(
    problem: &Problem,
    strategy: &Transducer,
    quantity: Quantity,
    budget: &Budget,
) -> Result<Rating, Stop> {
    let flaw = check::check(&problem.with_objective(Objective::Boolean), strategy, budget)?;
    if let Some(Counterexample { failure, .. }) = &flaw {
        let mut on_the_domain = None;
        if *failure == Failure::AcceptsTooMuch {
            let mealy = Transducer { acceptance: Acceptance::Mealy, ..strategy.clone() };
            on_the_domain = rating(problem, &mealy, quantity, budget).ok().map(|it| it.optimum);
        }
        return Ok(Rating { flaw, on_the_domain, ..Rating::bare(Optimum::NoBound) });
    }
    let plays = Plays::new(problem, strategy, quantity, budget)?;
    if !plays.is_ever_critical() {
        return Ok(Rating::bare(Optimum::Unbounded));
    }
    let found = match (quantity, &problem.goal.measure) {
        (Quantity::Value | Quantity::Regret, Measure::Sum | Measure::Dsum(_)) => {
            by_need(&plays, budget)?
        }
        (Quantity::Value | Quantity::Regret, Measure::Avg) => average(&plays, budget)?,
        (Quantity::Rate, _) => return rate(&plays, budget),
        (Quantity::Ratio, _) => ratio(&plays, budget)?,
        (Quantity::Competitive, _) => competitive(&plays, budget)?,
    };
    let kept = found.kept.as_ref();
    let optimum = match kept {
        None => Optimum::NoBound,
        Some(kept) if kept.room().is_some_and(|room| !problem.allows_room(&room)) => {
            return Ok(Rating::bare(Optimum::Unbounded));
        }
        Some(kept) => Optimum::Exact(kept.clone()),
    };
    let word = found.word.and_then(|word| WorstWord::confirmed(&plays, &word, kept, budget));
    let lasso = found.route.and_then(|route| WorstLoop::confirmed(&plays, &route, kept, budget));
    Ok(Rating { optimum, flaw: None, on_the_domain: None, word, lasso, credit: None })
}

fn by_need(plays: &Plays, budget: &Budget) -> Result<Found, Stop> {
    let solved = plays.solve(&Number::ZERO, budget)?;
    let Extended::Finite(room) = solved.least_slack(ROOT) else {
        return Ok(Found { kept: None, word: None, route: plays.squeezing_route(&solved) });
    };
    let word = plays.tight_word(&solved, &room, Through::AnyRounds, budget)?;
    let route = if word.is_none() { plays.squeezing_route(&solved) } else { None };
    Ok(Found { kept: Some(plays.objective(&room).with_strictness(word.is_none())), word, route })
}

fn average(plays: &Plays, budget: &Budget) -> Result<Found, Stop> {
    // The empty word is worth 0 and has no regret. No other has an average above the heaviest
    // weight or a negative regret, so the search starts below the answer and meets its loop.
    let lowest = if plays.starts_critical {
        Number::ZERO
    } else {
        -(plays.problem.model.arena.heaviest() + Number::ONE)
    };
    let family = plays.family(Some(Number::ZERO));
    let least = parametric::least(&family, &lowest, &mut Bracket::default(), budget)?;
    let room = least.x.expect("an average of bounded weights is bounded");
    let solved = plays.solve(&room, budget)?;
    let mut word = plays.tight_word(&solved, &Number::ZERO, Through::AnyRounds, budget)?;
    if word.is_none() && plays.starts_critical && room.is_zero() {
        word = Some(Vec::new());
    }
    let route = if word.is_none() { least.lasso.and_then(|it| plays.route(&it)) } else { None };
    Ok(Found { kept: Some(plays.objective(&room).with_strictness(word.is_none())), word, route })
}

/// The loop shows that the rate is the highest, and the word that the credit is the least.
fn rate(plays: &Plays, budget: &Budget) -> Result<Rating, Stop> {
    let model = &plays.problem.model;
    // No loop has an average above the heaviest weight, so this is kept only if none is judged.
    let lowest = -(model.arena.heaviest() + Number::ONE);
    let least = parametric::least(&plays.family(None), &lowest, &mut Bracket::default(), budget)?;
    let room = least.x.expect("an average of bounded weights is bounded");
    if room == lowest {
        return Ok(Rating::bare(Optimum::Unbounded));
    }
    let kept = plays.objective(&room);
    let route = least.lasso.and_then(|lasso| plays.route(&lasso));
    let lasso = route.and_then(|route| WorstLoop::confirmed(plays, &route, Some(&kept), budget));
    let credit = least.need.finite().cloned().unwrap_or_default().max(Number::ZERO);
    let mut word = None;
    if !credit.is_zero() {
        let solved = plays.solve(&room, budget)?;
        word = plays.tight_word(&solved, &credit, Through::AnyRounds, budget)?;
    }
    let word = word.and_then(|word| {
        let steps = Number::from(word.len() * model.kind.steps_per_round());
        let due = Objective::Value { bound: -(&room * steps + &credit), strict: false };
        WorstWord::confirmed(plays, &word, Some(&due), budget)
    });
    Ok(Rating {
        optimum: Optimum::Exact(kept),
        flaw: None,
        on_the_domain: None,
        word,
        lasso,
        credit: Some(credit),
    })
}

fn ratio(plays: &Plays, budget: &Budget) -> Result<Found, Stop> {
    let constant = plays.problem.goal.objective.additive_part();
    let (family, mut bounds) = (plays.family(Some(constant.clone())), Bracket::default());
    let least = parametric::least(&family, &Number::ZERO, &mut bounds, budget)?;
    let route = least.lasso.and_then(|lasso| plays.route(&lasso));
    let Some(room) = least.x else {
        let mut word = None;
        if let (None, Some(lost)) = (&route, bounds.failed) {
            // No loop is to blame, so a word fails above every ratio that a word can have.
            let solved = plays.solve(&lost, budget)?;
            if let Extended::Finite(need) = solved.least_slack(ROOT) {
                word = plays.tight_word(&solved, &need, Through::AnyRounds, budget)?;
            }
        }
        return Ok(Found { kept: None, word, route });
    };
    let solved = plays.solve(&room, budget)?;
    let word = plays.tight_word(&solved, &constant, Through::ASlope, budget)?;
    let route = if word.is_none() { route } else { None };
    Ok(Found { kept: Some(plays.objective(&room)), word, route })
}

/// The loop shows that the ratio is the least, and the word that the constant is.
fn competitive(plays: &Plays, budget: &Budget) -> Result<Found, Stop> {
    let least =
        parametric::least(&plays.family(None), &Number::ONE, &mut Bracket::default(), budget)?;
    let route = least.lasso.and_then(|lasso| plays.route(&lasso));
    let (Some(room), Extended::Finite(constant)) = (least.x, least.need) else {
        return Ok(Found { kept: None, word: None, route });
    };
    let solved = plays.solve(&room, budget)?;
    let mut word = plays.tight_word(&solved, &constant, Through::ASlope, budget)?;
    // Beside a loop, a word that only shows the constant 0 to be needed says nothing.
    if word.is_none() && (route.is_none() || !constant.is_zero()) {
        word = plays.tight_word(&solved, &constant, Through::AnyRounds, budget)?;
    }
    Ok(Found { kept: Some(plays.problem.ratio(&room, &constant)), word, route })
}
