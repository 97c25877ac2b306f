//! The bundled examples: what their descriptions claim, and the textbook results.

use std::collections::BTreeSet;

use super::explanations::explained;
use super::{confirmed_winner, try_load, winner};
use crate::check::{self, check};
use crate::format::{Options, Source, gallery, read_strategy};
use crate::model::{Budget, Player, Problem, Quantity};
use crate::synth::optimize;

pub fn with(objective: Option<&str>, settings: &[String]) -> Options {
    Options {
        objective: objective.map(str::to_owned),
        settings: settings.to_vec(),
        ..Options::default()
    }
}

pub fn example(name: &str, options: &Options) -> Problem {
    try_load(&gallery::find(name).unwrap(), options).unwrap()
}

/// What a description says about an objective.
#[derive(Clone, Copy)]
enum Claim {
    WonBy(Player),
    /// It is the tightest bound of its form.
    Tight,
    Competitive,
}

const WORDINGS: [(&str, Claim); 4] = [
    (" is realizable", Claim::WonBy(Player::Eve)),
    (" is unrealizable", Claim::WonBy(Player::Adam)),
    (" is tight", Claim::Tight),
    (" is the competitive ratio", Claim::Competitive),
];

/// A claim is "`OBJECTIVE` [with `SETTING` [and `SETTING`]]" and then one of the [`WORDINGS`].
fn claims(source: &Source) -> Vec<(Problem, Claim)> {
    let load = |options: &Options| try_load(source, options).unwrap();
    let description =
        load(&Options::default()).model.description.clone().unwrap().replace('\n', " ");
    let parts: Vec<_> = description.split('`').collect();
    let claim = |(index, text): (usize, &&str)| {
        let (_, claim) = WORDINGS.into_iter().find(|(words, _)| text.starts_with(words))?;
        let options = match parts[..index] {
            [.., objective, " with ", first, " and ", second] => {
                with(Some(objective), &[first.to_owned(), second.to_owned()])
            }
            [.., objective, " with ", setting] => with(Some(objective), &[setting.to_owned()]),
            _ => with(Some(parts[index - 1]), &[]),
        };
        Some((load(&options), claim))
    };
    let claims: Vec<_> = parts.iter().enumerate().filter_map(claim).collect();
    let mentions =
        ["realizable", " tight", "competitive"].map(|word| description.matches(word).count());
    let mentions: usize = mentions.iter().sum();
    assert_eq!(claims.len(), mentions, "{} has a claim in another form", source.name);
    assert!(!claims.is_empty() && description.contains("Try:"), "{}", source.name);
    claims
}

#[test]
fn every_stated_bound_is_the_tightest() {
    for source in gallery::examples() {
        for (problem, claim) in claims(&source) {
            let stated = problem.goal.objective.to_string();
            let found = match claim {
                Claim::WonBy(_) => continue,
                Claim::Tight if stated.starts_with("value") => tightest(&problem, Quantity::Value),
                Claim::Tight if stated.starts_with("rate") => tightest(&problem, Quantity::Rate),
                Claim::Tight => tightest(&problem, Quantity::Ratio),
                Claim::Competitive => tightest(&problem, Quantity::Competitive),
            };
            assert_eq!(found, stated, "{}", source.name);
        }
    }
}

#[test]
fn every_example_loads_without_a_warning() {
    for source in gallery::examples() {
        let problem = super::load(&source.text, &Options::default());
        let warnings = problem.model.rules.as_ref().map(|rules| rules.warnings.clone());
        assert_eq!(warnings.unwrap_or_default(), [""; 0], "{}", source.name);
    }
}

