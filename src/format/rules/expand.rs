//! Explores the states that the rules reach, breadth first.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::declare::{self, Family};
use super::eval::{Evaluator, Expr, Value};
use super::parse::Parser;
use super::rule::{Rule, field};
use super::scope::Scope;
use crate::format::draft::Draft;
use crate::format::table::Table;
use crate::format::{Fault, Options, Source, limits};
use crate::model::text::printable;
use crate::model::{self, Budget, Edge, Folded, Kind, LabelId, Model, Rules, VertexId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Rules clash if they give the same input and output.
    Spec,
    /// Rules clash if they give the same input.
    Strategy,
}

struct Reached {
    vertex: VertexId,
    /// The earlier state and the round that first led here.
    origin: Option<(usize, [LabelId; 2])>,
}

struct Expansion<'a> {
    source: &'a Source,
    scope: &'a Scope,
    rules: &'a [Rule<'a>],
    role: Role,
    most_states: usize,
    draft: Draft,
    states: IndexMap<Box<[i64]>, Reached, FxBuildHasher>,
}

pub fn expand(
    source: &Source,
    root: &Table,
    options: &Options,
    role: Role,
    budget: &Budget,
) -> Result<Model, Fault> {
    let (mut scope, mut draft) = (Scope::default(), Draft::default());
    let parameters = declare::parameters(root, options, &mut scope)?;
    let initial = declare::variables(root, &mut scope)?;
    let inputs = declare::alphabet(root, "inputs", &mut scope, &mut draft.labels)?;
    let outputs = declare::alphabet(root, "outputs", &mut scope, &mut draft.labels)?;
    let letters =
        |families: &[Family]| families.iter().flat_map(|family| family.labels.clone()).collect();
    (draft.inputs, draft.outputs) = (letters(&inputs), letters(&outputs));
    let (is_final, final_span) =
        field(root, "final", &scope, &[], Expr::Constant(Value::Bool(true)), Parser::expression)?;
    let (mut rules, mut instances) = (Vec::new(), 0);
    for table in root.require("rules")?.list()? {
        let read = Rule::read_all(&table.table()?, &scope, [&inputs, &outputs])?;
        instances += read.iter().map(|rule| rule.instances.len()).sum::<usize>();
        rules.extend(read);
        let within_limits = limits::enforce(instances, limits::INSTANCES, "instances of rules")
            .and(limits::enforce(rules.len(), limits::RULES, "rules"));
        within_limits.map_err(|fault| fault.at(table.span()))?;
    }
    draft.rules = Some((
        Rules { parameters, rules: listing(source, &rules), ..Rules::default() },
        rules.iter().map(|rule| rule.span.start as u32).collect(),
    ));

    let most_states = options.max_states.unwrap_or(limits::EXPANDED_STATES);
    let mut expansion = Expansion {
        source,
        scope: &scope,
        rules: &rules,
        role,
        most_states,
        draft,
        states: IndexMap::default(),
    };
    let initial = expansion.reach(initial.into(), None)?;
    let mut next = 0;
    while let Some((cells, reached)) = expansion.states.get_index(next) {
        let (cells, vertex) = (cells.clone(), reached.vertex);
        let bytes =
            expansion.states.len() * (200 + 24 * cells.len()) + expansion.draft.links.len() * 100;
        budget
            .check_memory(bytes)
            .map_err(|stop| Fault::new(format!("the rules were not expanded: {stop}")))?;
        let mut evaluator = Evaluator::new(&scope, &cells);
        let accepts = evaluator.eval(&is_final).and_then(|value| value.truth());
        expansion.draft.slots[vertex].critical =
            accepts.map_err(|fault| expansion.traced(fault.at(final_span.clone()), next, None))?;
        expansion.fire_all(next, &mut evaluator)?;
        next += 1;
    }
    expansion.draft.finish(Kind::Spec, initial)
}

