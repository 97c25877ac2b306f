//! What is written can be read back, and files as people save them mean the same.

use std::collections::BTreeSet;

use super::synthesis::strategy;
use super::{generate, load, try_load};
use crate::check::check;
use crate::format::export::{self, FileType};
use crate::format::{Options, Source, Trace, gallery, read_strategy};
use crate::model::{Budget, Folded, Model, Problem};
use crate::referee::Referee;
use crate::synth::described_file;

/// Letters that every format must keep as text.
const AWKWARD: &str = r#"inputs = ["a/b", "say \"hi\"", "x -> y"]
outputs = ["line\nbreak", "back\\slash \u001b[2J", " 漢&amp;"]
initial = "é"
final = ["é"]
transitions = [
  { from = "é", input = "a/b", output = "line\nbreak", to = "é" },
  { from = "é", input = "say \"hi\"", output = "back\\slash \u001b[2J", to = "é" },
  { from = "é", input = "x -> y", output = " 漢&amp;", to = "é" },
]"#;

fn problems() -> impl Iterator<Item = Problem> {
    let bundled = gallery::examples().map(|source| source.text).chain([AWKWARD.to_owned()]);
    // A HOA file has a proposition for each letter, and the buckets have 7776 inputs as bundled.
    bundled
        .map(|text| text.replace("jug = 5, capacity = 9", "jug = 1, capacity = 2"))
        .map(|text| load(&text, &Options::default()))
        .chain((0..120).map(|seed| generate::problem(seed).0))
}

/// The edges and the critical vertices by name, so that the order of the ids does not matter.
fn facts(model: &Model) -> BTreeSet<String> {
    let (arena, names) = (&model.arena, &model.vertices);
    let mut facts =
        BTreeSet::from([format!("a {} from {}", model.kind.noun(), &names[model.initial])]);
    for (from, edge) in arena.all_edges() {
        facts.insert(format!(
            "{} at {} (seen as {}) plays {} for {} to {}",
            arena.owner(from),
            &names[from],
            model.seen_as(from),
            model.edge_name(from, edge),
            arena.weight(edge),
            &names[arena.edge(edge).to]
        ));
    }
    for vertex in arena.vertices().filter(|&vertex| arena.is_critical(vertex)) {
        facts.insert(format!("{} is critical", &names[vertex]));
    }
    facts
}

#[test]
fn converted_models_say_the_same() {
    for problem in problems() {
        let text = export::toml::problem(&problem);
        let again = load(&text, &Options::default());
        assert_eq!(facts(&again.model), facts(&problem.model), "{text}");
        assert_eq!(again.goal, problem.goal, "{text}");
        assert_eq!(super::winner(&again), super::winner(&problem), "{text}");
    }
}

#[test]
fn written_strategies_pass_check_when_read_back() {
    let budget = Budget::default();
    let (mut written, mut unrealizable) = (0, 0);
    for problem in problems() {
        let Some(strategy) = strategy(&problem) else {
            unrealizable += 1;
            continue;
        };
        written += 1;
        let referee = Referee::new(problem.clone());
        for ending in [FileType::Toml, FileType::Json, FileType::Dot, FileType::Hoa] {
            for mealy in [false, true] {
                let text = described_file(&strategy, &referee, ending, mealy);
                assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text}");
                let read = read_strategy(
                    &Source::from_text("-", &text),
                    &problem.model,
                    &Options::default(),
                    &budget,
                )
                .unwrap_or_else(|error| panic!("{error}\n{text}"));
                assert_eq!(check(&problem, &read, &budget), Ok(None), "{text}");
            }
        }
    }
    assert!(3 * written > unrealizable, "{written} were written, and {unrealizable} skipped");
}

#[test]
fn traces_keep_their_folds() {
    let mut moves = Folded::from_items(&["a \"b\"".to_owned(), "é\n".to_owned()]);
    moves.push(&["x".to_owned(), "y".to_owned()], dashu_int::UBig::from(10u8).pow(30));
    let trace = Trace { moves, goal: Some("best (sum)".to_owned()) };
    assert_eq!(
        Trace::read(&Source::from_text("t", &trace.to_toml()), &Budget::default()),
        Ok(trace)
    );
}

#[test]
fn common_encodings_and_line_ends_give_the_same_model() {
    let text = "name = 'Café'\ninputs = ['é']\noutputs = ['x']\ninitial = 'é'\nfinal = ['é']\ntransitions = []\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let marked = format!("\u{feff}{text}");
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut packed, text.as_bytes()).unwrap();
    let variants = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
        text.replace('\n', "\r\n\r\n").into_bytes(),
        text.replacen('é', "e\u{301}", 2).into_bytes(),
        packed.finish().unwrap(),
    ];
    let file = tempfile::NamedTempFile::new().unwrap();
    for bytes in variants {
        std::fs::write(file.path(), &bytes).unwrap();
        let read = try_load(&Source::read(file.path()).unwrap(), &Options::default()).unwrap();
        assert_eq!(read, load(text, &Options::default()), "{bytes:?}");
    }
}

#[test]
fn foreign_formats_become_the_toml_that_they_mean() {
    let cases = [
        (
            "1;\n1 MAX 0:-3,1:2 \"name\";\n0 MIN;\n",
            "eve = [\"1\"]|{ from = \"1\", weight = -3, to = \"0\" }|initial = \"1\"",
        ),
        (
            "0 -- 9\na : 1.5, p -> q\n",
            "final = [\"p\", \"q\"]|{ from = \"p\", on = \"a\", weight = \"3/2\", to = \"q\" }",
        ),
        (
            "0\t1\ta\t2.5\n0\t1\tb\n1\n",
            "kind = \"automaton\"|on = \"a\", weight = \"-5/2\"|final = [\"1\"]",
        ),
        ("0\t1\ta\ta\t2\n1\n", "kind = \"automaton\"|on = \"a\", weight = -2"),
        (
            "0\t1\ta\tx\t2\n1\t0\n0\tInfinity\n",
            "kind = \"spec\"|input = \"a\", output = \"x\", weight = -2|final = [\"1\"]",
        ),
    ];
    for (text, expected) in cases {
        let read = try_load(&Source::from_text("<stdin>", text), &Options::default()).unwrap();
        let toml = export::toml::problem(&read);
        assert!(expected.split('|').all(|part| toml.contains(part)), "{text}\n{toml}");
    }
}
