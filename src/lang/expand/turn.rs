//! One turn of the search: threads visit the next states, a share at a time.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use std::thread;

use super::candidates::Candidates;
use super::graph::Graph;
use super::visit::{Context, Findings, Visitor};

/// A turn starts one more thread for each this many shares.
const SHARES_PER_THREAD: usize = 2;
/// Of a thread. Expressions are evaluated recursively, and the default is small.
const STACK_BYTES: usize = 16 << 20;

/// What a turn has found. Its tables are used again by later turns.
#[derive(Default)]
pub struct Turn {
    /// In the order of their states.
    pub shares: Vec<Findings>,
    /// How many of them belong to this turn.
    pub used: usize,
}

impl Turn {
    /// Visits `states`, `share` at a time. This thread does `meanwhile` before it takes any.
    pub fn visit(
        &mut self,
        visitors: &mut [Visitor],
        context: Context,
        states: Range<usize>,
        share: usize,
        meanwhile: impl FnOnce(),
    ) {
        self.used = states.len().div_ceil(share);
        self.shares.resize_with(self.used.max(self.shares.len()), Findings::default);
        let threads = (self.used / SHARES_PER_THREAD).clamp(1, visitors.len());
        let waiting = Mutex::new(states.clone().step_by(share).zip(&mut self.shares));
        let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
        let take_shares = |visitor: &mut Visitor| {
            while let Some((first, findings)) = next() {
                visitor.visit_all(context, first..states.end.min(first + share), findings);
            }
        };
        let (own, others) = visitors[..threads].split_first_mut().expect("there is a thread");
        thread::scope(|scope| {
            for visitor in others {
                // If the system has no thread to give, the others take more shares.
                let thread = thread::Builder::new().stack_size(STACK_BYTES);
                _ = thread.spawn_scoped(scope, || take_shares(visitor));
            }
            meanwhile();
            take_shares(own);
        });
    }

    /// Adds the visited states to `graph`. All that they reach must have their numbers.
    pub fn add_to(&self, graph: &mut Graph, candidates: &Candidates) {
        self.shares[..self.used].iter().for_each(|findings| graph.add(findings, candidates));
    }
}
