//! Learns short conditions that rule out moves of Adam's, so that Eve wins.
//!
//! A condition is made of guards, as those of a policy's rules, and rules out the moves at which one
//! holds. Guards come from two sources. Some are induced from examples of moves that must go and moves
//! that may stay. The others start from a test of the input that is enough for Eve, and narrow it by
//! one atom after another. Ruling out more never hurts her, so each threshold is found by bisection.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;

use super::grammar::Grammar;
use super::induce::separating_guard;
use super::letters::Sort;
use super::list::{Atom, Operand, Relation, Situation};
use super::memory::{Cells, Memory};
use super::phrases::Phrases;
use super::rounds::Rounds;
use super::terms::{Shape, Term, UNDEFINED};
use super::vocabulary::Vocabulary;
use crate::lang::syntax::{Infix, Syntax};
use crate::lang::{deciding_names, names_in};
use crate::model::rules::{Text, Value};
use crate::model::{Budget, LabelId, Model, Stop, VertexId};
use crate::solve::bound::bisect;

/// More guards than this make no advice.
const MOST_GUARDS: usize = 3;
/// So many guards of two atoms are narrowed by a third.
const GUARDS_NARROWED: usize = 6;
/// One more thing to read must leave Adam this many times as few moves ruled out.
const WORTH_OF_BREVITY: usize = 4;

/// An input in a state.
pub struct InputMove {
    pub state: VertexId,
    pub input: LabelId,
    /// `None` if it makes no difference.
    pub must_go: Option<bool>,
}

/// Whether Eve wins without the moves at these positions.
type Oracle<'a> = &'a dyn Fn(&FixedBitSet) -> Result<bool, Stop>;

/// Conditions for the `assume` of `model` under which `eve_wins`, each with the `moves` that it rules
/// out, the best first. When the budget ends, they are those found so far.
pub fn assumptions(
    model: &Model,
    moves: &[InputMove],
    eve_wins: Oracle,
    budget: &Budget,
) -> Result<Vec<(Syntax, FixedBitSet)>, Stop> {
    let rounds = Rounds::of_inputs(moves.iter().map(|it| (it.state, it.input)));
    let vocabulary = &vocabulary(model, &rounds, budget)?;
    let grammar = Grammar::new(vocabulary, Memory::Nothing);
    let mut learner = Learner { grammar, moves, eve_wins, budget, found: Vec::new() };
    if learner.induce().and_then(|()| learner.narrow_inputs()) == Err(Stop::Cancelled) {
        return Err(Stop::Cancelled);
    }
    let phrases = Phrases { model, vocabulary, memory: Memory::Nothing, name: String::new() };
    let mut found: Vec<_> = (learner.found.iter())
        .map(|candidate| (written(&candidate.guards, &phrases), candidate))
        .collect();
    // A condition on what is guaranteed tends to assume just that.
    let guaranteed = guaranteed_variables(model);
    let begs_the_question = |condition: &Syntax| {
        let read = variables_in(model, names_in(&Text::loose(&condition.to_string())));
        !read.is_disjoint(&guaranteed)
    };
    found.sort_by_cached_key(|(condition, it)| (begs_the_question(condition), learner.cost(it)));
    Ok(found.into_iter().map(|(condition, it)| (condition, it.ruled_out.clone())).collect())
}

/// A policy's, but `assume` has no pattern that could bind an argument. It can name a whole letter.
fn vocabulary(model: &Model, rounds: &Rounds, budget: &Budget) -> Result<Vocabulary, Stop> {
    let mut vocabulary = Vocabulary::new(model, rounds, budget)?;
    let Vocabulary { terms, are_declared, symbols, .. } = &mut vocabulary;
    for term in terms.iter_mut().filter(|term| term.family.is_some_and(|it| !are_declared[it])) {
        // Others refer to it by its position, so it stays, and holds nowhere.
        term.values.fill(UNDEFINED);
    }
    if are_declared.contains(&false) {
        let letters =
            rounds.choices.iter().map(|choice| Value::Symbol(&model.labels[choice.input]));
        let values = letters.map(|letter| symbols.encode(letter).1).collect();
        terms.push(Term::new(Syntax::name("input"), (Sort::Symbol, Shape::Plain), None, values));
    }
    Ok(vocabulary)
}

