//! Puts the file together.

use std::cell::RefCell;

use super::names::{Identifiers, comment, string};
use super::rules::{Body, body};
use super::term::Refusal;
use super::translate::Unit;
use crate::lang::declare::letters;
use crate::lang::policy::{PolicyProgram, follow};
use crate::lang::program::{Program, Role};
use crate::model::{Budget, Fault, Transducer};

/// The most transitions of a controller that is written as a table.
const MOST_TRANSITIONS: usize = 200_000;

/// Each is written only if it is used, since compilers warn of the others. All but the first mean
/// what they do in our language: a quotient is rounded down, and a remainder has the divisor's sign.
const HELPERS: [(&str, &str); 5] = [
    (
        "wsynt_sort(",
        "static void wsynt_sort(int64_t *a, int n) {
    for (int i = 1; i < n; i++)
        for (int j = i; j > 0 && a[j] < a[j - 1]; j--) {
            int64_t kept = a[j];
            a[j] = a[j - 1];
            a[j - 1] = kept;
        }
}",
    ),
    ("wsynt_min(", "static int64_t wsynt_min(int64_t a, int64_t b) { return a < b ? a : b; }"),
    ("wsynt_max(", "static int64_t wsynt_max(int64_t a, int64_t b) { return a > b ? a : b; }"),
    (
        "wsynt_divide(",
        "static int64_t wsynt_divide(int64_t a, int64_t b) {
    return b == 0 ? 0 : a / b - (a % b != 0 && (a < 0) != (b < 0));
}",
    ),
    (
        "wsynt_remainder(",
        "static int64_t wsynt_remainder(int64_t a, int64_t b) {
    return b == 0 ? 0 : a % b + (a % b != 0 && (a < 0) != (b < 0) ? b : 0);
}",
    ),
];

/// The words after `@` stand for what [`as_c`] fills in.
const MAIN: &str = r#"#ifdef WSYNT_MAIN
#include <stdio.h>
#include <string.h>

/* Reads an input a line, and prints an output a line. */
int main(void) {
    static char line[@LONGEST + 3];
    @STATE s;
    @INIT(&s);
    while (fgets(line, sizeof line, stdin)) {
        int input = 0, output;
        line[strcspn(line, "\r\n")] = 0;
        while (input < @COUNT && strcmp(line, @LETTERS[input]) != 0) input++;
        output = @STEP(&s, input);
        if (output < 0) {
            fprintf(stderr, "no answer to the input %s\n", line);
            return 1;
        }
        puts(@LETTERS[output]);
        fflush(stdout);
    }
    return 0;
}
#endif
"#;

/// A controller in C.
pub struct CFile {
    pub text: String,
    /// Why its rules could not be written as C, so that it is a table.
    pub why_a_table: Option<Refusal>,
}

