//! The statements of DOT. Nesting is kept on the heap, so any depth will do.

use std::mem::take;

use smallvec::SmallVec;

use super::graph::{Attributes, Builder, Digraph, Edge};
use super::subgraphs::{Defaults, SubgraphId, Subgraphs};
use super::token::{Id, Keyword, Token, Tokens};
use crate::format::import::Reading;
use crate::format::{Fault, limits};
use crate::model::VertexId;

type Nodes = SmallVec<[VertexId; 4]>;

/// What stands on one side of an arrow.
enum End {
    List(Nodes),
    Subgraph(SubgraphId),
}

/// The ends of a statement `a -> b -> ...` so far. With one end, it is about nodes.
#[derive(Default)]
struct Chain {
    ends: SmallVec<[End; 2]>,
    /// Where the statement starts.
    offset: u32,
}

struct Parser<'a, 'b> {
    file: &'a str,
    tokens: Tokens<'a>,
    reading: &'b mut Reading<'a>,
    graph: Builder,
    subgraphs: Subgraphs,
    chain: Chain,
    /// For each open subgraph, the statement that it is a part of.
    outer_chains: Vec<Chain>,
}

/// Reads one digraph, which must be all of the file.
pub fn parse(reading: &mut Reading) -> Result<Digraph, Fault> {
    let file = reading.source.text.as_str();
    let mut parser = Parser {
        file,
        tokens: Tokens::new(file)?,
        reading,
        graph: Builder::default(),
        subgraphs: Subgraphs::default(),
        chain: Chain::default(),
        outer_chains: Vec::new(),
    };
    parser.header()?;
    parser.body()?;
    while parser.separator()? {}
    if parser.tokens.next != Token::End {
        return Err(Fault::new("there is more text after the graph").at(parser.tokens.span));
    }
    Ok(parser.graph.finish())
}

impl Parser<'_, '_> {
    fn header(&mut self) -> Result<(), Fault> {
        self.graph.is_strict = self.tokens.eat(Token::Keyword(Keyword::Strict))?;
        if !self.tokens.eat(Token::Keyword(Keyword::Digraph))? {
            return Err(Fault::new("this is not a DOT digraph")
                .at(self.tokens.span.clone())
                .help("a Mealy machine starts with `digraph {`"));
        }
        self.tokens.optional_id()?;
        self.tokens.expect('{')
    }

    fn body(&mut self) -> Result<(), Fault> {
        loop {
            self.reading.work(1)?;
            if !self.chain.ends.is_empty() {
                self.end()?;
            } else if self.tokens.eat(Token::Sign('}'))? {
                let Some(closed) = self.subgraphs.close() else { return Ok(()) };
                self.chain = self.outer_chains.pop().expect("each open subgraph has one");
                self.extend_chain(End::Subgraph(closed))?;
            } else if !self.separator()? {
                self.statement()?;
            }
        }
    }

    fn separator(&mut self) -> Result<bool, Fault> {
        Ok(self.tokens.eat(Token::Sign(';'))? || self.tokens.eat(Token::Sign(','))?)
    }

    /// Reads a statement that sets attributes, or the first end of any other.
    fn statement(&mut self) -> Result<(), Fault> {
        self.chain.offset = self.tokens.span.start as u32;
        if let Token::Keyword(kind @ (Keyword::Graph | Keyword::Node | Keyword::Edge)) =
            self.tokens.next
        {
            return self.defaults(kind);
        }
        let Some(first) = self.tokens.optional_id()? else { return self.end() };
        if self.tokens.next != Token::Sign('=') {
            return self.node_list(first);
        }
        let stated = self.assignment(first)?;
        self.describe_graph(stated);
        Ok(())
    }

    /// Reads `graph [...]`, `node [...]` or `edge [...]`.
    fn defaults(&mut self, kind: Keyword) -> Result<(), Fault> {
        let keyword = self.tokens.span.clone();
        self.tokens.advance()?;
        // The name of a macro, which Graphviz ignores.
        if self.tokens.optional_id()?.is_some() {
            self.tokens.expect('=')?;
        }
        if self.tokens.next != Token::Sign('[') {
            return Err(Fault::new("expected `[` after this keyword")
                .at(keyword)
                .help("a keyword is a name only in quotes"));
        }
        let stated = self.attributes()?;
        if kind == Keyword::Node {
            self.subgraphs.set_defaults(Defaults { node: stated, ..Defaults::default() });
        } else if kind == Keyword::Edge {
            self.subgraphs.set_defaults(Defaults { edge: stated, ..Defaults::default() });
        } else {
            self.describe_graph(stated);
        }
        Ok(())
    }

