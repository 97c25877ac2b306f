//! Why rules reject a word, in the terms of their file. Each reason is shown as one line.

use std::fmt;
use std::panic::RefUnwindSafe;

use super::scene::Scene;
use crate::model::limits::REASONS_LISTED;
use crate::model::text::{listed, printable, quoted};
use crate::model::{Fault, LabelId, Number, RuleId, VariableId};

/// The file's expressions, which only `lang` can evaluate.
///
/// A state is given as the rank of each variable's value, and is one that the rules reach.
pub trait Reasons: fmt::Debug + Send + Sync + RefUnwindSafe {
    /// Such as `mode=idle level=2`.
    fn state_name(&self, ranks: &[u64]) -> String;

    /// `None` if the state is final.
    fn why_not_final(&self, ranks: &[u64]) -> Option<NotFinal>;

    /// In the file's order.
    fn broken_guarantees(&self, ranks: &[u64]) -> Vec<Breach>;

    /// The [margin](super::Rules::margin) of the guarantee at this position in `always`.
    fn margin(&self, ranks: &[u64], guarantee: usize) -> Number;

    /// The sum of the margins of all guarantees, with a `forall` counted by its instances.
    fn total_margin(&self, ranks: &[u64]) -> Number;

    /// All of the guarantee at this position, with the values that it reads.
    fn guarantee(&self, ranks: &[u64], position: usize) -> Clause;

    /// See [`Rules::nearness`](super::Rules::nearness).
    fn nearness(&self, ranks: &[u64], input: Option<LabelId>) -> Vec<Nearness>;

    /// Whether a guarantee is false with these values, or in a file that is no contract `final`.
    /// They need not be those of a state.
    fn is_broken(&self, ranks: &[u64]) -> bool;

    /// `None` if the file has no scene.
    fn scene(&self, ranks: &[u64]) -> Option<Result<Scene, Fault>>;

    /// What each of the arguments in the name of `letter` is called, if it has a name.
    fn argument_names(&self, letter: LabelId) -> Vec<Option<String>>;

    /// The variables that the entries of `forbid` read.
    fn read_by_forbid(&self) -> Vec<VariableId>;

    /// Those that `forbid` takes away, sorted.
    fn forbidden_inputs(&self, ranks: &[u64]) -> Vec<LabelId>;

    /// `None` if a rule answers `input` in this state: with `output`, if one is given. In a
    /// contract also `None` for an input alone that is allowed.
    fn why_no_transition(
        &self,
        ranks: &[u64],
        input: LabelId,
        output: Option<LabelId>,
    ) -> Option<NoTransition>;
}

/// A name in a condition with its value, shown as `temp=17`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reading {
    pub name: String,
    pub value: String,
}

/// A condition, or one of the parts that `&` joins in it, shown as `` `temp >= 19` (temp=17) ``.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    pub text: String,
    /// The variables, the parameters and the arguments of letters that it names.
    pub readings: Vec<Reading>,
}

/// How near a condition of the file is to failing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nearness {
    /// `None` for `final`.
    pub kind: Option<RequirementKind>,
    pub name: Option<String>,
    pub clause: Clause,
    /// As [that of a guarantee](super::Rules::margin).
    pub margin: Number,
}

/// Why a state is not final.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NotFinal {
    /// The parts of `final` that are false. There is at least one.
    pub parts: Vec<Clause>,
}

/// The two sides of a contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RequirementKind {
    Assumption,
    Guarantee,
}

impl RequirementKind {
    /// Such as ``the guarantee `dry_feet` (line 24)``, or `the assumption on line 4`.
    pub fn title(self, name: Option<&str>, line: usize) -> String {
        let noun = match self {
            Self::Assumption => "assumption",
            Self::Guarantee => "guarantee",
        };
        match name {
            Some(name) => format!("the {noun} {} (line {line})", quoted(name)),
            None => format!("the {noun} on line {line}"),
        }
    }
}

/// An assumption or a guarantee that fails.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    pub kind: RequirementKind,
    /// Its position in `assume` or in `always`.
    pub position: usize,
    pub name: Option<String>,
    pub line: usize,
    /// Its parts that are false. There is at least one.
    pub parts: Vec<Clause>,
}

impl Breach {
    /// See [`RequirementKind::title`].
    pub fn title(&self) -> String {
        self.kind.title(self.name.as_deref(), self.line)
    }
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = listed(self.parts.iter().map(Clause::to_string), REASONS_LISTED);
        write!(f, "{} fails at {parts}", self.title())
    }
}

/// A rule that has the right letters, but does not apply.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FalseGuard {
    pub rule: RuleId,
    pub line: usize,
    /// The parts of its guard that are false, for any arguments that give these letters.
    /// There is at least one.
    pub parts: Vec<Clause>,
}

/// Why a state has no transition on a letter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoTransition {
    /// An entry of `forbid` takes the input away. `when` is its condition, which holds.
    Forbidden { line: usize, input: String, when: Option<Clause> },
    /// The first assumption of a contract that rules the input out.
    NotAssumed(Breach),
    /// Every rule that has these letters in this state, in the file's order.
    FalseGuards(Vec<FalseGuard>),
    /// No rule has these letters in this state.
    NoRule { input: String, output: Option<String> },
}

impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.name, self.value)
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", printable(&self.text))?;
        if self.readings.is_empty() {
            return Ok(());
        }
        let readings: Vec<_> = self.readings.iter().map(Reading::to_string).collect();
        write!(f, " ({})", readings.join(", "))
    }
}

impl fmt::Display for NotFinal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = listed(self.parts.iter().map(Clause::to_string), REASONS_LISTED);
        write!(f, "`final` fails at {parts}")
    }
}

impl fmt::Display for FalseGuard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = listed(self.parts.iter().map(Clause::to_string), REASONS_LISTED);
        write!(f, "the rule on line {} fails at {parts}", self.line)
    }
}

impl fmt::Display for NoTransition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Forbidden { line, input, when: None } => {
                write!(f, "line {line} forbids {}", quoted(input))
            }
            Self::Forbidden { line, input, when: Some(when) } => {
                write!(f, "line {line} forbids {} when {when}", quoted(input))
            }
            Self::NotAssumed(breach) => breach.fmt(f),
            Self::FalseGuards(guards) => {
                let (shown, rest) = guards.split_at(guards.len().min(REASONS_LISTED));
                let shown: Vec<_> = shown.iter().map(FalseGuard::to_string).collect();
                match rest.len() {
                    0 => f.write_str(&shown.join("; ")),
                    more => write!(f, "{}; and {more} more", shown.join("; ")),
                }
            }
            Self::NoRule { input, output: None } => {
                write!(f, "no rule answers {} here", quoted(input))
            }
            Self::NoRule { input, output: Some(output) } => {
                write!(f, "no rule answers {} with {} here", quoted(input), quoted(output))
            }
        }
    }
}