/// `policy` as a file whose names all begin like `name`. `title` says what it is for.
pub fn as_c(
    policy: &PolicyProgram,
    name: &str,
    title: &str,
    budget: &Budget,
) -> Result<CFile, Fault> {
    let (model, alphabets) = (policy.terms.model, &policy.terms.alphabets);
    let prefix =
        Identifiers::default().fresh(name).trim_end_matches('_').replace("wsynt", "controller");
    let mut unit = Unit { prefix, ..Unit::default() };
    let [state, init, step, names] =
        ["state", "init", "step", "letters"].map(|it| unit.identifier(it));
    alphabets.labels.ids().for_each(|label| _ = unit.symbol(&alphabets.labels[label]));
    let unit = RefCell::new(unit);
    let translated = match &model.rules {
        Some(rules) => {
            body(policy, &Program::check(rules.file().clone(), Role::Spec, budget)?, &state, &unit)
        }
        None => Err("the model has no variables"),
    };
    let (why_a_table, mut unit) = (translated.as_ref().err().copied(), unit.into_inner());
    let mut body = match translated {
        Ok(body) => body,
        Err(why) => table(&follow(policy, budget)?, why, &mut unit)?,
    };
    if body.fields.is_empty() {
        body.fields.push("int nothing;".to_owned());
        body.init.push("s->nothing = 0;".to_owned());
    }
    let inputs = letters(&alphabets.inputs);
    let runs = inputs.chunk_by(|a, b| a.index() + 1 == b.index());
    let is_input = runs.map(|run| {
        format!(
            "({} <= input && input <= {})",
            unit.symbols[run[0].index()],
            unit.symbols[run[run.len() - 1].index()]
        )
    });
    let is_input =
        is_input.reduce(|all, next| all + " || " + &next).unwrap_or("(void)input, 0".to_owned());
    body.step.insert(0, format!("if (!({is_input})) return -1;"));

    let block = |lines: &[String]| {
        lines
            .iter()
            .map(|it| if it.is_empty() { "\n".to_owned() } else { format!("    {it}\n") })
            .collect::<String>()
    };
    let functions = format!(
        "void {init}({state} *s) {{\n{}}}\n\n{}\nint {step}({state} *s, int input) {{\n{}}}\n",
        block(&body.init),
        comment(
            "Answers one input, and updates the state. Returns the output, or -1 if there is none."
        ),
        block(&body.step)
    );
    let count = alphabets.labels.len();
    let constants: Vec<_> = unit.symbols.values().map(|it| format!("{it},")).collect();
    let strings: Vec<_> = unit.symbols.keys().take(count).map(|it| string(it) + ",").collect();
    let mut parts = vec![
        format!(
            "{}\n{}",
            comment(title),
            comment("Written by wsynt. Nothing is promised for inputs that the model rules out.")
                + "\n"
                + &comment("Compile with -DWSYNT_MAIN for a program that `wsynt test` can run.")
        ),
        "#include <stdbool.h>\n#include <stdint.h>".to_owned(),
        format!(
            "{}\nenum {{\n{}}};",
            comment("The letters, and then the values of enumerations."),
            block(&constants)
        ),
        format!("const char *const {names}[{count}] = {{\n{}}};", block(&strings)),
        format!("typedef struct {{\n{}}} {state};", block(&body.fields)),
    ];
    for (values, name) in
        unit.tables.iter().filter(|(_, name)| functions.contains(&format!("{name}[")))
    {
        let rows: Vec<_> = values.chunks(16).map(|row| row.join(", ") + ",").collect();
        parts.push(format!("static const int64_t {name}[] = {{\n{}}};", block(&rows)));
    }
    parts.extend(
        HELPERS.iter().filter(|(call, _)| functions.contains(call)).map(|(_, it)| (*it).to_owned()),
    );
    let longest = unit.symbols.keys().take(count).map(String::len).max().unwrap_or(0);
    let fillings = [
        ("@LONGEST", longest.to_string()),
        ("@COUNT", count.to_string()),
        ("@STATE", state),
        ("@INIT", init),
        ("@STEP", step),
        ("@LETTERS", names),
    ];
    let main = fillings.iter().fold(MAIN.to_owned(), |main, (word, text)| main.replace(word, text));
    parts.extend([functions.trim_end().to_owned(), main]);
    Ok(CFile { text: parts.join("\n\n"), why_a_table })
}

/// The transitions of each state stand together, and the state is where its first is.
fn table(strategy: &Transducer, why: Refusal, unit: &mut Unit) -> Result<Body, Fault> {
    let mut starts = vec![0];
    starts.extend(strategy.transitions.iter().scan(0, |sum, steps| {
        *sum += steps.len() + 1;
        Some(*sum)
    }));
    if starts.last() > Some(&MOST_TRANSITIONS) {
        let message = format!(
            "the policy cannot be written as C, because {why}, and as a table it would be too large"
        );
        return Err(Fault::new(message).help("it can be written as .toml"));
    }
    let mut step = vec![
        comment("Each row is an input, the output, and the first row of the next state."),
        "static const int32_t rows[][3] = {".to_owned(),
    ];
    for (state, steps) in strategy.states.ids().zip(strategy.transitions.iter()) {
        step.push(format!("    {}", comment(&strategy.states[state])));
        for it in steps {
            let [input, output] =
                [it.input, it.output].map(|it| unit.symbol(&strategy.letters[it]).text);
            step.push(format!("    {{{input}, {output}, {}}},", starts[it.to.index()]));
        }
        step.push("    {-1, -1, 0},".to_owned());
    }
    let search = [
        "};",
        "int32_t row = s->row;",
        "while (rows[row][0] >= 0 && rows[row][0] != input) row++;",
        "if (rows[row][0] >= 0) s->row = rows[row][2];",
        "return (int)rows[row][1];",
    ];
    step.extend(search.map(str::to_owned));
    Ok(Body {
        fields: vec!["int32_t row;".to_owned()],
        init: vec![format!("s->row = {};", starts[strategy.initial.index()])],
        step,
    })
}
