//! Other tools' files that were once misread, through the command line.

/// The exit status, and all that is printed. `line` holds the arguments with `|` between them.
fn run(line: &str) -> (i32, String) {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_wsynt"));
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/faults/files");
    let output = command.current_dir(folder).args(line.split('|')).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[track_caller]
fn assert_prints(line: &str, status: i32, part: &str) {
    let (found, text) = run(line);
    assert!(found == status && text.contains(part), "{line} gave {found}:\n{text}");
}

#[test]
fn valid_dot_is_read_as_graphviz_and_aalpy_read_it() {
    for name in
        ["node-default", "comma-list", "edge-chain", "hex-entity", "slash-output", "html-label"]
    {
        assert_eq!(run(&format!("check|echo-spec.toml|{name}.dot")), (0, "HOLDS\n".into()));
    }
    assert_prints("check|echo-spec.toml|no-final-canon.dot", 1, "accepts too little");
}

#[test]
fn quak_has_comments_anywhere_and_weights_as_bits() {
    assert_prints("nonempty|quak-tab-comment.txt|6", 0, "input:  a b\n");
    assert_prints("convert|quak-hex-weight.txt", 0, "weight = \"3/2\"");
}

#[test]
fn openfst_keeps_its_weights() {
    assert_prints("optimize|fst-tenth.fst|value", 0, "value >= -1/10\n");
    assert_prints("solve|fst-signed-outputs.fst", 2, "--format fst-transducer");
    for (file, best) in [("fst-final-weight.fst", "-7/2"), ("fst-epsilon.fst", "-3")] {
        let best = format!("value >= {best}\n");
        assert_prints(&format!("optimize|{file}|value|--format|fst-acceptor"), 0, &best);
    }
}

#[test]
fn energy_games_follow_their_grammar() {
    for name in ["arena-header", "percent-comment", "escaped-name"] {
        assert_eq!(run(&format!("values|mpg-{name}.mpg")), (0, "0\t-2\n1\t0\n".into()));
    }
    assert_prints("values|mpg-missing-rows.mpg", 2, "cut short");
}

#[test]
fn an_exponent_is_a_number_in_a_rule() {
    assert_prints("solve|exponent-in-rule.toml", 0, "REALIZABLE");
}

#[test]
fn a_hoa_controller_is_checked_and_rated_over_all_that_it_allows() {
    let (model, controller) = ("grant-spec.toml", "grant-open.hoa");
    assert_prints(&format!("check|{model}|{controller}"), 0, "a verdict covers all of them");
    let check = format!("check|{model}|{controller}|--objective|best");
    assert_prints(&check, 1, "input:  none\noutput: grant\n");
    let rate = format!("optimize|{model}|value|--measure|avg|--against|{controller}");
    assert_prints(&rate, 0, "value >= -1/2\n");
    assert_prints(&format!("solve|{controller}"), 2, "a HOA file is a strategy, not a model");
}
