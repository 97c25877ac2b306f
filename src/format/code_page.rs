//! Tells a file in an Asian code page from one in Windows-1252. Neither says what it is.
//!
//! An Asian character is a byte above 127 and one more. Western text is rarely valid as that,
//! because an accent before a blank or a quote is not. Where it is, its pairs look like parts of
//! words. This only decides whether a file is refused, never what a name is.

use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS};

const ASIAN: [&Encoding; 5] = [SHIFT_JIS, EUC_JP, GBK, BIG5, EUC_KR];
/// What stands beside Western letters: blanks, quotes, dashes, `…`, `€`, `¡`, `¿`, `°` and `µ`.
const WESTERN_SIGNS: &[u8] = b"\xa0\x84\x91\x92\x93\x94\xab\xbb\x96\x97\x85\x80\xa1\xbf\xb0\xb5";

/// Whether `bytes`, which are not UTF-8, seem to be in an Asian code page.
pub fn is_asian(bytes: &[u8]) -> bool {
    has_strange_pair(bytes) && ASIAN.iter().any(|encoding| is_valid(bytes, encoding))
}

/// The number of the first line that has more than ASCII before any comment.
pub fn first_foreign_line(bytes: &[u8]) -> Option<usize> {
    let is_foreign = |line: &[u8]| {
        let comment = line.windows(2).position(|pair| pair[0] == b'#' || pair == b"//");
        !line[..comment.unwrap_or(line.len())].is_ascii()
    };
    let mut lines = bytes.split(|&byte| byte == b'\n');
    lines.position(|line| line.split(|&byte| byte == b'\r').any(is_foreign)).map(|index| index + 1)
}

fn is_valid(bytes: &[u8], encoding: &'static Encoding) -> bool {
    // Shift JIS has half-width letters of one byte, which would let Western capitals pass.
    let half_width = '\u{ff61}'..='\u{ff9f}';
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.is_some_and(|text| !text.contains(|c| half_width.contains(&c)))
}

/// Whether some would-be character is unlike Western text.
fn has_strange_pair(bytes: &[u8]) -> bool {
    let mut at = 0;
    while let [first, second, after @ ..] = &bytes[at.min(bytes.len())..] {
        if first.is_ascii() {
            at += 1;
            continue;
        }
        let neighbours = [bytes[..at].last(), after.first()];
        let is_in_word = neighbours.into_iter().flatten().any(u8::is_ascii_alphabetic);
        if !is_western(*first, *second, is_in_word) {
            return true;
        }
        at += 2;
    }
    false
}

/// Whether Western text may well have these bytes in a row. `first` is above 127.
fn is_western(first: u8, second: u8, is_in_word: bool) -> bool {
    let is_small = |byte: u8| byte >= 0xdf && byte != 0xf7;
    let is_letter =
        |byte: u8| (byte >= 0xc0 && byte != 0xd7) || b"\x8a\x8c\x8e\x9a\x9c\x9e".contains(&byte);
    let is_sign = |byte: u8| WESTERN_SIGNS.contains(&byte);
    let is_usual = |byte: u8| is_letter(byte) || is_sign(byte);
    if second.is_ascii() {
        is_usual(first) && second != b'\\'
    } else if is_in_word {
        is_usual(first) && is_usual(second)
    } else {
        let is_quiet = |byte: u8| is_small(byte) || is_sign(byte);
        is_quiet(first) && is_quiet(second)
    }
}
