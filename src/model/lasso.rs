//! An endless sequence that repeats itself: a way in, then a loop.

/// `prefix` once, and then `cycle` again and again.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lasso<T> {
    pub prefix: Vec<T>,
    /// Never empty.
    pub cycle: Vec<T>,
}

impl<T> Lasso<T> {
    /// What the user reads before the prefix, wherever a lasso is shown.
    pub const PREFIX_LABEL: &'static str = "first";
    /// The same for the cycle.
    pub const CYCLE_LABEL: &'static str = "loop";

    /// The same lasso with each item replaced.
    pub fn map<U>(&self, replace: impl Fn(&T) -> U) -> Lasso<U> {
        self.flat_map(|item| [replace(item)])
    }

    /// The same lasso with each item replaced by any number of others.
    pub fn flat_map<U, Items: IntoIterator<Item = U>>(
        &self,
        replace: impl Fn(&T) -> Items,
    ) -> Lasso<U> {
        let replaced = |items: &[T]| items.iter().flat_map(&replace).collect();
        Lasso { prefix: replaced(&self.prefix), cycle: replaced(&self.cycle) }
    }
}
