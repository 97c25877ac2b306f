//! Shrinks a set for as long as it passes a test.

use crate::model::Stop;

/// What is left of a set.
#[derive(Clone, Debug)]
pub struct Shrunk<T> {
    /// It passes the test, if the whole set did.
    pub list: Vec<T>,
    /// Whether it is proved that the test fails without any one of them.
    pub is_minimal: bool,
}

impl<T> Default for Shrunk<T> {
    fn default() -> Self {
        Self { list: Vec::new(), is_minimal: false }
    }
}

/// Drops ever smaller chunks of `items` while `is_enough` stays true. If the test stops, what is
/// left so far is the answer, unless the work was cancelled. A test that is not `monotone` is
/// repeated until nothing more can be dropped.
pub fn minimal<T: Clone>(
    items: Vec<T>,
    is_monotone: bool,
    mut is_enough: impl FnMut(&[T]) -> Result<bool, Stop>,
) -> Result<Shrunk<T>, Stop> {
    let mut list = items;
    let mut chunk = list.len();
    while chunk > 0 {
        let (before, mut start) = (list.len(), 0);
        while start < list.len() {
            let rest = [&list[..start], &list[list.len().min(start + chunk)..]].concat();
            match is_enough(&rest) {
                Ok(true) => list = rest,
                Ok(false) => start += chunk,
                Err(Stop::Cancelled) => return Err(Stop::Cancelled),
                Err(_) => return Ok(Shrunk { list, is_minimal: false }),
            }
        }
        let goes_again = chunk == 1 && !is_monotone && list.len() < before;
        if !goes_again {
            chunk /= 2;
        }
    }
    Ok(Shrunk { list, is_minimal: true })
}
