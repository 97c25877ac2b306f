//! Typed access to a TOML document, with errors that keep their place.

mod rows;
mod value;

use toml::Spanned;
use toml::de::DeTable;

pub use value::Value;

use super::error::span_within;
use super::{Fault, Span, limits};
use crate::model::Number;
use crate::model::text::{quoted, suggestion};
use rows::{Row, Rows};
use value::Content;

/// The newest version of the file formats that this program reads.
pub const FORMAT: u32 = 1;

struct Document<'a> {
    text: &'a str,
    entries: DeTable<'a>,
    /// The list that the parser saw as empty, because it is read in place.
    rows: Option<Rows>,
}

/// Parses `text` and hands its root to `read`. A `format` that is too new is refused first.
pub fn read_document<T>(
    text: &str,
    read: impl FnOnce(&Table) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let rows = rows::find(text);
    let blanked = rows.as_ref().map(|rows| rows.hidden_in(text));
    let mut document = Document { text, entries: parse(blanked.as_deref().unwrap_or(text))?, rows };
    let is_at_top =
        |rows: &Rows| document.entries.values().any(|value| value.span().start == rows.span.start);
    if !document.rows.as_ref().is_none_or(is_at_top) {
        document = Document { text, entries: parse(text)?, rows: None };
    }
    let root =
        Table { document: &document, entries: Entries::Parsed(&document.entries), span: None };
    if let Some(format) = root.get("format") {
        check_format(&format.number()?).map_err(|fault| fault.at(format.span()))?;
    }
    read(&root)
}

fn parse(text: &str) -> Result<DeTable<'_>, Fault> {
    let values = text
        .bytes()
        .filter(|byte| matches!(byte, b',' | b'=' | b'[' | b'{' | b'.' | b'\n'))
        .count();
    limits::enforce(values, limits::TOML_VALUES, "values and lines in this TOML file").map_err(
        |fault| fault.help("write one plain row { from = ... } a line; those do not count"),
    )?;
    DeTable::parse(text).map(Spanned::into_inner).map_err(|error| {
        let fault = Fault {
            span: error.span(),
            ..Fault::new(format!("invalid TOML: {}", error.message()))
        };
        let place = error.span().and_then(|span| text.get(span.start..)).unwrap_or_default();
        match place.split([',', '\n', '}', ']']).next().unwrap_or_default() {
            word if word.contains(['“', '”', '‘', '’']) => {
                fault.help("use straight quotes: \"name\"")
            }
            word if word.contains('\u{a0}') => {
                fault.help("there is a no-break space here; type a plain one")
            }
            word if word.contains(['/', '\u{2212}']) => {
                fault.help("put such a number in quotes, as in \"-7/4\"")
            }
            _ => fault,
        }
    })
}

pub fn check_format(version: &Number) -> Result<(), Fault> {
    if *version > Number::from(FORMAT) {
        return Err(Fault::new(format!(
            "this file has format {version}, and this wsynt reads format {FORMAT}"
        ))
        .help("install a newer wsynt"));
    }
    if *version != Number::ONE {
        return Err(Fault::new(format!("there is no format {version}")).help("write `format = 1`"));
    }
    Ok(())
}

#[derive(Clone, Copy)]
enum Entries<'a> {
    Parsed(&'a DeTable<'a>),
    InPlace(Row<'a>),
}

#[derive(Clone)]
pub struct Table<'a> {
    document: &'a Document<'a>,
    entries: Entries<'a>,
    span: Option<Span>,
}

impl<'a> Table<'a> {
    /// The keys and values in the file's order.
    pub fn entries(&self) -> impl Iterator<Item = (&'a str, Value<'a>)> {
        let (parsed, in_place) = match &self.entries {
            Entries::Parsed(table) => (Some(*table), &[][..]),
            Entries::InPlace(row) => (None, row.pairs()),
        };
        let document = self.document;
        let parsed = parsed.into_iter().flatten().map(move |(key, value)| {
            let rows = document.rows.as_ref().map(|rows| rows.span.clone());
            let rows = rows.filter(|rows| rows.start == value.span().start);
            (
                key.get_ref().as_ref(),
                rows.map_or(Content::Parsed(value), |rows| Content::InPlace(&document.text[rows])),
            )
        });
        let in_place = in_place.iter().map(|&(key, value)| (key, Content::InPlace(value)));
        parsed.chain(in_place).map(move |(key, content)| (key, Value { document, content }))
    }

