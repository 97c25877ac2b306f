//! Tells an acceptor from a transducer, which the text does not state.

use super::rows::{cost, is_index, is_tuple, rows};
use crate::format::Fault;
use crate::format::import::Reading;
use crate::format::import::float::c_double;
use crate::model::SettingNames;

/// What the columns of an arc hold, after its two states and before its optional weight.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// One letter.
    Acceptor,
    /// One letter twice, as plain `fstprint` writes an acceptor.
    DoubledAcceptor,
    /// An input and an output.
    Transducer,
}

impl Shape {
    pub(super) fn letter_columns(self) -> usize {
        match self {
            Self::Acceptor => 1,
            Self::DoubledAcceptor | Self::Transducer => 2,
        }
    }
}

/// What the arcs show of the fourth column.
#[derive(Default)]
struct Signs {
    has_arc: bool,
    /// It holds no weight somewhere, or a fifth column follows.
    has_letter: bool,
    /// It differs from the third somewhere.
    differs: bool,
    /// It holds what is far more likely a weight than a name, such as `2.5`.
    has_float: bool,
    /// It holds what `fstprint` never writes for a weight, such as `+1`.
    has_odd_number: bool,
}

/// The shape that the columns show. With four of them, the last may be an output or a weight.
pub fn evident(reading: &mut Reading, names: &SettingNames) -> Result<Shape, Fault> {
    let mut signs = Signs::default();
    for row in rows(reading.source) {
        reading.work(1)?;
        match row.tail() {
            [] => {}
            [_] => return Ok(Shape::Acceptor),
            [third, fourth, rest @ ..] => {
                signs.differs |= third != fourth;
                signs.has_letter = signs.has_letter || !rest.is_empty() || !is_numeric(fourth);
                signs.has_float |= *fourth == "Infinity" || is_fraction(fourth);
                signs.has_odd_number |= fourth.starts_with('+');
                signs.has_arc = true;
            }
        }
    }
    let format = names.format;
    if !signs.has_arc {
        Ok(Shape::Acceptor)
    } else if signs.has_letter {
        Ok(if signs.differs { Shape::Transducer } else { Shape::DoubledAcceptor })
    } else if signs.has_float && !signs.has_odd_number {
        reading.warn("shape", |_| {
            format!(
                "the fourth column is read as weights; for outputs, give `{format} fst-transducer`"
            )
        });
        Ok(Shape::Acceptor)
    } else {
        let help = format!("say which with `{format} fst-transducer` or `{format} fst-acceptor`");
        Err(Fault::new("the fourth column could hold outputs or weights").help(help))
    }
}

fn is_numeric(field: &str) -> bool {
    is_index(field) || c_double(field).is_some() || is_tuple(field) || cost(field).is_ok()
}

/// Whether a number is written with a point, a slash or an exponent.
fn is_fraction(number: &str) -> bool {
    number.contains(['.', '/', 'e', 'E']) && !number.contains(['x', 'X'])
}
