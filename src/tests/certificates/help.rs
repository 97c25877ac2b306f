//! What the tests of certificates share.

use crate::check::{Flaw, check_certificate};
use crate::model::{Budget, Certificate, Problem, Stop};
use crate::synth::{Method, Solution};

/// The work after which the work functions of a small model are taken to be endless.
const WORK: u64 = 300_000;

pub fn flaw(problem: &Problem, certificate: &Certificate) -> Option<Flaw> {
    check_certificate(problem, certificate, &Budget::default()).unwrap()
}

/// The certificate of a loss, which the checker must accept. `None` if Eve wins.
pub fn certified(problem: &Problem, context: &str) -> Option<Certificate> {
    let solution = Solution::of(problem, &Budget::default()).unwrap();
    accepted(solution.by(Method::Beliefs), context)
}

/// The certificate of the same loss from the game on work functions, or why there is none.
pub fn certified_by_work(problem: &Problem, context: &str) -> Result<Certificate, &'static str> {
    let is_positional =
        problem.goal.objective.asks_for_the_best() && !problem.model.kind.is_contract();
    let is_discounted = problem.goal.measure.discount().is_some();
    if !problem.goal.objective.has_rivals() || is_positional || is_discounted {
        return Err("there is only one engine");
    }
    let budget = Budget::default().with_work(WORK, Stop::Effort);
    let mut solution = Solution::of(problem, &budget).unwrap().by(Method::WorkFunctions);
    match solution.winner(&budget) {
        Err(Stop::Effort) => Err("endless work functions"),
        Err(stop) => panic!("{stop}\n{context}"),
        Ok(_) => Ok(accepted(solution, context).expect(context)),
    }
}

fn accepted(mut solution: Solution, context: &str) -> Option<Certificate> {
    let budget = Budget::default();
    let certificate = solution.certificate(&budget).unwrap();
    assert_eq!(certificate.is_none(), solution.is_realizable(&budget).unwrap(), "{context}");
    let certificate = certificate?;
    assert_eq!(flaw(&solution.referee.problem, &certificate), None, "{context}\n{certificate:#?}");
    Some(certificate)
}
