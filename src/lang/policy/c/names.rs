//! Identifiers, comments and string literals for any text.

use rustc_hash::FxHashSet;

/// The keywords up to C23 and of GNU C, and the lower-case macros of compilers and of our headers.
const RESERVED: &str = "alignas alignof asm auto bool break case char const constexpr continue default do \
    double else enum errno extern false float for goto i386 if inline int linux long mips nullptr register \
    restrict return short signed sizeof sparc static static_assert stderr stdin stdout struct sun switch \
    thread_local true typedef typeof typeof_unqual union unix unreachable unsigned void volatile while";

/// Hands out identifiers that differ from each other and from all that C reserves.
#[derive(Default)]
pub struct Identifiers(FxHashSet<String>);

impl Identifiers {
    /// One that looks like `wish`.
    pub fn fresh(&mut self, wish: &str) -> String {
        let spelled = wish.replace('-', "m").replace(|it: char| !it.is_ascii_alphanumeric(), "_");
        let parts: Vec<_> = spelled.split('_').filter(|part| !part.is_empty()).collect();
        let mut name = parts.join("_");
        // The macros of headers begin with a capital, and their types end in `_t`.
        if !name.starts_with(|it: char| it.is_ascii_lowercase()) {
            name.insert_str(0, "v_");
        }
        if name.ends_with("_t") || RESERVED.split_whitespace().any(|word| word == name) {
            name.push('_');
        }
        let numbered = (2..).map(|number| format!("{name}_{number}"));
        let mut candidates = std::iter::once(name.clone()).chain(numbered);
        candidates.find(|it| self.0.insert(it.clone())).expect("the numbers do not end")
    }
}

/// A comment that says `text` in ASCII. Nothing in it opens or closes a comment, or is a trigraph.
pub fn comment(text: &str) -> String {
    let plain = text.replace(|it: char| !(' '..='~').contains(&it) || it == '\\', "_");
    let parted =
        plain.replace("*/", "* /").replace("/*", "/ *").replace("??", "? ?").replace("??", "? ?");
    format!("/* {parted} */")
}

/// The literal for the bytes of `text`.
pub fn string(text: &str) -> String {
    let escaped = |byte: u8| match byte {
        b' '..=b'~' if !br#""\?"#.contains(&byte) => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(escaped).collect::<String>())
}