fn guaranteed_variables(model: &Model) -> BTreeSet<String> {
    let guarantees = model.rules.iter().flat_map(|rules| rules.guarantees());
    variables_in(model, guarantees.flat_map(|it| names_in(&it.condition)).collect())
}

/// Those among `names`, or read by a formula among them.
fn variables_in(model: &Model, names: Vec<String>) -> BTreeSet<String> {
    let Some(file) = model.rules.as_ref().map(|rules| rules.file()) else { return BTreeSet::new() };
    let mut names = deciding_names(file, names, false);
    names.retain(|name| file.declarations.variables.iter().any(|(variable, _)| variable == name));
    names
}

/// Guards without whose moves Eve wins.
struct Candidate {
    guards: Vec<Vec<Atom>>,
    ruled_out: FixedBitSet,
}

struct Learner<'a> {
    grammar: Grammar<'a>,
    moves: &'a [InputMove],
    eve_wins: Oracle<'a>,
    budget: &'a Budget,
    found: Vec<Candidate>,
}

impl Learner<'_> {
    fn covered(&self, guard: &[Atom]) -> FixedBitSet {
        // If this uses the budget up, the next question to the oracle fails.
        let _ = self.budget.charge(self.moves.len() / 2);
        let holds = |&choice: &usize| {
            guard.iter().all(|it| it.holds(&situation(choice), self.grammar.terms()))
        };
        (0..self.moves.len()).filter(holds).collect()
    }

    fn cost(&self, Candidate { guards, ruled_out }: &Candidate) -> usize {
        let atoms = guards.iter().flatten();
        let length: usize =
            atoms.map(|atom| 1 + atom.operand.intricacy(self.grammar.terms())).sum();
        ruled_out.count_ones(..).saturating_mul(WORTH_OF_BREVITY.saturating_pow(length as u32))
    }

    /// Covers the moves that must go, and none that may stay.
    fn induce(&mut self) -> Result<(), Stop> {
        let situations: Vec<_> = (0..self.moves.len()).map(situation).collect();
        let mut left: Vec<_> = situations
            .iter()
            .zip(self.moves)
            .filter_map(|(at, it)| Some((at, it.must_go?)))
            .collect();
        let (mut guards, mut ruled_out) = (Vec::new(), FixedBitSet::new());
        while left.iter().any(|(_, must_go)| *must_go) {
            let guard = separating_guard(&left, &self.grammar, self.budget)?;
            let Some(guard) = guard.filter(|it| !it.is_empty() && guards.len() < MOST_GUARDS)
            else {
                return Ok(());
            };
            ruled_out.union_with(&self.covered(&guard));
            left.retain(|(at, _)| !ruled_out.contains(at.choice));
            guards.push(guard.to_vec());
        }
        if !guards.is_empty() && (self.eve_wins)(&ruled_out)? {
            self.found.push(Candidate { guards, ruled_out });
        }
        Ok(())
    }

    fn narrow_inputs(&mut self) -> Result<(), Stop> {
        let (of_input, mut tests) = (self.input_operands(), Vec::new());
        for &operand in &of_input {
            for atom in self.chains(operand, &[]).into_iter().flatten() {
                let covered = self.covered(&[atom]);
                if tests.iter().all(|(_, known)| *known != covered) && (self.eve_wins)(&covered)? {
                    tests.push((atom, covered));
                }
            }
        }
        // The plainest operands come first, in case the budget ends.
        let (operands, first) = (self.grammar.operands.clone(), self.found.len());
        for &operand in operands.iter().filter(|operand| !of_input.contains(operand)) {
            for (test, _) in &tests {
                self.narrow(&[*test], operand)?;
            }
        }
        let mut pairs: Vec<_> = self.found[first..].iter().collect();
        pairs.sort_by_key(|pair| self.cost(pair));
        let pairs: Vec<_> =
            pairs.iter().take(GUARDS_NARROWED).map(|it| it.guards[0].clone()).collect();
        for &operand in &operands {
            for pair in pairs.iter().filter(|pair| pair.iter().all(|it| it.operand != operand)) {
                self.narrow(pair, operand)?;
            }
        }
        Ok(())
    }

    fn input_operands(&self) -> Vec<Operand> {
        let terms = self.grammar.terms();
        (0..terms.len()).filter(|&index| is_of_input(&terms[index])).map(Operand::Term).collect()
    }

    /// Adds `guard`, which is enough for Eve, with each narrowest atom on `operand` that still is.
    fn narrow(&mut self, guard: &[Atom], operand: Operand) -> Result<(), Stop> {
        for chain in self.chains(operand, guard) {
            let with = |rank: usize| [guard, &[chain[rank - 1]]].concat();
            let is_enough = |&rank: &usize| (self.eve_wins)(&self.covered(&with(rank)));
            if is_enough(&chain.len())? {
                let guard = with(bisect(0, chain.len(), is_enough)?);
                self.found.push(Candidate { ruled_out: self.covered(&guard), guards: vec![guard] });
            }
        }
        Ok(())
    }

    /// Lists of atoms on `operand`. In a list each holds wherever the one before does. Each holds on
    /// some of the moves of `guard`, and none on all.
    fn chains(&self, operand: Operand, guard: &[Atom]) -> Vec<Vec<Atom>> {
        let value = |choice| operand.value(&situation(choice), self.grammar.terms());
        let mut values: BTreeSet<_> = self.covered(guard).ones().map(value).collect();
        values.remove(&UNDEFINED);
        let values = Vec::from_iter(values);
        let atoms = |relation, constants: &mut dyn Iterator<Item = &i64>| -> Vec<_> {
            let allowed =
                constants.filter(|&&it| self.grammar.relations(operand, it).contains(&relation));
            allowed.map(|&constant| Atom { operand, relation, constant }).collect()
        };
        let [_, .., _] = values[..] else { return Vec::new() };
        let mut chains = vec![
            atoms(Relation::AtLeast, &mut values[1..].iter().rev()),
            atoms(Relation::AtMost, &mut values[..values.len() - 1].iter()),
        ];
        chains.retain(|chain| !chain.is_empty());
        if chains.is_empty() {
            let relations = if values.len() == 2 {
                &[Relation::Is][..]
            } else {
                &[Relation::Is, Relation::IsNot]
            };
            let each = relations.iter().flat_map(|&relation| atoms(relation, &mut values.iter()));
            chains.extend(each.map(|atom| vec![atom]));
        }
        chains
    }
}