    fn describe_graph(&mut self, stated: Attributes) {
        if self.subgraphs.is_at_root() {
            self.graph.comment = stated.comment.unwrap_or(self.graph.comment);
        }
    }

    /// Reads a list of nodes, or opens a subgraph.
    fn end(&mut self) -> Result<(), Fault> {
        let mut name = None;
        if self.tokens.eat(Token::Keyword(Keyword::Subgraph))? {
            name = self.tokens.optional_id()?.map(|name| name.value(self.file));
        } else if self.tokens.next != Token::Sign('{') {
            let first = self.tokens.id()?;
            return self.node_list(first);
        }
        self.tokens.expect('{')?;
        self.outer_chains.push(take(&mut self.chain));
        self.subgraphs.open(name.as_deref(), self.reading)
    }

    fn node_list(&mut self, first: Id) -> Result<(), Fault> {
        let (mut nodes, mut next) = (Nodes::new(), Some(first));
        while let Some(name) = next {
            self.reading.store(limits::BYTES_PER_MENTION)?;
            let defaults = self.subgraphs.defaults().node;
            let node = self.graph.node(&name.value(self.file), defaults, self.reading)?;
            self.subgraphs.mention(node);
            nodes.push(node);
            // A port and a compass point say only where an arrow is drawn.
            while self.tokens.eat(Token::Sign(':'))? {
                self.tokens.id()?;
            }
            let goes_on = self.tokens.eat(Token::Sign(','))?;
            next = if goes_on { self.tokens.optional_id()? } else { None };
        }
        self.extend_chain(End::List(nodes))
    }

    /// Adds `end`, and finishes the statement unless an arrow follows.
    fn extend_chain(&mut self, end: End) -> Result<(), Fault> {
        self.chain.ends.push(end);
        if self.chain.ends.spilled() {
            self.reading.store(limits::BYTES_PER_ENTRY)?;
        }
        if self.tokens.eat(Token::Arrow)? {
            return Ok(());
        }
        let (chain, stated) = (take(&mut self.chain), self.attributes()?);
        if let [End::List(nodes)] = &chain.ends[..] {
            for &node in nodes {
                self.graph.describe(node, stated);
            }
        }
        let label = stated.or(self.subgraphs.defaults().edge).label.unwrap_or_default();
        for [tails, heads] in chain.ends.array_windows() {
            let heads = self.nodes(heads)?;
            for from in self.nodes(tails)? {
                for &to in &heads {
                    let edge = Edge { from, to, label, offset: chain.offset };
                    self.graph.edge(edge, stated, self.reading)?;
                }
            }
        }
        Ok(())
    }

    fn nodes(&mut self, end: &End) -> Result<Nodes, Fault> {
        match end {
            End::List(nodes) => Ok(nodes.clone()),
            End::Subgraph(id) => Ok(self.subgraphs.nodes(*id, self.reading)?.into()),
        }
    }

    /// Reads any number of lists in brackets. Of two values, the later counts.
    fn attributes(&mut self) -> Result<Attributes, Fault> {
        let mut stated = Attributes::default();
        while self.tokens.eat(Token::Sign('['))? {
            while !self.tokens.eat(Token::Sign(']'))? {
                self.reading.work(1)?;
                if !self.separator()? {
                    let name = self.tokens.id()?;
                    stated = self.assignment(name)?.or(stated);
                }
            }
        }
        Ok(stated)
    }

    /// Reads `= value` after the `name` of an attribute.
    fn assignment(&mut self, name: Id) -> Result<Attributes, Fault> {
        self.tokens.expect('=')?;
        let (value, mut stated) = (Some(self.tokens.id()?), Attributes::default());
        match name.value(self.file).as_ref() {
            "label" => stated.label = value,
            "shape" => stated.shape = value,
            "comment" => stated.comment = value,
            "key" => stated.key = value,
            _ => {}
        }
        Ok(stated)
    }
}
