//! A file with rules as it is written: its texts and their places, with no expression read yet.
//!
//! `format` takes this from TOML, and `lang` gives it its meaning.

use super::reasons::RequirementKind;
use super::scene::Colour;
use crate::model::Span;

/// An expression, a declaration or a letter, as it is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    pub content: String,
    /// How the file spells it, with quotes and escapes, and where that starts.
    spelling: Option<(String, usize)>,
}

impl Text {
    /// A text that is in no file.
    pub fn loose(content: &str) -> Self {
        Self { content: content.to_owned(), spelling: None }
    }

    /// A text that its source spells as `spelling`, from the offset `start` on.
    pub fn placed(content: &str, spelling: &str, start: usize) -> Self {
        Self { content: content.to_owned(), spelling: Some((spelling.to_owned(), start)) }
    }

    /// The place of all of it.
    pub fn span(&self) -> Option<Span> {
        self.spelling.as_ref().map(|(spelling, start)| *start..start + spelling.len())
    }

    /// Where the part `within` the content is in the file. Escapes shift the offsets, so it is
    /// sought after the `searched` bytes of the spelling, which hold the earlier parts.
    pub fn place(&self, within: Span, searched: &mut usize) -> Option<Span> {
        let (spelling, start) = self.spelling.as_ref()?;
        let part = &self.content[within];
        // The opening quote is no part of the content.
        let from = (*searched).max(usize::from(spelling.starts_with(['"', '\''])));
        let Some(offset) = spelling[from..].find(part) else { return self.span() };
        *searched = from + offset + part.len();
        Some(start + from + offset..start + *searched)
    }
}

/// The value of a parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ParameterText {
    Expression(Text),
    /// Only in a list.
    Truth(bool, Span),
    List(Vec<ParameterText>, Span),
}

impl ParameterText {
    pub fn span(&self) -> Option<Span> {
        match self {
            Self::Expression(text) => text.span(),
            Self::Truth(_, span) | Self::List(_, span) => Some(span.clone()),
        }
    }
}

/// All that gives names a meaning. Each list is in the file's order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DeclarationTexts {
    pub parameters: Vec<(String, ParameterText)>,
    /// The user's values for parameters, each as `name=value`. Later ones win.
    pub settings: Vec<String>,
    /// Each head, such as `cost(i)`, with its place and its body.
    pub formulas: Vec<(String, Option<Span>, Text)>,
    pub variables: Vec<(String, Text)>,
    /// A policy has no letters of its own.
    pub inputs: Vec<Text>,
    pub outputs: Vec<Text>,
}

/// The `input` or `output` of a rule: one letter, a list of them, or `*` for all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LettersText {
    pub letters: Vec<Text>,
    pub span: Span,
}

impl LettersText {
    /// Whether it is `*`.
    pub fn is_all(&self) -> bool {
        matches!(&self.letters[..], [only] if only.content == "*")
    }

    /// Such as `a | b`.
    pub fn joined(&self) -> String {
        self.letters.iter().map(|letter| letter.content.as_str()).collect::<Vec<_>>().join(" | ")
    }
}

/// One table of `rules` or of `forbid`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RuleText {
    pub line: usize,
    pub span: Span,
    /// `None` in a rule of a policy that is for any input.
    pub input: Option<LettersText>,
    /// `None` in an entry of `forbid`.
    pub output: Option<LettersText>,
    pub when: Option<Text>,
    pub weight: Option<Text>,
    pub then: Option<Text>,
}

/// One condition of `assume` or `always`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RequirementText {
    /// Its key, if it stands in a table.
    pub name: Option<String>,
    pub line: usize,
    pub condition: Text,
}

impl RequirementText {
    /// Such as ``the guarantee `dry_feet` (line 24)``, or `the assumption on line 4`.
    pub fn title(&self, kind: RequirementKind) -> String {
        kind.title(self.name.as_deref(), self.line)
    }
}

/// What makes a specification a contract. Each list is in the file's order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ContractText {
    pub assume: Vec<RequirementText>,
    pub always: Vec<RequirementText>,
}

/// A `[scene]` as it is written. A range that is left out has the one value 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SceneText {
    pub columns: Option<Text>,
    pub rows: Option<Text>,
    pub cells: Vec<CellText>,
}

/// One entry of `cells`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CellText {
    pub when: Option<Text>,
    pub text: Text,
    pub colour: Option<Colour>,
}

/// A specification, a strategy or a policy.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RulesFile {
    pub declarations: DeclarationTexts,
    /// `final`, or the `critical` of a contract.
    pub final_when: Option<Text>,
    pub rules: Vec<RuleText>,
    pub every_round: Option<Text>,
    pub forbid: Vec<RuleText>,
    pub contract: Option<ContractText>,
    pub scene: Option<SceneText>,
    /// Whether it says `domain = "partial"`: inputs that no rule serves are meant to drop out.
    pub is_partial_on_purpose: bool,
    /// The line of each entry of `inputs`.
    pub input_lines: Vec<usize>,
    /// Whether a number that leaves the range of its variable stops at the end, and is no error. No
    /// file can say so. It is for a copy that lacks a guarantee or a guard, which often keeps a range.
    pub saturates: bool,
}
