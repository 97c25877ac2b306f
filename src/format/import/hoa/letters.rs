//! Says which valuation of the propositions each letter stands for.
//!
//! The first of these applies to the inputs, and likewise to the outputs:
//! the header lists the letters by their binary codes; the letters spell their true propositions;
//! the propositions are `i0`, `i1`, ..., so that the code of a letter is its position in the model.

use rustc_hash::{FxHashMap, FxHashSet};

use super::header::Header;
use crate::format::import::Reading;
use crate::format::{Fault, limits};
use crate::model::text::{listed, printable, quoted};
use crate::model::{LabelId, Model};

/// What may stand between the propositions in the name of a letter.
const SEPARATORS: [char; 6] = ['+', '&', ',', ' ', '{', '}'];

/// The numbers of the true propositions, in rising order.
pub type Valuation = Vec<usize>;

pub struct Letter {
    pub name: String,
    pub valuation: Valuation,
}

pub struct Alphabets {
    pub inputs: Vec<Letter>,
    pub outputs: Vec<Letter>,
    /// Valuations of the outputs that are no letter.
    pub strays: Vec<Valuation>,
}

/// The inputs or the outputs.
struct Side<'a> {
    /// `input` or `output`.
    role: &'static str,
    /// With their numbers, in rising order.
    propositions: Vec<(usize, &'a str)>,
    numbers: FxHashMap<&'a str, usize>,
}

pub fn alphabets(
    header: &Header,
    model: &Model,
    reading: &mut Reading,
) -> Result<Alphabets, Fault> {
    let (input_side, output_side) = (Side::new(header, false), Side::new(header, true));
    let inputs = input_side.letters(&header.inputs, &model.inputs, model, reading)?;
    let outputs = output_side.letters(&header.outputs, &model.outputs, model, reading)?;
    let strays = output_side.strays(&outputs, reading)?;
    Ok(Alphabets { inputs, outputs, strays })
}

/// Such as `grant+busy`, which is how a letter with this valuation may be called.
pub fn spelled(valuation: &Valuation, header: &Header) -> String {
    let names: Vec<_> =
        valuation.iter().map(|&number| header.propositions[number].as_str()).collect();
    quoted(&if names.is_empty() { "none".to_owned() } else { names.join("+") })
}

impl<'a> Side<'a> {
    fn new(header: &'a Header, is_output: bool) -> Self {
        let all = header.propositions.iter().map(String::as_str).enumerate();
        let propositions: Vec<_> =
            all.filter(|&(number, _)| header.is_output[number] == is_output).collect();
        let numbers = propositions.iter().map(|&(number, name)| (name, number)).collect();
        Self { role: if is_output { "output" } else { "input" }, propositions, numbers }
    }

    fn letters(
        &self,
        in_header: &Option<Vec<String>>,
        in_model: &[LabelId],
        model: &Model,
        reading: &mut Reading,
    ) -> Result<Vec<Letter>, Fault> {
        let role = self.role;
        if let Some(names) = in_header {
            if names.len().next_power_of_two().ilog2() as usize > self.propositions.len() {
                let message =
                    format!("`wsynt-{role}s:` has more letters than there are valuations");
                return Err(Fault::new(message));
            }
            return self.by_codes(as_in_model(names, model), reading);
        }
        if !model.has_words() {
            let message = format!("for a game, the header `wsynt-{role}s:` must list the {role}s");
            return Err(Fault::new(message));
        }
        let names: Vec<_> = in_model.iter().map(|&letter| &model.labels[letter]).collect();
        if self.propositions.is_empty() {
            return self.by_codes(names, reading);
        }
        if self.named_bits().is_none() || names.iter().any(|name| self.is_mentioned_in(name)) {
            return self.by_names(&names, reading);
        }
        reading.warn(role, |_| {
            let prefix = &role[..1];
            format!("`{prefix}0`, ... are read as the bits of the {role}'s position in the model")
        });
        self.by_codes(names, reading)
    }

    /// The bit that each proposition stands for, if all are called like `i0`.
    fn named_bits(&self) -> Option<Vec<usize>> {
        let bit = |name: &str| name.strip_prefix(&self.role[..1])?.parse().ok();
        self.propositions.iter().map(|(_, name)| bit(name)).collect()
    }

    /// The valuation in which the propositions with these `bits` spell `code`.
    fn of_code(&self, code: usize, bits: &[usize]) -> Valuation {
        let is_set = |bit: usize| bit < usize::BITS as usize && code >> bit & 1 == 1;
        let set = self.propositions.iter().zip(bits).filter(|&(_, &bit)| is_set(bit));
        set.map(|(&(number, _), _)| number).collect()
    }

    fn by_codes(&self, names: Vec<&str>, reading: &mut Reading) -> Result<Vec<Letter>, Fault> {
        let bits = self.named_bits().unwrap_or_else(|| (0..self.propositions.len()).collect());
        let mut letters = Vec::new();
        for (code, name) in names.into_iter().enumerate() {
            reading.work(bits.len())?;
            let valuation = self.of_code(code, &bits);
            reading.store(limits::BYTES_PER_STATE + size_of_val(&valuation[..]))?;
            letters.push(Letter { name: name.to_owned(), valuation });
        }
        Ok(letters)
    }

