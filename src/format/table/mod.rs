//! Typed access to a TOML document, with errors that keep their place.

mod document;
mod node;
mod rows;

pub use node::{Table, Value};

use super::{FORMAT, Fault};
use crate::model::{Budget, Number};

/// Parses `text` and hands its root to `read`. A `format` that is too new is refused first.
pub fn read_document<T>(
    text: &str,
    budget: &Budget,
    read: impl FnOnce(&Table) -> Result<T, Fault>,
) -> Result<T, Fault> {
    document::with_document(text, budget, |document| {
        let root = Table::root(document);
        if let Some(format) = root.get("format") {
            check_format(&format.number()?).map_err(|fault| fault.at(format.span()))?;
        }
        read(&root)
    })
}

/// Refuses a version of the file formats that this program does not read.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_in_place_mean_what_the_parser_says() {
        let budget = &Budget::default();
        let weights = |root: &Table| {
            root.allow(&[&["edges"]])?;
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
            "[{weight=1}]\nlater = 1",
        ];
        // Otherwise the parser would only be compared with itself.
        let read_in_place =
            |list: &&&str| rows::find(&format!("edges = {list}"), budget).unwrap().is_some();
        assert_eq!(lists.iter().filter(read_in_place).count(), 5);
        for list in lists {
            // Quoting the key turns the fast path off.
            let [fast, slow] = ["edges  ", "'edges'"]
                .map(|key| read_document(&format!("{key}= {list}"), budget, weights));
            assert_eq!(fast, slow, "{list}");
        }
        let story = "name = '''\nedges = [{ weight = 1 }]\n'''";
        assert_eq!(
            read_document(story, budget, |root| root.text("name")),
            Ok(Some("edges = [{ weight = 1 }]\n".to_owned()))
        );
    }
}
