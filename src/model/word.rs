//! Words with repeated parts folded, so that a play of 10^12 rounds has a short description.

use dashu_int::UBig;

use super::limits::{FEWEST_REPEATS, LONGEST_PERIOD, SHORTEST_FOLD};

/// A sequence of blocks, each repeated some number of times.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Folded<T> {
    pub blocks: Vec<(Vec<T>, UBig)>,
}

impl<T> Default for Folded<T> {
    fn default() -> Self {
        Self { blocks: Vec::new() }
    }
}

impl<T: Clone + PartialEq> Folded<T> {
    /// The word `items`, with nothing folded.
    pub fn plain(items: &[T]) -> Self {
        let mut folded = Self::default();
        folded.push(items, UBig::ONE);
        folded
    }

    /// Finds the repetitions in `items`, greedily from the left.
    pub fn from_items(items: &[T]) -> Self {
        let mut folded = Self::default();
        let mut rest = items;
        while !rest.is_empty() {
            let repeats = |period: usize| {
                rest.chunks_exact(period).take_while(|chunk| *chunk == &rest[..period]).count()
            };
            let (period, times) = (1..=LONGEST_PERIOD.min(rest.len() / FEWEST_REPEATS))
                .map(|period| (period, repeats(period)))
                .find(|&(period, times)| times >= FEWEST_REPEATS && period * times >= SHORTEST_FOLD)
                .unwrap_or((1, 1));
            folded.push(&rest[..period], times.into());
            rest = &rest[period * times..];
        }
        folded
    }

    /// Appends `block`, repeated `times` times.
    pub fn push(&mut self, block: &[T], times: UBig) {
        match self.blocks.last_mut() {
            _ if block.is_empty() || times.is_zero() => {}
            Some((last, count)) if count.is_one() && times.is_one() => {
                last.extend_from_slice(block)
            }
            Some((last, count)) if last == block => *count += times,
            _ => self.blocks.push((block.to_vec(), times)),
        }
    }

    /// The same word, with the repetitions inside its plain blocks folded too.
    #[must_use]
    pub fn refolded(&self) -> Self {
        let mut folded = Self::default();
        for (block, times) in &self.blocks {
            if times.is_one() {
                folded.append(&Self::from_items(block));
            } else {
                folded.push(block, times.clone());
            }
        }
        folded
    }

    /// The same items in rounds of `length`, of which the last may be short. A block that repeats
    /// must be as long as some whole rounds, but may begin within one.
    pub fn in_rounds(&self, length: usize) -> Folded<Vec<T>> {
        let mut aligned = Self::default();
        for (block, times) in &self.blocks {
            let missing = (length - aligned.len() % length) % length;
            if missing == 0 || times.is_one() {
                aligned.push(block, times.clone());
                continue;
            }
            let (head, tail) = block.split_at(missing);
            aligned.push(head, UBig::ONE);
            aligned.push(&[tail, head].concat(), times - 1u8);
            aligned.push(tail, UBig::ONE);
        }
        let mut rounds = Folded::default();
        for (block, times) in aligned.blocks {
            debug_assert!(times.is_one() || block.len() % length == 0, "a loop has whole rounds");
            rounds.push(&block.chunks(length).map(<[T]>::to_vec).collect::<Vec<_>>(), times);
        }
        rounds
    }

    pub fn append(&mut self, other: &Self) {
        for (block, times) in &other.blocks {
            self.push(block, times.clone());
        }
    }
}

impl<T> Folded<T> {
    /// The length of the word in full.
    pub fn len(&self) -> UBig {
        self.blocks.iter().map(|(block, times)| times * block.len()).sum()
    }

    /// Replaces each item by any number of others, and keeps the folds.
    pub fn flat_map<U: Clone + PartialEq, Items: IntoIterator<Item = U>>(
        &self,
        replace: impl Fn(&T) -> Items,
    ) -> Folded<U> {
        let mut folded = Folded::default();
        for (block, times) in &self.blocks {
            folded.push(&block.iter().flat_map(&replace).collect::<Vec<_>>(), times.clone());
        }
        folded
    }

    /// The word in full. It may be astronomically long, so bound the iteration.
    pub fn items(&self) -> impl Iterator<Item = &T> + Clone {
        self.blocks.iter().flat_map(|(block, times)| {
            std::iter::repeat_n(block, usize::try_from(times).unwrap_or(usize::MAX)).flatten()
        })
    }

    /// The word in full, if it has at most `limit` items.
    pub fn unfolded(&self, limit: usize) -> Option<Vec<&T>> {
        (self.len() <= UBig::from(limit)).then(|| self.items().collect())
    }

    /// Such as `a (repeat b c, 1000 times) d`.
    pub fn describe(&self, name: impl Fn(&T) -> String) -> String {
        self.describe_with(" ", name)
    }

    /// Like [`Folded::describe`], with `separator` between the items.
    pub fn describe_with(&self, separator: &str, name: impl Fn(&T) -> String) -> String {
        if self.blocks.is_empty() {
            return "(empty)".to_owned();
        }
        let describe_block = |(block, times): &(Vec<T>, UBig)| {
            let text = block.iter().map(&name).collect::<Vec<_>>().join(separator);
            if times.is_one() { text } else { format!("(repeat {text}, {times} times)") }
        };
        self.blocks.iter().map(describe_block).collect::<Vec<_>>().join(separator)
    }
}

/// Adam's letters among the moves of a play of words, in which he and Eve take turns.
pub fn inputs_among<T: Clone>(moves: &[T]) -> Vec<T> {
    moves.iter().step_by(2).cloned().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repetitions_fold_and_unfold() {
        let word: Vec<char> = "xabababababyy".chars().collect();
        let folded = Folded::from_items(&word);
        assert_eq!(folded.describe(char::to_string), "x (repeat a b, 5 times) y y");
        assert!(folded.items().eq(&word));
        assert_eq!(folded.unfolded(12), None);
    }
}