fn situation(choice: usize) -> Situation {
    Situation { choice, cells: Cells::default() }
}

fn is_of_input(term: &Term) -> bool {
    term.shape == Shape::Argument || term.syntax.as_name() == Some("input")
}

/// That no guard holds. Each becomes an implication, from the state to what the input is not.
fn written(guards: &[Vec<Atom>], phrases: &Phrases) -> Syntax {
    let (terms, families) = (&phrases.vocabulary.terms, &phrases.vocabulary.inputs.families);
    let term = |atom: &Atom| &terms[atom.operand.term().expect("there is no memory")];
    let is_input = |family: usize, sign| {
        Syntax::name("input").join(sign, Syntax::name(&families[family].name))
    };
    let phrase = |atom: Atom| match (term(&atom).sort, atom.relation) {
        (Sort::Family, Relation::Is) => is_input(atom.constant as usize, Infix::Equal),
        (Sort::Family, _) => is_input(atom.constant as usize, Infix::NotEqual),
        _ => phrases.atom(atom),
    };
    let implication = |guard: &Vec<Atom>| {
        let last = guard.iter().position(|atom| is_of_input(term(atom))).unwrap_or(0);
        // Only the letters of its family have an argument.
        let family = guard.iter().find_map(|atom| term(atom).family).filter(|_| families.len() > 1);
        let others = guard.iter().enumerate().filter(|&(position, _)| position != last);
        let premises = family
            .map(|it| is_input(it, Infix::Equal))
            .into_iter()
            .chain(others.map(|(_, it)| phrase(*it)));
        let conclusion = phrase(opposite(guard[last]));
        match premises.reduce(|all, next| all.join(Infix::And, next)) {
            Some(premise) => premise.join(Infix::Implies, conclusion),
            None => conclusion,
        }
    };
    let all = guards.iter().map(implication).reduce(|all, next| all.join(Infix::And, next));
    all.expect("a candidate has a guard")
}

fn opposite(atom: Atom) -> Atom {
    let (relation, constant) = match atom.relation {
        Relation::AtLeast => (Relation::AtMost, atom.constant.saturating_sub(1)),
        Relation::AtMost => (Relation::AtLeast, atom.constant.saturating_add(1)),
        Relation::Is => (Relation::IsNot, atom.constant),
        Relation::IsNot => (Relation::Is, atom.constant),
    };
    Atom { relation, constant, ..atom }
}
