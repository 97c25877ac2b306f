//! The text that a label shows.

use std::borrow::Cow;

use crate::format::export::entities::leading_entity;

/// `label` with each `\\` as one backslash and, in the label of a node, `\N` as its name.
pub fn without_escapes<'a>(label: &'a str, node: Option<&str>) -> Cow<'a, str> {
    if !label.contains('\\') {
        return label.into();
    }
    let mut text = String::new();
    let mut chars = label.chars().peekable();
    while let Some(c) = chars.next() {
        match (c, chars.peek(), node) {
            ('\\', Some('\\'), _) => text.extend(chars.next()),
            ('\\', Some('N'), Some(name)) => {
                chars.next();
                text += name;
            }
            _ => text.push(c),
        }
    }
    text.into()
}

/// `text` with entities such as `&amp;`, `&#47;` and `&#x2F;` as their characters.
pub fn without_entities(text: &str) -> Cow<'_, str> {
    let Some(first) = text.find('&') else { return text.into() };
    let (mut plain, mut rest) = (text[..first].to_owned(), &text[first..]);
    // Each piece starts with the only `&` in it, so nothing is decoded twice.
    while !rest.is_empty() {
        let piece;
        (piece, rest) = rest.split_at(rest[1..].find('&').map_or(rest.len(), |at| at + 1));
        match piece.as_bytes() {
            [b'&', b'#', b'0'..=b'9', ..] => match leading_entity(piece) {
                Some((c, after)) => plain += &format!("{c}{after}"),
                None => plain += piece,
            },
            _ => plain += &html_escape::decode_html_entities(piece),
        }
    }
    plain.into()
}

/// The lines of an HTML label, without tags and comments. Entities are still to be decoded.
pub fn html_lines(label: &str) -> Vec<String> {
    let (mut lines, mut line, mut rest) = (Vec::new(), String::new(), label);
    while let Some((text, tag)) = rest.split_once('<') {
        line += text;
        let closer = if tag.starts_with("!--") { "-->" } else { ">" };
        let (tag, after) = tag.split_once(closer).unwrap_or((tag, ""));
        let name = tag.trim_end_matches('/').split_whitespace().next().unwrap_or_default();
        if name.eq_ignore_ascii_case("br") || name.eq_ignore_ascii_case("/tr") {
            lines.push(std::mem::take(&mut line));
        }
        rest = after;
    }
    lines.push(line + rest);
    lines
}
