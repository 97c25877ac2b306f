//! Names inside the quoted strings of DOT, and back.
//!
//! Characters that Graphviz or a line-based reader would act on become numeric entities, which
//! Graphviz shows as the character.

use std::ops::Range;

/// Unicode's pictures of the control characters, in their order. They stand in for those, because
/// Graphviz copies control characters into SVG, where they are illegal.
const CONTROL_PICTURES: Range<u32> = 0x2400..0x2420;

/// Text for a quoted DOT string. The characters in `also` become entities too.
pub fn escaped(text: &str, also: &[char]) -> String {
    let mut result = String::new();
    for (at, c) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        if c < ' ' {
            result += &format!("&#{};", CONTROL_PICTURES.start + c as u32);
        } else if c == '\\' {
            // As an entity it would still start one of Graphviz's own escapes.
            result += "\\\\";
        } else if also.contains(&c) || is_special(before, c, after) {
            result += &format!("&#{};", c as u32);
        } else {
            result.push(c);
        }
    }
    result
}

/// Whether a reader would take `c` for more than text, between these neighbours.
fn is_special(before: &str, c: char, after: &str) -> bool {
    match c {
        '"' => true,
        '&' => {
            let in_entity = |c: char| c.is_ascii_alphanumeric() || c == '#';
            after.trim_start_matches(in_entity).starts_with(';')
        }
        '>' => before.ends_with('-'),
        ' ' => before.is_empty() || after.is_empty(),
        _ => c.is_control(),
    }
}

/// The character that a decimal entity such as `&#47;` at the start of `text` stands for, and the
/// text after it.
pub fn leading_entity(text: &str) -> Option<(char, &str)> {
    let (digits, rest) = text.strip_prefix("&#")?.split_once(';')?;
    let mut code: u32 = digits.parse().ok()?;
    if CONTROL_PICTURES.contains(&code) {
        code -= CONTROL_PICTURES.start;
    }
    Some((char::from_u32(code)?, rest))
}
