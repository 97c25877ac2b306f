//! Reads Mealy machines in DOT, as AALpy and LearnLib write them.

use std::iter::Peekable;

use rustc_hash::FxHashMap;

use crate::format::export::entities::unescaped;
use crate::format::strategy::Sketch;
use crate::format::{Fault, Span};
use crate::model::Transducer;
use crate::model::text::quoted;

#[derive(Clone, PartialEq)]
enum Token {
    Word(String),
    Arrow,
    Sign(char),
}

struct Statement {
    /// One node, or the two ends of an edge.
    nodes: Vec<String>,
    label: Option<String>,
    is_final: bool,
    span: Span,
}

pub fn read(text: &str) -> Result<Transducer, Fault> {
    let (statements, has_acceptance) = parse(&mut tokens(text)?.into_iter().peekable())?;
    let is_start = |node: &str| node.starts_with("__start");
    let (nodes, edges): (Vec<_>, Vec<_>) =
        statements.iter().partition(|statement| statement.nodes.len() == 1);
    let mut sketch = Sketch::default();
    let mut states = FxHashMap::default();
    for node in nodes.iter().filter(|node| !is_start(&node.nodes[0])) {
        let id = node.nodes[0].as_str();
        let label = node.label.as_deref().filter(|label| !label.is_empty());
        let state =
            *states.entry(id).or_insert_with(|| sketch.new_state(&unescaped(label.unwrap_or(id))));
        if node.is_final {
            sketch.finals.push(state);
        }
    }
    let mut initial = None;
    for edge in edges {
        let mut state = |end: usize| {
            let id = edge.nodes[end].as_str();
            *states.entry(id).or_insert_with(|| sketch.new_state(id))
        };
        let fault = |message: String| Fault::new(message).at(edge.span.clone());
        if is_start(&edge.nodes[0]) {
            if initial.replace(state(1)).is_some() {
                return Err(fault("there are two initial states".into()));
            }
            continue;
        }
        let (from, to) = (state(0), state(1));
        let label = edge.label.as_deref().unwrap_or_default();
        let (input, output) = split_label(label).ok_or_else(|| {
            fault(format!("the label {} is not one `input/output`", quoted(label)))
                .help("if a letter has a slash, write `input / output` with spaces")
        })?;
        sketch.add(from, (&unescaped(input), &unescaped(output)), to, edge.span.clone());
    }
    let missing = || Fault::new("no initial state is marked").help("add an edge `__start0 -> s0`");
    sketch.finish(initial.ok_or_else(missing)?, has_acceptance)
}

fn split_label(label: &str) -> Option<(&str, &str)> {
    let separator =
        [" / ", "/"].into_iter().find(|separator| label.matches(separator).count() == 1)?;
    let (input, output) = label.split_once(separator)?;
    (!input.trim().is_empty()).then_some((input.trim(), output.trim()))
}

fn tokens(text: &str) -> Result<Vec<(Token, Span)>, Fault> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        let fault = |message: &str| Fault::new(message).at(start..start + 1);
        let in_word = |c: char| {
            c.is_alphanumeric() || "_.".contains(c) || !(c.is_ascii() || c.is_whitespace())
        };
        let (token, length) = match first {
            '#' | '/' if first == '#' || rest.starts_with("//") => {
                (None, rest.find('\n').unwrap_or(rest.len()))
            }
            '/' if rest.starts_with("/*") => {
                (None, rest.find("*/").ok_or_else(|| fault("this comment never ends"))? + 2)
            }
            '-' if rest.starts_with("->") => (Some(Token::Arrow), 2),
            '"' => string(rest)
                .map(|(word, length)| (Some(Token::Word(word)), length))
                .ok_or_else(|| fault("this string never ends"))?,
            '<' => {
                return Err(
                    fault("HTML labels are not supported").help("write label=\"input/output\"")
                );
            }
            _ if in_word(first) || first == '-' => {
                let length = rest
                    .char_indices()
                    .skip(1)
                    .find(|&(_, c)| !in_word(c))
                    .map_or(rest.len(), |(end, _)| end);
                (Some(Token::Word(rest[..length].to_owned())), length)
            }
            ';' | ',' => (None, 1),
            _ => (Some(Token::Sign(first)), 1),
        };
        tokens.extend(token.map(|token| (token, start..start + length)));
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The content of the quoted string that `text` starts with, and the length of the whole.
fn string(text: &str) -> Option<(String, usize)> {
    let mut content = String::new();
    let mut chars = text.char_indices().skip(1);
    loop {
        match chars.next()? {
            (end, '"') => return Some((content, end + 1)),
            (_, '\\') => match chars.next()?.1 {
                escaped @ ('"' | '\\') => content.push(escaped),
                '\n' => {}
                other => content.extend(['\\', other]),
            },
            (_, c) => content.push(c),
        }
    }
}

type Tokens = Peekable<std::vec::IntoIter<(Token, Span)>>;

fn eat(tokens: &mut Tokens, wanted: &Token) -> bool {
    tokens.next_if(|(token, _)| token == wanted).is_some()
}

fn word(tokens: &mut Tokens) -> Result<(String, Span), Fault> {
    match tokens.next() {
        Some((Token::Word(word), span)) => Ok((word, span)),
        Some((_, span)) => {
            Err(Fault::new("expected a name here; subgraphs and ports are not supported").at(span))
        }
        None => Err(Fault::new("the graph ends before its closing `}`")),
    }
}

/// The node and edge statements, and whether the graph says that double circles are final states.
fn parse(tokens: &mut Tokens) -> Result<(Vec<Statement>, bool), Fault> {
    let header: Vec<_> =
        tokens.by_ref().take_while(|(token, _)| *token != Token::Sign('{')).collect();
    if !header.iter().any(
        |(token, _)| matches!(token, Token::Word(word) if word.eq_ignore_ascii_case("digraph")),
    ) {
        return Err(Fault::new("this is not a DOT digraph"));
    }
    let (mut statements, mut has_acceptance) = (Vec::new(), false);
    while !eat(tokens, &Token::Sign('}')) {
        let (first, span) = word(tokens)?;
        if eat(tokens, &Token::Sign('=')) {
            has_acceptance |=
                (first.as_str(), word(tokens)?.0.as_str()) == ("comment", "transducer");
            continue;
        }
        let mut statement = Statement { nodes: vec![first], label: None, is_final: false, span };
        if eat(tokens, &Token::Arrow) {
            statement.nodes.push(word(tokens)?.0);
        }
        while eat(tokens, &Token::Sign('[')) {
            while !eat(tokens, &Token::Sign(']')) {
                let key = word(tokens)?.0;
                eat(tokens, &Token::Sign('='));
                match (key.as_str(), word(tokens)?.0) {
                    ("label", label) => statement.label = Some(label),
                    ("shape", shape) => statement.is_final = shape == "doublecircle",
                    _ => {}
                }
            }
        }
        if !matches!(statement.nodes[0].as_str(), "node" | "edge" | "graph") {
            statements.push(statement);
        }
    }
    match tokens.next() {
        Some((_, span)) => Err(Fault::new("there is more text after the graph").at(span)),
        None => Ok((statements, has_acceptance)),
    }
}
