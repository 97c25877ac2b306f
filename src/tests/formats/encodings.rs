//! Code pages, and blanks that only look like spaces.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252};

use super::{assert_refused, free_spec, model};
use crate::format::{FileError, Options, Source, gallery};
use crate::tests::try_load;

/// The text that is read from `text` saved in `encoding`.
fn saved_as(text: &str, encoding: &'static Encoding) -> Result<String, FileError> {
    let file = tempfile::NamedTempFile::new().unwrap();
    let (bytes, _, has_lost_characters) = encoding.encode(text);
    assert!(!has_lost_characters, "{text}");
    std::fs::write(file.path(), bytes).unwrap();
    Source::read(file.path()).map(|source| source.text)
}

fn spec_with(letters: &str) -> String {
    free_spec(&format!("[\"{}\"]", letters.replace('|', "\", \"")), "['x']")
}

#[test]
fn an_asian_code_page_is_named_as_the_cause() {
    let cases = [
        (SHIFT_JIS, &["要求|待機", "表", "ソフト", "はい|いいえ", "入力1", "暑|寒"][..]),
        (EUC_JP, &["要求|待機", "はい", "暑"]),
        (GBK, &["请求|等待", "冷", "热|冷", "开1|关2", "输入a"]),
        (BIG5, &["請求|等待", "許|功", "冷"]),
        (EUC_KR, &["요청|대기", "예", "상태1"]),
    ];
    let mut missed = Vec::new();
    for (encoding, alphabets) in cases {
        for letters in alphabets {
            let outcome = saved_as(&spec_with(letters), encoding);
            if !outcome.is_err_and(|error| error.to_string().contains("Asian")) {
                missed.push((encoding.name(), letters));
            }
        }
    }
    assert_eq!(missed, []);
    assert_refused(saved_as(&format!("\n{}", spec_with("要求|待機")), SHIFT_JIS), "line 2");
}

#[test]
fn a_foreign_comment_does_no_harm() {
    let text = saved_as(&format!("# 请求和等待\n{}", spec_with("a")), GBK).unwrap();
    assert!(model(&text, &Options::default()).is_ok());
}

#[test]
fn western_names_stay_readable() {
    let alphabets = [
        "Müller|Größe",
        "é",
        "ä|ö|ü",
        "äöü",
        "ÄÖÜ",
        "él",
        "år|øl",
        "ça|où",
        "été|créée",
        "ação",
        "°C",
        "5 €",
        "“a”",
        "µs",
        "½",
        "a\u{a0}\u{a0}b",
        "–",
        "«ja»",
        "Ärger",
        "±1",
    ];
    let is_misread =
        |letters: &&str| saved_as(&spec_with(letters), WINDOWS_1252) != Ok(spec_with(letters));
    assert_eq!(Vec::from_iter(alphabets.into_iter().filter(is_misread)), [""; 0]);
}

#[test]
fn an_odd_blank_changes_nothing_or_is_named_as_the_cause() {
    for name in ["lookahead", "ski-rental"] {
        let text = gallery::find(name).unwrap().text;
        let start = text.find("\ninputs").unwrap();
        let (plain, _) = model(&text, &Options::default()).unwrap();
        for (at, _) in text.match_indices([' ', '\n']).filter(|&(at, _)| at > start) {
            for (blank, cause) in [("\u{a0}", "no-break space"), ("\u{3000}", "ideographic space")]
            {
                let text = format!(
                    "{}{blank}{}",
                    &text[..at],
                    text[at..].strip_prefix(' ').unwrap_or(&text[at..])
                );
                match try_load(&Source::from_text("m.toml", &text), &Options::default()) {
                    Ok(read) => assert_eq!(read.model.arena, plain.arena),
                    refused => assert_refused(refused, cause),
                }
            }
        }
    }
}
