//! What the tests of certificates share.

use crate::check::{Flaw, check_certificate};
use crate::model::{Budget, Certificate, Problem};
use crate::synth::Solution;

pub fn flaw(problem: &Problem, certificate: &Certificate) -> Option<Flaw> {
    check_certificate(problem, certificate, &Budget::default()).unwrap()
}

/// The certificate of a loss, which the checker must accept. `None` if Eve wins.
pub fn certified(problem: &Problem, context: &str) -> Option<Certificate> {
    let budget = Budget::default();
    let mut solution = Solution::of(problem, &budget).unwrap();
    let certificate = solution.certificate(&budget).unwrap();
    assert_eq!(certificate.is_none(), solution.is_realizable(&budget).unwrap(), "{context}");
    let certificate = certificate?;
    assert_eq!(flaw(problem, &certificate), None, "{context}\n{certificate:#?}");
    Some(certificate)
}