    fn is_mentioned_in(&self, letter: &str) -> bool {
        let is_proposition = |part: &str| self.numbers.contains_key(part.trim_start_matches('!'));
        is_proposition(letter) || letter.split(SEPARATORS).any(is_proposition)
    }

    /// The propositions that `letter` spells, each with its value.
    fn literals(&self, letter: &str) -> Option<Vec<(usize, bool)>> {
        let literal = |part: &str| match (self.numbers.get(part), part.strip_prefix('!')) {
            (Some(&number), _) => Some((number, true)),
            (None, negated) => Some((*self.numbers.get(negated?)?, false)),
        };
        if let Some(only) = literal(letter) {
            return Some(vec![only]);
        }
        if letter == "none" {
            return Some(Vec::new());
        }
        letter.split(SEPARATORS).filter(|part| !part.is_empty()).map(literal).collect()
    }

    /// One letter may spell nothing. It is then the valuation in which all propositions are false.
    fn by_names(&self, names: &[&str], reading: &mut Reading) -> Result<Vec<Letter>, Fault> {
        let role = self.role;
        let (mut letters, mut unspelled, mut mentioned) =
            (Vec::new(), Vec::new(), FxHashSet::default());
        for &name in names {
            reading.store(limits::BYTES_PER_STATE + size_of::<usize>() * name.len())?;
            let literals = self.literals(name).unwrap_or_else(|| {
                unspelled.push(name);
                Vec::new()
            });
            mentioned.extend(literals.iter().map(|&(number, _)| number));
            let mut valuation: Valuation =
                literals.iter().filter(|(_, value)| *value).map(|&(number, _)| number).collect();
            valuation.sort_unstable();
            valuation.dedup();
            letters.push(Letter { name: name.to_owned(), valuation });
        }
        if let Some((_, name)) = self.propositions.iter().find(|(n, _)| !mentioned.contains(n)) {
            let name = quoted(name);
            return Err(
                self.unmatched(format!("the proposition {name} names no {role} of the model"))
            );
        }
        let all_false = letters.iter().filter(|letter| letter.valuation.is_empty()).count();
        if let Some(name) = unspelled.first() {
            let problem = format!("the model's {role} {} spells no propositions", quoted(name));
            if all_false > 1 || self.is_mentioned_in(name) {
                return Err(self.unmatched(problem));
            }
            reading.warn(role, |_| format!("{problem}, so it is taken to mean that all are false"));
        }
        Ok(letters)
    }

    fn unmatched(&self, problem: String) -> Fault {
        let (role, names) = (self.role, self.propositions.iter().map(|(_, name)| quoted(name)));
        Fault::new(problem).help(format!(
            "the {role} propositions are {}. Call each letter by its true ones, as in `a`, `a+b` \
             and `none`, or list the letters by their codes in the header `wsynt-{role}s:`",
            listed(names, limits::SYMBOLS_SHOWN)
        ))
    }

    /// The valuations that are none of `letters`. If there are too many, those that differ from a
    /// letter in one proposition: a conjunction that allows a letter and a stray allows one of these.
    fn strays(&self, letters: &[Letter], reading: &mut Reading) -> Result<Vec<Valuation>, Fault> {
        let count = self.propositions.len();
        let mut candidates = Vec::new();
        if count <= limits::ENUMERATED_PROPOSITIONS {
            let bits: Vec<_> = (0..count).collect();
            candidates.extend((0..1 << count).map(|code| self.of_code(code, &bits)));
        } else {
            for Letter { valuation, .. } in letters {
                for &(number, _) in &self.propositions {
                    reading.store(limits::BYTES_PER_ENTRY + size_of_val(&valuation[..]))?;
                    candidates.push(flipped(valuation, number));
                }
            }
        }
        let mut seen: FxHashSet<_> =
            letters.iter().map(|letter| letter.valuation.clone()).collect();
        candidates.retain(|candidate| seen.insert(candidate.clone()));
        Ok(candidates)
    }
}

fn flipped(valuation: &Valuation, number: usize) -> Valuation {
    let mut flipped = valuation.clone();
    match valuation.binary_search(&number) {
        Ok(position) => drop(flipped.remove(position)),
        Err(position) => flipped.insert(position, number),
    }
    flipped
}

/// The header spells control characters out. This gives those names as the model has them.
fn as_in_model<'a>(names: &'a [String], model: &'a Model) -> Vec<&'a str> {
    let mut originals = FxHashMap::default();
    if names.iter().any(|name| name.contains('\\')) {
        let seen = model.named_vertices().map(|vertex| model.seen_as(vertex));
        for original in model.labels.iter().chain(seen) {
            let shown = printable(original);
            if shown == original && original.contains('\\') {
                originals.insert(shown, original);
            } else if shown != original {
                originals.entry(shown).or_insert(original);
            }
        }
    }
    names.iter().map(|name| originals.get(name.as_str()).copied().unwrap_or(name)).collect()
}
