//! A total Mealy machine in HOA.
//!
//! The letter at position k of its alphabet is the number k in binary: `i0`, `i1`, ... for inputs
//! and `o0`, `o1`, ... for outputs, lowest bit first. Codes past the last input act as the last.

use rustc_hash::FxHashMap;

use crate::model::text::printable;
use crate::model::{IdVec, LabelId, StateId, Transducer};

fn string(text: &str) -> String {
    format!("\"{}\"", printable(text).replace('\\', "\\\\").replace('"', "\\\""))
}

/// The propositions needed to number this many letters; at least one.
fn bits(letters: usize) -> usize {
    letters.max(2).next_power_of_two().ilog2() as usize
}

/// The conjunction that spells `code` in the propositions from `first` on.
fn cube(code: usize, first: usize, bits: usize) -> String {
    let literal = |bit| format!("{}{}", if code >> bit & 1 == 1 { "" } else { "!" }, first + bit);
    (0..bits).map(literal).collect::<Vec<_>>().join("&")
}

/// Writes `machine`, which answers each of `inputs` in every state with one of `outputs`.
/// A state's note follows its name.
pub fn machine(
    machine: &Transducer,
    inputs: &[LabelId],
    outputs: &[LabelId],
    notes: &IdVec<StateId, String>,
) -> String {
    let (input_bits, output_bits) = (bits(inputs.len()), bits(outputs.len()));
    let names = |letters: &[LabelId]| -> String {
        letters.iter().map(|&letter| format!(" {}", string(&machine.letters[letter]))).collect()
    };
    let propositions =
        |side: char, bits| -> String { (0..bits).map(|bit| format!(" \"{side}{bit}\"")).collect() };
    let controllable: String =
        (0..output_bits).map(|bit| format!(" {}", input_bits + bit)).collect();
    let mut text = format!(
        "HOA: v1\ntool: \"wsynt\"\nStates: {}\nStart: {}\nAP: {}{}{}\ncontrollable-AP:{controllable}\n\
         acc-name: all\nAcceptance: 0 t\nproperties: trans-labels explicit-labels state-acc deterministic\n\
         wsynt-inputs:{}\nwsynt-outputs:{}\n--BODY--\n",
        machine.states.len(),
        machine.initial.0,
        input_bits + output_bits,
        propositions('i', input_bits),
        propositions('o', output_bits),
        names(inputs),
        names(outputs),
    );
    let output_codes: FxHashMap<_, _> = outputs.iter().zip(0..).collect();
    for state in machine.states.ids() {
        let (name, note) = (&machine.states[state], &notes[state]);
        let title = if note.is_empty() { name.to_owned() } else { format!("{name}: {note}") };
        text += &format!("State: {} {}\n", state.0, string(&title));
        for code in 0..1 << input_bits {
            let step =
                inputs.get(code).or(inputs.last()).and_then(|&input| machine.step(state, input));
            // Only an empty alphabet leaves a step undefined.
            let (output, to) =
                step.map_or((0, state), |step| (output_codes[&step.output], step.to));
            text += &format!(
                "[{}&{}] {}\n",
                cube(code, 0, input_bits),
                cube(output, input_bits, output_bits),
                to.0
            );
        }
    }
    text + "--END--\n"
}