fn listing(source: &Source, rules: &[Rule]) -> Vec<model::Rule> {
    let (mut line, mut counted) = (1, 0);
    let entry = |rule: &Rule| {
        line += source.text[counted..rule.span.start].matches('\n').count();
        counted = rule.span.start;
        model::Rule { line, text: rule.text.clone() }
    };
    rules.iter().map(entry).collect()
}

impl Expansion<'_> {
    fn reach(
        &mut self,
        cells: Box<[i64]>,
        origin: Option<(usize, [LabelId; 2])>,
    ) -> Result<VertexId, Fault> {
        let entry = self.states.entry(cells);
        let vertex = entry
            .or_insert_with_key(|cells| Reached {
                vertex: self.draft.new_vertex(self.scope.state_name(cells)),
                origin,
            })
            .vertex;
        if self.states.len() > self.most_states {
            return Err(Fault::new(format!(
                "the rules reach more than {} states",
                self.most_states
            ))
            .help("narrow the variables' ranges, or raise --max-states"));
        }
        Ok(vertex)
    }

    fn fire_all(&mut self, state: usize, evaluator: &mut Evaluator) -> Result<(), Fault> {
        let from = self.states[state].vertex;
        let mut fired = FxHashMap::default();
        for rule in self.rules {
            for instance in &rule.instances {
                evaluator.bind(instance);
                let enabled =
                    rule.is_enabled(evaluator).map_err(|fault| self.traced(fault, state, None))?;
                if !enabled {
                    continue;
                }
                let input =
                    rule.input(evaluator).map_err(|fault| self.traced(fault, state, None))?;
                let traced = |fault| self.traced(fault, state, Some(input));
                let output = rule.output(evaluator).map_err(traced)?;
                if let Some(other) =
                    fired.insert((input, (self.role == Role::Spec).then_some(output)), rule)
                {
                    return Err(traced(self.clash(rule, other, [input, output])));
                }
                let (weight, next) = (
                    rule.weight(evaluator).map_err(traced)?,
                    rule.successor(evaluator).map_err(traced)?,
                );
                let to = self.reach(next, Some((state, [input, output])))?;
                let (middle, weight) =
                    (self.draft.middle(from, input, &rule.span)?, self.draft.weight(weight));
                self.draft.link(middle, Edge { label: output, weight, to }, &rule.span)?;
            }
        }
        Ok(())
    }

    fn clash(&self, rule: &Rule, other: &Rule, round: [LabelId; 2]) -> Fault {
        let [input, output] = round.map(|letter| self.draft.label_name(letter));
        let answer =
            if self.role == Role::Spec { format!(" with {output}") } else { String::new() };
        let line = self.source.line_of(other.span.start);
        Fault::new(format!(
            "this rule clashes with the rule on line {line}: both answer {input}{answer}"
        ))
        .at(rule.span.clone())
        .help("make their `when` conditions exclude each other")
    }

    /// Adds the state in which `fault` arose, and the rounds that lead there.
    fn traced(&self, fault: Fault, state: usize, input: Option<LabelId>) -> Fault {
        let name = |letter: LabelId| printable(&self.draft.labels.names()[letter]).into_owned();
        let origins = std::iter::successors(self.states[state].origin, |&(earlier, _)| {
            self.states[earlier].origin
        });
        let mut rounds: Vec<_> = origins
            .map(|(_, [input, output])| format!("{}/{}", name(input), name(output)))
            .collect();
        rounds.reverse();
        rounds.extend(input.map(name));
        let state = self.draft.vertex_name(self.states[state].vertex);
        let way = match rounds.is_empty() {
            true => format!("this happens in the initial state {state}"),
            false => format!(
                "this happens in the state {state}, on the way (input/output): {}",
                Folded::from_items(&rounds).describe(String::clone)
            ),
        };
        Fault {
            help: Some(fault.help.iter().fold(way, |way, advice| format!("{way}\n{advice}"))),
            ..fault
        }
    }
}
