//! A machine as OpenFst has it: with epsilon arcs, final weights and costs.

use super::rows::{Row, STATE_COLUMNS, cost, is_index, rows};
use super::shape::Shape;
use crate::format::import::Reading;
use crate::format::{Fault, Span, limits};
use crate::model::text::quoted;
use crate::model::{IdVec, Interner, Number, Predecessors, StateId};

/// What symbol tables call the label 0, in any case.
const EPSILON_NAMES: [&str; 5] = ["<eps>", "<epsilon>", "ε", "@0@", "@_EPSILON_SYMBOL_@"];
/// What some tables call it, though these may be letters too.
const DOUBTFUL_NAMES: [&str; 3] = ["eps", "epsilon", "ϵ"];

#[derive(Clone)]
pub struct Arc<'a> {
    pub from: StateId,
    pub to: StateId,
    /// `None` is epsilon.
    pub input: Option<&'a str>,
    /// As it is written, epsilon too. An acceptor's is its input.
    pub output: &'a str,
    pub has_empty_output: bool,
    pub cost: Number,
    pub span: Span,
}

/// The cost of ending a word in a state.
#[derive(Clone)]
pub struct Final {
    pub cost: Number,
    pub span: Span,
}

#[derive(Clone, Default)]
pub struct State {
    pub accepts: Option<Final>,
    /// Whether only epsilon arcs led to it, so that it went with them.
    pub is_removed: bool,
}

#[derive(Default)]
pub struct Machine<'a> {
    pub names: Interner<StateId>,
    pub states: IdVec<StateId, State>,
    pub start: StateId,
    pub arcs: Vec<Arc<'a>>,
}

impl Machine<'_> {
    /// The state with this name. A new one is not final.
    pub fn state(&mut self, name: &str) -> StateId {
        let state = self.names.intern(name);
        if state.index() == self.states.len() {
            self.states.push(State::default());
        }
        state
    }

    /// In backticks, for a message.
    pub fn name(&self, state: StateId) -> String {
        quoted(&self.names.names()[state])
    }

    /// For each state, the positions of the arcs that leave it.
    pub fn leaving(&self) -> Predecessors {
        Predecessors::new(self.states.len(), (0..).zip(self.arcs.iter().map(|arc| arc.from.0)))
    }

    /// Which states lie on an accepted run.
    pub fn useful(&self) -> IdVec<StateId, bool> {
        let finals = self.states.ids().filter(|&state| self.states[state].accepts.is_some());
        let forward = self.reached(vec![self.start], |arc| (arc.to.0, arc.from.0));
        let backward = self.reached(finals.collect(), |arc| (arc.from.0, arc.to.0));
        self.states.ids().map(|state| forward[state] && backward[state]).collect()
    }

    /// The states that `pending` reach, if each arc leads from its second end to its first.
    fn reached(
        &self,
        mut pending: Vec<StateId>,
        ends: fn(&Arc) -> (u32, u32),
    ) -> IdVec<StateId, bool> {
        let next = Predecessors::new(self.states.len(), self.arcs.iter().map(ends));
        let mut is_reached = IdVec::filled(false, self.states.len());
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_reached[state], true) {
                pending.extend(next.of(state.0).iter().map(|&other| StateId(other)));
            }
        }
        is_reached
    }
}

/// Reads the rows of a file of a known shape.
pub fn read<'a>(reading: &mut Reading<'a>, shape: Shape) -> Result<Machine<'a>, Fault> {
    let zero_is_epsilon = has_numbered_labels(reading, shape)?;
    let mut reader = Reader { reading, shape, zero_is_epsilon, machine: Machine::default() };
    for row in rows(reader.reading.source) {
        reader.reading.store(limits::bytes_of_arc(row.span.len()))?;
        if row.tail().is_empty() {
            reader.add_final(&row)?;
        } else {
            reader.add_arc(&row)?;
        }
    }
    if reader.machine.states.is_empty() {
        return Err(Fault::new("there is no line, so there is no initial state"));
    }
    Ok(reader.machine)
}

/// Whether it was printed without symbol tables.
fn has_numbered_labels(reading: &mut Reading, shape: Shape) -> Result<bool, Fault> {
    let (mut has_named_output, mut has_zero) = (false, false);
    for row in rows(reading.source) {
        reading.work(1)?;
        let Some((input, rest)) = row.tail().split_first() else { continue };
        if !is_index(input) {
            return Ok(false);
        }
        has_zero |= is_zero(input);
        has_named_output |= !rest.iter().take(shape.letter_columns() - 1).all(|out| is_index(out));
    }
    if has_named_output && has_zero {
        warn_of_letter("0", reading);
    }
    Ok(!has_named_output)
}

fn is_zero(label: &str) -> bool {
    label.bytes().all(|byte| byte == b'0')
}

fn warn_of_letter(name: &str, reading: &mut Reading) {
    reading.warn("epsilon", |_| {
        format!("{} is read as a letter; if it is epsilon, call it `<eps>`", quoted(name))
    });
}

struct Reader<'a, 'b> {
    reading: &'b mut Reading<'a>,
    shape: Shape,
    zero_is_epsilon: bool,
    machine: Machine<'a>,
}

impl<'a> Reader<'a, '_> {
    fn add_final(&mut self, row: &Row) -> Result<(), Fault> {
        let state = self.machine.state(row.fields[0]);
        let accepts = self.cost(row, 1)?.map(|cost| Final { cost, span: row.span.clone() });
        self.machine.states[state].accepts = accepts;
        Ok(())
    }

    fn add_arc(&mut self, row: &Row<'a>) -> Result<(), Fault> {
        let (found, columns) = (row.fields.len(), STATE_COLUMNS + self.shape.letter_columns());
        if found != columns && found != columns + 1 {
            return Err(Fault::new(format!(
                "this arc has {found} fields, but the others have {columns} and a weight"
            ))
            .at(row.span.clone()));
        }
        let from = self.machine.state(row.fields[0]);
        let Some(cost) = self.cost(row, columns)? else { return Ok(()) };
        let to = self.machine.state(row.fields[1]);
        let (input, output) = (row.fields[STATE_COLUMNS], row.fields[columns - 1]);
        if DOUBTFUL_NAMES.iter().any(|name| name.eq_ignore_ascii_case(input)) {
            warn_of_letter(input, self.reading);
        }
        self.machine.arcs.push(Arc {
            from,
            to,
            input: if self.is_epsilon(input) { None } else { Some(input) },
            output,
            has_empty_output: self.is_epsilon(output),
            cost,
            span: row.span.clone(),
        });
        Ok(())
    }

    fn is_epsilon(&self, label: &str) -> bool {
        EPSILON_NAMES.iter().any(|name| name.eq_ignore_ascii_case(label))
            || (self.zero_is_epsilon && is_zero(label))
    }

    fn cost(&self, row: &Row, column: usize) -> Result<Option<Number>, Fault> {
        let Some(field) = row.fields.get(column) else { return Ok(Some(Number::ZERO)) };
        cost(field).map_err(|fault| fault.at(self.reading.source.span_of(field)))
    }
}
