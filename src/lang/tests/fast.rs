//! Compiled rules on several threads against the evaluator on one, on seeded random files.

use fastrand::Rng;

use crate::format::{self, Options, Source};
use crate::lang::Method;
use crate::model::{Budget, Model};

const PLAIN: Method = Method { threads: 1, compile_from: usize::MAX };

/// The model and its warnings, or the whole error.
fn expanded(text: &str, method: Method) -> Result<(Model, Vec<String>), String> {
    let options = Options { method, max_states: Some(30_000), ..Options::default() };
    match format::load(&Source::from_text("test.toml", text), &options, &Budget::default()) {
        Ok(loaded) => Ok((Model::clone(&loaded.problem.model), loaded.warnings)),
        Err(error) => Err(error.to_string()),
    }
}

/// Writes random expressions. Now and then one is of the wrong type, or has no value in some state.
struct Writer {
    rng: Rng,
    /// Whether the round's input and output may be read.
    letters: [bool; 2],
}

impl Writer {
    fn one_of(&mut self, texts: &[&str]) -> String {
        texts[self.rng.usize(..texts.len())].to_owned()
    }

    /// A template with each `N` replaced by a number, and each `T` by a truth.
    fn filled(&mut self, template: &str, depth: usize) -> String {
        let part = |character| match character {
            'N' => format!("({})", self.number(depth - 1)),
            'T' => format!("({})", self.truth(depth - 1)),
            other => other.to_string(),
        };
        template.chars().map(part).collect()
    }

    fn number(&mut self, depth: usize) -> String {
        if depth == 0 {
            return match self.rng.u8(..8) {
                0 if self.letters[0] => "k".to_owned(),
                1 if self.letters[1] => "by".to_owned(),
                _ => {
                    self.one_of(&["x", "x", "y", "y", "a[1]", "a[2]", "0", "1", "2", "-3", "half"])
                }
            };
        }
        let risky = [
            "N / N",
            "N % N",
            "a[N]",
            "d[N][N]",
            "T",
            "mode",
            "N * 9223372036854775807 / 3",
            "pow(N, N)",
            "[1 / N, 1][2]",
            "skip(1 / N)",
            "sum(i in 1..N: i)",
            "first(i in 1..2: T)",
            "floor(N / N)",
            "-9223372036854775807 - N",
            "T ? 1 : true",
            "min(i in 1..0: N)",
        ];
        let safe = [
            "N + N",
            "N - N",
            "x + 1",
            "2 + y - 3",
            "N * N",
            "-N",
            "abs(N)",
            "min(N, N)",
            "max(N, N, N)",
            "T ? N : N",
            "floor(N / 2)",
            "ceil(N / 3)",
            "N % 3",
            "sum(a)",
            "max(a)",
            "a[floor(N) % 2 + 1]",
            "d[floor(N) % 2 + 1][floor(N) % 3 + 1]",
            "d[2][floor(N) % 3 + 1]",
            "twice(N)",
            "skip(N)",
            "mix(N, twice(N))",
            "head(a)",
            "sum(i in 1..2: a[i] * N)",
            "count(i in 0..2: i < N)",
            "min(i in 1..2: a[i] + N)",
            "argmax(i in 1..2: a[i])",
            "[x, y][2]",
            "sum([N, N])",
        ];
        let template =
            if self.rng.u8(..25) == 0 { self.one_of(&risky) } else { self.one_of(&safe) };
        let depth = self.rng.usize(1..=depth);
        self.filled(&template, depth)
    }

    fn truth(&mut self, depth: usize) -> String {
        if depth == 0 {
            return match self.rng.u8(..6) {
                0 if self.letters[0] => {
                    self.one_of(&["input = p", "input != q(1)", "input = p(y)"])
                }
                1 if self.letters[1] => self.one_of(&["output = s", "output = t(1)"]),
                _ => self.one_of(&[
                    "on",
                    "true",
                    "false",
                    "mode = idle",
                    "mode != busy",
                    "a = [0, 1]",
                ]),
            };
        }
        let templates = [
            "N < N",
            "x - 1 < 0 & -2 <= x",
            "1 < y + 1",
            "y + 9223372036854775806 <= N",
            "N <= N",
            "N >= N",
            "N != N",
            "N = N",
            "T & T",
            "T | T",
            "T => T",
            "!T",
            "T = T",
            "T ? T : T",
            "forall(i in 1..2: a[i] <= N)",
            "exists(i in 1..2: a[i] > N | T)",
        ];
        let template =
            if self.rng.u8(..80) == 0 { "N & T".to_owned() } else { self.one_of(&templates) };
        self.filled(&template, depth)
    }

