//! The part of DOT's syntax that Mealy machines use: nodes, edges and their attributes.

use std::iter::Peekable;

use crate::format::{Fault, Span};

/// What a digraph says, in its order.
#[derive(Default)]
pub struct Digraph {
    /// The `key = value` statements.
    pub attributes: Vec<(String, String)>,
    pub statements: Vec<Statement>,
}

/// A statement about a node, or about an edge that leaves it.
pub struct Statement {
    pub node: String,
    /// The other end, if it is about an edge.
    pub target: Option<String>,
    pub label: Option<String>,
    pub shape: Option<String>,
    pub span: Span,
}

#[derive(Clone, PartialEq)]
enum Token {
    Word(String),
    Arrow,
    Sign(char),
}

type Tokens = Peekable<std::vec::IntoIter<(Token, Span)>>;

/// Reads one digraph, which must be all of `text`.
pub fn parse(text: &str) -> Result<Digraph, Fault> {
    let tokens = &mut tokens(text)?.into_iter().peekable();
    let mut is_digraph = false;
    for (token, _) in tokens.by_ref().take_while(|(token, _)| *token != Token::Sign('{')) {
        is_digraph |= matches!(token, Token::Word(word) if word.eq_ignore_ascii_case("digraph"));
    }
    if !is_digraph {
        return Err(Fault::new("this is not a DOT digraph"));
    }
    let mut graph = Digraph::default();
    while !eat(tokens, &Token::Sign('}')) {
        let (first, span) = word(tokens)?;
        if eat(tokens, &Token::Sign('=')) {
            graph.attributes.push((first, word(tokens)?.0));
            continue;
        }
        let statement = statement(tokens, first, span)?;
        let sets_defaults = matches!(statement.node.as_str(), "node" | "edge" | "graph");
        if !sets_defaults {
            graph.statements.push(statement);
        }
    }
    match tokens.next() {
        Some((_, span)) => Err(Fault::new("there is more text after the graph").at(span)),
        None => Ok(graph),
    }
}

/// The rest of the statement that starts with `node`.
fn statement(tokens: &mut Tokens, node: String, span: Span) -> Result<Statement, Fault> {
    let mut statement = Statement { node, target: None, label: None, shape: None, span };
    if eat(tokens, &Token::Arrow) {
        statement.target = Some(word(tokens)?.0);
    }
    while eat(tokens, &Token::Sign('[')) {
        while !eat(tokens, &Token::Sign(']')) {
            let (key, _) = word(tokens)?;
            eat(tokens, &Token::Sign('='));
            let (value, _) = word(tokens)?;
            match key.as_str() {
                "label" => statement.label = Some(value),
                "shape" => statement.shape = Some(value),
                _ => {}
            }
        }
    }
    Ok(statement)
}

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

fn tokens(text: &str) -> Result<Vec<(Token, Span)>, Fault> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let start = text.len() - rest.len();
        let (token, length) =
            first_token(first, rest).map_err(|fault| fault.at(start..start + 1))?;
        if let Some(token) = token {
            tokens.push((token, start..start + length));
        }
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The token at the start of `text` and its length. Comments and separators are no tokens.
fn first_token(first: char, text: &str) -> Result<(Option<Token>, usize), Fault> {
    let in_word =
        |c: char| c.is_alphanumeric() || "_.".contains(c) || !(c.is_ascii() || c.is_whitespace());
    if first == '#' || text.starts_with("//") {
        Ok((None, text.find('\n').unwrap_or(text.len())))
    } else if text.starts_with("/*") {
        let end = text.find("*/").ok_or_else(|| Fault::new("this comment never ends"))?;
        Ok((None, end + "*/".len()))
    } else if text.starts_with("->") {
        Ok((Some(Token::Arrow), "->".len()))
    } else if first == '"' {
        let (word, length) = string(text).ok_or_else(|| Fault::new("this string never ends"))?;
        Ok((Some(Token::Word(word)), length))
    } else if first == '<' {
        Err(Fault::new("HTML labels are not supported").help("write label=\"input/output\""))
    } else if in_word(first) || first == '-' {
        let length = text.len() - text[first.len_utf8()..].trim_start_matches(in_word).len();
        Ok((Some(Token::Word(text[..length].to_owned())), length))
    } else if first == ';' || first == ',' {
        Ok((None, 1))
    } else {
        Ok((Some(Token::Sign(first)), first.len_utf8()))
    }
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
