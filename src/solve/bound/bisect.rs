//! Binary search over integers of any type.

use std::ops::{Add, Div, Sub};

/// The passing integer next to a failing one, between `failed` and `passed`. Those two are not
/// tested, and with a signed type either may be the larger. If `passes` is monotone, this is the
/// passing integer nearest to `failed`.
pub fn bisect<N, Error>(
    mut failed: N,
    mut passed: N,
    mut passes: impl FnMut(&N) -> Result<bool, Error>,
) -> Result<N, Error>
where
    N: Clone + Eq + From<u8> + Add<Output = N> + Sub<Output = N> + Div<Output = N>,
{
    loop {
        let middle = failed.clone() + (passed.clone() - failed.clone()) / N::from(2);
        if middle == failed {
            return Ok(passed);
        }
        if passes(&middle)? { passed = middle } else { failed = middle }
    }
}

/// The least integer from 0 up that passes a monotone test. It tries 0, 1, 2, 4 and so on, and then
/// bisects. If none passes, only an error ends it.
pub fn gallop<N, Error>(mut passes: impl FnMut(&N) -> Result<bool, Error>) -> Result<N, Error>
where
    N: Clone + Ord + From<u8> + Add<Output = N> + Sub<Output = N> + Div<Output = N>,
{
    let (mut failed, mut next) = (N::from(0), N::from(0));
    while !passes(&next)? {
        (failed, next) = (next.clone(), (next.clone() + next).max(N::from(1)));
    }
    bisect(failed, next, passes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_passing_integer_is_found_from_either_side() {
        for first in 0..70i64 {
            let passes = |number: &i64| Ok::<_, ()>(number.abs() >= first);
            assert_eq!(gallop(passes), Ok(first));
            if first > 0 {
                assert_eq!(bisect(0, -69, passes), Ok(-first));
            }
        }
    }
}