#[test]
fn every_stated_verdict_is_true_and_together_they_cover_everything() {
    let mut covered = BTreeSet::new();
    for source in gallery::examples() {
        for (problem, claim) in claims(&source) {
            let Claim::WonBy(expected) = claim else { continue };
            assert_eq!(
                confirmed_winner(&problem),
                Ok(expected),
                "{} {}",
                source.name,
                problem.goal
            );
            let first_word =
                |text: String| text.split(|c: char| !c.is_alphabetic()).next().unwrap().to_owned();
            covered.extend(
                [
                    problem.goal.measure.to_string(),
                    problem.goal.objective.to_string(),
                    format!("{:?}", problem.model.kind),
                ]
                .map(first_word),
            );
            covered.extend(
                (expected == Player::Adam)
                    .then(|| format!("{:?}", explained(&problem).cause_kind().unwrap())),
            );
        }
    }
    let wanted = "sum avg dsum boolean value best regret ratio rate Spec Contract Automaton Game Hidden \
                  MustGuess StrictBound LosingLoop PoorInput NoTimelyAnswer HiddenInformation ForcedPath \
                  FatalInput MustWatch Unsafe";
    assert_eq!(covered, wanted.split_whitespace().map(str::to_owned).collect());
}

#[test]
fn the_starter_is_realizable() {
    assert_eq!(winner(&super::load(gallery::STARTER, &Options::default())), Player::Eve);
}

pub fn tightest(problem: &Problem, quantity: Quantity) -> String {
    let optimum = optimize(problem, quantity, &Budget::default());
    assert_eq!(optimum.stop(), None);
    optimum.kept().unwrap().to_string()
}

#[test]
fn the_papers_example_has_its_known_bounds_and_dilemma() {
    let problem = example("lookahead", &with(Some("best"), &[]));
    assert_eq!(tightest(&problem, Quantity::Value), "value >= 6");
    assert_eq!(tightest(&problem, Quantity::Regret), "regret <= 4");
    let averaged =
        example("lookahead", &Options { measure: Some("avg".into()), ..Options::default() });
    assert_eq!(tightest(&averaged, Quantity::Regret), "regret <= 2/3");
    let story = explained(&problem).cause_text(&problem).unwrap();
    let dilemma = "After the input `a`, Adam beats every answer. Answering `c` has regret 4 if `aab` \
        follows. Answering `d` has regret 4 if `b` follows.";
    assert!(story.ends_with(dilemma), "{story}");
}

#[test]
fn ski_rental_has_the_textbook_regret_and_ratio() {
    for price in [2, 3, 10, 100] {
        let problem = example("ski-rental", &with(None, &[format!("price={price}")]));
        assert_eq!(tightest(&problem, Quantity::Regret), format!("regret <= {}", price - 1));
        assert_eq!(
            tightest(&problem, Quantity::Ratio),
            format!("ratio <= {}/{price}", 2 * price - 1)
        );
    }
}

#[test]
fn paging_has_the_ratio_of_its_cache_size() {
    for (cache, pages) in [(1, 2), (2, 3), (2, 4), (3, 4)] {
        let problem =
            example("paging", &with(None, &[format!("cache={cache}"), format!("pages={pages}")]));
        assert_eq!(tightest(&problem, Quantity::Ratio), format!("ratio <= {cache}"));
    }
}

#[test]
fn lru_and_fifo_are_competitive_and_mru_is_not() {
    for (cache, pages, thrashing) in [(2, 3, "3 2 3"), (3, 5, "4 3 4 3")] {
        let options = with(None, &[format!("cache={cache}"), format!("pages={pages}")]);
        let (paging, budget) = (example("paging", &options), &Budget::default());
        let counterexample = |name| {
            let strategy =
                read_strategy(&gallery::find(name).unwrap(), &paging.model, &options, budget);
            let found = check(&paging, &strategy.unwrap(), budget).unwrap()?;
            let input = check::spelled(&check::sides(&found.rounds)[0]);
            Some(input.replace("request(", "").replace(')', ""))
        };
        assert_eq!(
            ["lru", "fifo", "mru"].map(counterexample),
            [None, None, Some(thrashing.to_owned())]
        );
    }
}
