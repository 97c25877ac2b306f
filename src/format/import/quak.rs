//! Reads QuAK automata: lines `letter : weight, from -> to`. Every state is final.

use super::Reading;
use super::float::intended_decimal;
use crate::format::draft::Draft;
use crate::format::{Fault, Span, limits, scalar};
use crate::model::text::quoted;
use crate::model::{Model, Number, VertexId};

/// The letter, the weight, the source and the target.
type Fields<'a> = [&'a str; 4];

/// Reads an automaton whose initial state is the first source.
pub fn read(reading: &mut Reading) -> Result<Model, Fault> {
    let source = reading.source;
    let lines = source.lines().map(|(line, span)| (without_comment(line), span));
    let lines = lines.filter(|(line, _)| !is_weight_range(line));
    let has_blanks = has_blanks_in_names(lines.clone(), reading)?;
    let (mut draft, mut transitions) = (Draft::default(), Vec::new());
    for (line, span) in lines {
        reading.store(limits::bytes_of_arc(line.len()))?;
        let [letter, weight, from, to] = fields(line, has_blanks, reading).ok_or_else(|| {
            Fault::new("this is not a QuAK transition")
                .at(span.clone())
                .help("write `letter : weight, from -> to`")
        })?;
        let weight = read_weight(weight).map_err(|fault| fault.at(source.span_of(weight)))?;
        let (from, to) = (draft.vertex(from), draft.vertex(to));
        draft.slots[from].critical = true;
        draft.slots[to].critical = true;
        transitions.push(((from, draft.labels.intern(letter), to), weight, span));
    }
    if transitions.is_empty() {
        return Err(Fault::new("there is no transition, so there is no initial state"));
    }
    draft.inputs = draft.labels.names().ids().collect();
    for (ends, weight, span) in transitions {
        reading.work(1)?;
        draft.choice(ends, weight, &span)?;
    }
    draft.into_automaton(VertexId(0))
}

fn without_comment(line: &str) -> &str {
    line.split_once('#').map_or(line, |(code, _comment)| code)
}

/// Whether `line` is the optional `min -- max`.
fn is_weight_range(line: &str) -> bool {
    let Some((before, after)) = line.split_once("--") else { return false };
    let bounds = before.split_whitespace().chain(after.split_whitespace()).take(2);
    !line.contains("->") && bounds.filter(|bound| scalar::number(bound).is_ok()).count() == 2
}

/// QuAK ends a name at a blank, so it would tear such a letter or source apart. If there is one,
/// all names are taken whole.
fn has_blanks_in_names<'a>(
    lines: impl Iterator<Item = (&'a str, Span)>,
    reading: &mut Reading,
) -> Result<bool, Fault> {
    for (line, span) in lines {
        reading.work(1)?;
        let Some([letter, _, from, _]) = between_signs(line) else { continue };
        if [letter, from].iter().any(|name| name.contains(char::is_whitespace)) {
            reading.warn("blanks", |source| {
                let line = source.line_of(span.start);
                format!(
                    "names are read with their blanks, as on line {line}; QuAK would split them"
                )
            });
            return Ok(true);
        }
    }
    Ok(false)
}

fn fields<'a>(line: &'a str, has_blanks: bool, reading: &mut Reading) -> Option<Fields<'a>> {
    let (words, extra) = words(line).unzip();
    // A decimal comma or a stray column must not pass as part of a state's name.
    if let Some(words @ [_, weight, from, to]) = words
        && extra == Some(None)
        && read_weight(weight).is_ok()
        && !from.ends_with(',')
        && !to.ends_with(',')
    {
        return Some(words);
    }
    let [letter, weight, from, mut to] = between_signs(line)?;
    if !has_blanks && let Some((name, ignored)) = to.split_once(char::is_whitespace) {
        to = name;
        reading.warn("extra words", |source| {
            let (line, ignored) = (source.line_of(source.span_of(name).start), ignored.trim());
            format!(
                "as in QuAK, words after a target are ignored: {} on line {line}",
                quoted(ignored)
            )
        });
    }
    let is_state = |name: &str| !name.contains("->") && scalar::comma_list(name) == [name];
    if is_state(from) && is_state(to) { Some([letter, weight, from, to]) } else { None }
}

/// The fields as QuAK finds them, and the next word if there is one. For QuAK, the first of each
/// of the three signs is a blank, wherever it stands.
fn words(line: &str) -> Option<(Fields<'_>, Option<&str>)> {
    let place = |sign: &str| line.find(sign).map(|start| start..start + sign.len());
    let mut signs = [place(":")?, place(",")?, place("->")?];
    signs.sort_by_key(|sign| sign.start);
    let [a, b, c] = signs;
    let parts = [0..a.start, a.end..b.start, b.end..c.start, c.end..line.len()];
    let mut words = parts.into_iter().flat_map(|part| line[part].split_whitespace());
    Some(([words.next()?, words.next()?, words.next()?, words.next()?], words.next()))
}

/// The fields as the signs in their usual order part them.
fn between_signs(line: &str) -> Option<Fields<'_>> {
    let (letter, rest) = line.split_once(':')?;
    let (weight, rest) = rest.split_once(',')?;
    let (from, to) = rest.split_once("->")?;
    let fields = [letter, weight, from, to].map(str::trim);
    if fields.contains(&"") { None } else { Some(fields) }
}

/// A 32-bit float, or its bits after `0x`. What only wsynt reads, such as a fraction, is exact.
fn read_weight(text: &str) -> Result<Number, Fault> {
    if let Some(digits) = text.strip_prefix("0x") {
        return match u32::from_str_radix(digits, 16) {
            Ok(bits) => intended_decimal(f32::from_bits(bits), text),
            Err(_) => Err(Fault::new(format!("{} is not the 32 bits of a float", quoted(text)))),
        };
    }
    match text.parse() {
        Ok(float) => intended_decimal(float, text),
        Err(_) => scalar::number(text),
    }
}
