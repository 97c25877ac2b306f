//! The lines of an OpenFst text, and its weights.

use smallvec::SmallVec;

use crate::format::import::float::{c_double, intended_decimal};
use crate::format::{Fault, Source, Span, scalar};
use crate::model::Number;
use crate::model::text::quoted;

/// The row of a final state has at most this many fields. That of an arc has more.
pub const STATE_COLUMNS: usize = 2;
/// Two states, two letters and a weight, and one field too many, which is enough to refuse a row.
const MOST_FIELDS: usize = 6;

pub struct Row<'a> {
    pub fields: SmallVec<[&'a str; MOST_FIELDS]>,
    pub span: Span,
}

impl<'a> Row<'a> {
    /// The fields of an arc after its states: letters, and perhaps a weight. A final state has none.
    pub fn tail(&self) -> &[&'a str] {
        self.fields.get(STATE_COLUMNS..).unwrap_or_default()
    }
}

pub fn rows(source: &Source) -> impl Iterator<Item = Row<'_>> {
    source.lines().map(|(line, span)| {
        // On a line with tabs, as `fstprint` writes them, blanks outside ASCII belong to a symbol.
        let has_tabs = line.contains('\t');
        let fields = line.split(|c: char| c.is_whitespace() && (c.is_ascii() || !has_tabs));
        Row { fields: fields.filter(|field| !field.is_empty()).take(MOST_FIELDS).collect(), span }
    })
}

pub fn is_index(field: &str) -> bool {
    field.bytes().all(|byte| byte.is_ascii_digit())
}

/// `None` is the infinite cost, which means that the arc or the acceptance is absent. Forms that
/// OpenFst cannot parse, such as `1/3`, are read exactly.
pub fn cost(field: &str) -> Result<Option<Number>, Fault> {
    // OpenFst reads a double, and rounds that.
    match c_double(field).map(|double| double as f32) {
        Some(f32::INFINITY) => Ok(None),
        Some(float) => intended_decimal(float, field).map(Some),
        None if is_tuple(field) => Err(Fault::new(format!("{} is not one number", quoted(field)))
            .help("a weight is a tropical cost, with a decimal point; pairs are not read")),
        None => scalar::number(field).map(Some),
    }
}

/// Whether `field` is numbers with commas between them.
pub fn is_tuple(field: &str) -> bool {
    field.contains(',') && field.split(',').all(|part| c_double(part).is_some())
}