    pub fn get(&self, key: &str) -> Option<Value<'a>> {
        self.entries().find(|&(name, _)| name == key).map(|(_, value)| value)
    }

    pub fn require(&self, key: &str) -> Result<Value<'a>, Fault> {
        self.get(key).ok_or_else(|| {
            let fault = self.fault(format!("the key `{key}` is missing"));
            let holds_it = |(_, value): &(&str, Value)| {
                value.table().is_ok_and(|inner| inner.get(key).is_some())
            };
            match self.entries().find(holds_it) {
                Some((header, _)) => fault.help(format!(
                    "it stands below [{header}], so it belongs to that table; move it up"
                )),
                None if key == "final" => {
                    fault.help("list the states in which a word may end: `final = [\"done\"]`")
                }
                None => fault.help(format!("add `{key} = ...`")),
            }
        })
    }

    pub fn fault(&self, message: String) -> Fault {
        Fault { span: self.span.clone(), ..Fault::new(message) }
    }

    pub fn span(&self) -> Span {
        self.span.clone().unwrap_or_default()
    }

    pub fn text(&self, key: &str) -> Result<Option<String>, Fault> {
        self.get(key).map(|value| value.text().map(str::to_owned)).transpose()
    }

    /// Whether the table's `kind` is this one, however it is capitalised.
    pub fn is_kind(&self, wanted: &str) -> Result<bool, Fault> {
        Ok(self.text("kind")?.is_some_and(|kind| kind.trim().eq_ignore_ascii_case(wanted)))
    }

    pub fn weight(&self) -> Result<Number, Fault> {
        self.get("weight").map_or(Ok(Number::ZERO), Value::number)
    }

    /// Refuses keys outside these groups, so that a misspelt one is never ignored.
    pub fn allow(&self, groups: &[&[&str]]) -> Result<(), Fault> {
        let known = groups.iter().flat_map(|group| group.iter().copied());
        let Some((key, _)) =
            self.entries().find(|&(key, _)| !known.clone().any(|name| name == key))
        else {
            return Ok(());
        };
        let span = match self.entries {
            Entries::Parsed(table) => {
                table.keys().find(|other| other.get_ref() == key).map(Spanned::span)
            }
            Entries::InPlace(_) => Some(span_within(self.document.text, key)),
        };
        Err(Fault { span, ..Fault::new(format!("unknown key {}", quoted(key))) }
            .help(suggestion(key, known)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_in_place_mean_what_the_parser_says() {
        let weights = |root: &Table| {
            root.require("edges")?
                .list()?
                .into_iter()
                .map(|edge| Ok(edge.table()?.weight()?.to_string()))
                .collect::<Result<Vec<_>, _>>()
        };
        let lists = [
            "[]",
            "[ # }\n {weight=-0.5}, { weight = '1/3' } , ]",
            "[{weight=01}]",
            "[{weight=1.}]",
            "[{weight=1,weight=2}]",
            "[{weight=1}{weight=2}]",
            "[,]",
            "[{weight=\"\\u0031\"}]",
            "[{weight=1_0}]",
            "[{weight=''}]",
            "[{weight=1}] x",
        ];
        for list in lists {
            // Quoting the key turns the fast path off.
            let [fast, slow] =
                ["edges  ", "'edges'"].map(|key| read_document(&format!("{key}= {list}"), weights));
            assert_eq!(fast, slow, "{list}");
        }
        let story = "name = '''\nedges = [{ weight = 1 }]\n'''";
        assert_eq!(
            read_document(story, |root| root.text("name")),
            Ok(Some("edges = [{ weight = 1 }]\n".to_owned()))
        );
    }
}
