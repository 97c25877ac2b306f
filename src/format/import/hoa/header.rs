//! The header of an automaton, as far as a Mealy machine needs it.

use rustc_hash::FxHashSet;

use super::token::{BODY, Token, Tokens};
use crate::format::import::Reading;
use crate::format::{Fault, limits};
use crate::model::text::quoted;

#[derive(Default)]
pub struct Header<'a> {
    pub state_count: Option<usize>,
    pub start: usize,
    pub propositions: Vec<String>,
    /// For each proposition.
    pub is_output: Vec<bool>,
    /// Each name, with the offset of its formula.
    pub aliases: Vec<(&'a str, usize)>,
    /// Of a split machine: for each state, 0 if an input is read there, and 1 for an output.
    pub players: Option<Vec<usize>>,
    /// The letters by their codes, if the file lists them.
    pub inputs: Option<Vec<String>>,
    pub outputs: Option<Vec<String>>,
}

/// What is needed, but may come anywhere in the header.
#[derive(Default)]
struct Needed {
    start: Option<usize>,
    controllable: Option<Vec<usize>>,
}

/// Whether `text` starts with `HOA:`, perhaps after the verdict of `ltlsynt`.
pub fn starts_automaton(text: &str) -> bool {
    let Ok(mut tokens) = Tokens::new(text, 0) else { return false };
    tokens.next == Token::Word("UNREALIZABLE")
        || (tokens.eat(Token::Word("REALIZABLE")).is_ok() && tokens.next == Token::Header("HOA"))
}

/// Reads up to the first state.
pub fn read<'a>(tokens: &mut Tokens<'a>, reading: &mut Reading) -> Result<Header<'a>, Fault> {
    version(tokens)?;
    let (mut header, mut needed) = (Header::default(), Needed::default());
    let mut seen = FxHashSet::default();
    while !tokens.eat(BODY)? {
        let (Token::Header(name), span) = (tokens.next, tokens.span.clone()) else {
            return Err(tokens.expected("a header or `--BODY--`"));
        };
        reading.store(limits::BYTES_PER_ENTRY)?;
        if !seen.insert(name) && !matches!(name, "Alias" | "Start" | "properties") {
            return Err(tokens.fault(format!("the header {} comes twice", quoted(name))));
        }
        tokens.advance()?;
        item(name, tokens, &mut header, &mut needed, reading).map_err(|fault| fault.at(span))?;
    }
    header.start = needed.start.ok_or_else(|| Fault::new("there is no `Start:` state"))?;
    let controllable = needed.controllable.ok_or_else(|| {
        Fault::new("there is no `controllable-AP:`, so this is not a Mealy machine")
            .help("list the numbers of the output propositions in that header")
    })?;
    header.is_output = vec![false; header.propositions.len()];
    for output in controllable {
        let unknown =
            || Fault::new(format!("`controllable-AP:` has {output}, which is no proposition"));
        *header.is_output.get_mut(output).ok_or_else(unknown)? = true;
    }
    Ok(header)
}

fn version(tokens: &mut Tokens) -> Result<(), Fault> {
    if tokens.next == Token::Word("UNREALIZABLE") {
        return Err(tokens.fault("the tool that wrote this found no controller"));
    }
    tokens.eat(Token::Word("REALIZABLE"))?;
    if !tokens.eat(Token::Header("HOA"))? {
        return Err(tokens.fault("a HOA file starts with `HOA: v1`"));
    }
    match tokens.next {
        Token::Word(version) if version == "v1" || version.starts_with("v1.") => tokens.advance(),
        _ => Err(tokens.expected("the version `v1`")),
    }
}

/// Reads what follows the header called `name`.
fn item<'a>(
    name: &str,
    tokens: &mut Tokens<'a>,
    header: &mut Header<'a>,
    needed: &mut Needed,
    reading: &mut Reading,
) -> Result<(), Fault> {
    match name {
        "States" => header.state_count = Some(tokens.number()?),
        "Start" => {
            let start = tokens.number()?;
            if *needed.start.get_or_insert(start) != start || tokens.next == Token::Sign('&') {
                return Err(Fault::new("there are two initial states"));
            }
        }
        "AP" => header.propositions = propositions(tokens, reading)?,
        "Alias" => {
            let Token::Alias(alias) = tokens.next else { return Err(tokens.expected("`@name`")) };
            header.aliases.push((alias, tokens.span.end));
            skip_values(tokens, reading)?;
        }
        "Acceptance" => acceptance(tokens)?,
        "controllable-AP" => needed.controllable = Some(numbers(tokens, reading)?),
        "spot-state-player" | "spot.state-player" => {
            header.players = Some(numbers(tokens, reading)?);
        }
        "wsynt-inputs" => header.inputs = Some(strings(tokens, reading)?),
        "wsynt-outputs" => header.outputs = Some(strings(tokens, reading)?),
        _ if name.starts_with(char::is_uppercase) => {
            return Err(Fault::new("this header is unknown, and its capital says that it matters"));
        }
        _ => skip_values(tokens, reading)?,
    }
    Ok(())
}

fn propositions(tokens: &mut Tokens, reading: &mut Reading) -> Result<Vec<String>, Fault> {
    let (count, names) = (tokens.number()?, strings(tokens, reading)?);
    if names.len() != count || FxHashSet::from_iter(&names).len() != count {
        return Err(Fault::new(format!("expected {count} different names after this header")));
    }
    Ok(names)
}

/// Fails unless every run is accepted.
fn acceptance(tokens: &mut Tokens) -> Result<(), Fault> {
    tokens.number()?;
    while tokens.eat(Token::Sign('('))? {}
    let is_true = tokens.eat(Token::Word("t"))?;
    while tokens.eat(Token::Sign(')'))? {}
    if is_true && !matches!(tokens.next, Token::Sign(_)) {
        return Ok(());
    }
    Err(Fault::new("this acceptance condition is not `t`, so this is not a Mealy machine")
        .help("give the controller, not the game or the specification"))
}

fn numbers(tokens: &mut Tokens, reading: &mut Reading) -> Result<Vec<usize>, Fault> {
    let mut numbers = Vec::new();
    while let Some(number) = tokens.optional_number()? {
        reading.store(2 * size_of::<usize>())?;
        numbers.push(number);
    }
    Ok(numbers)
}

fn strings(tokens: &mut Tokens, reading: &mut Reading) -> Result<Vec<String>, Fault> {
    let mut strings = Vec::new();
    while let Some(string) = tokens.optional_string()? {
        reading.store(limits::BYTES_PER_STATE + limits::BYTES_PER_NAME_BYTE * string.len())?;
        strings.push(string);
    }
    Ok(strings)
}

fn skip_values(tokens: &mut Tokens, reading: &mut Reading) -> Result<(), Fault> {
    while !matches!(tokens.next, Token::Header(_) | Token::End | BODY) {
        reading.work(1)?;
        tokens.advance()?;
    }
    Ok(())
}