    fn updates(&mut self) -> String {
        let templates = [
            "x = floor(N) % 5 - 2",
            "y = floor(N) % 3",
            "on = T",
            "mode = T ? idle : busy",
            "a[floor(N) % 2 + 1] = floor(N) % 3",
            "a = [floor(N) % 3, a[1]]",
            "for i in 1..2: a[i] = floor(i + N) % 3",
            "x += T ? 1 : 0",
            "s2[1] = floor(N) % 3",
        ];
        let count = self.rng.usize(1..=3);
        let mut chosen = self.rng.choose_multiple(templates, count);
        chosen.sort_unstable();
        self.filled(&chosen.join(", "), 2)
    }

    fn file(&mut self) -> String {
        self.letters = [false, false];
        let (state, kind) = (self.truth(1), self.rng.u8(..3));
        self.letters = [true, false];
        let heard = self.truth(2);
        let mut text = match kind {
            0 => format!("final = '{state}'\nforbid = [{{ input = 'p', when = '{heard}' }}]"),
            1 => format!("critical = '{state}'\nassume = 'k = 0 | ({heard})'"),
            _ => format!("always = 'x = 0 | ({state})'"),
        };
        text += "
inputs = ['p(k: 0..2)', 'q(k: 0..1)']
outputs = ['s(by: 0..1)', 't(by: 0..2)', 'wander']
parameters = { half = '1/2', d = [[1, 2, 3], [-4, 5, 0]] }
formulas = { 'twice(n)' = 'n + n', 'skip(n)' = 'y', 'mix(m, n)' = 'twice(n - m) - m', 'head(r)' = 'r[1]' }
variables = { x = '-2..2 init 0', y = '0..2', on = 'bool', mode = '{idle, busy}', a = 'array 1..2 of 0..2', s2 = 'sorted array 1..2 of 0..2' }
";
        self.letters = [true, true];
        for (input, output) in [("*", "s"), ("p", "t(y)"), ("q", "t")] {
            let (when, weight, then) = (self.truth(2), self.number(2), self.updates());
            text += &format!(
                "[[rules]]\ninput = '{input}'\noutput = '{output}'\nwhen = '{when}'\nweight = '{weight}'\nthen = '{then}'\n"
            );
        }
        // This rule makes sure that many states are reached.
        text + "[[rules]]\ninput = '*'\noutput = 'wander'\nthen = 'x = (x + 3) % 5 - 2, y = k, a[1] = y'"
    }
}

#[test]
fn compiled_rules_give_the_same_model_or_the_same_error() {
    let (mut large, mut errors) = (0, 0);
    for seed in 0..500 {
        let text = Writer { rng: Rng::with_seed(seed), letters: [false; 2] }.file();
        let plain = expanded(&text, PLAIN);
        assert!(expanded(&text, Method { threads: 1, compile_from: 0 }) == plain, "{text}");
        match plain {
            Ok((model, _)) => large += usize::from(model.named_vertices().count() >= 10),
            Err(error) => errors += usize::from(error.contains("this happens")),
        }
    }
    assert!(large > 50 && errors > 50, "{large} models of ten states, {errors} errors in a state");
}

#[test]
fn the_number_of_threads_changes_nothing() {
    // A state has many instances, so that few states are worth a thread.
    let wide = "inputs = ['step(k: 1..40)']\noutputs = ['by(m: 1..40)']\nvariables = { n = '0..399' }
        rules = [{ input = '*', output = '*', when = 'k + m = 41', weight = 'k / (n + 1)', then = 'n = (n * k + m) % 400' }]";
    for text in [wide.to_owned(), wide.replace("(n + 1)", "(n - 390)")] {
        let one = expanded(&text, Method { threads: 1, compile_from: 0 });
        assert_eq!(one.is_ok(), text == wide);
        for threads in [2, 5] {
            assert!(expanded(&text, Method { threads, compile_from: 3 }) == one, "{threads}");
        }
    }
}
