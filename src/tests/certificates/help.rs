//! What the tests of certificates share.

use crate::check::{Flaw, check_certificate};
use crate::model::{Budget, Certificate, Problem};
use crate::synth::{Method, Solution};
use crate::tests::engines::by_work_functions;
use crate::tests::solution;

pub fn flaw(problem: &Problem, certificate: &Certificate) -> Option<Flaw> {
    check_certificate(problem, certificate, &Budget::default()).unwrap()
}

/// The certificate of a loss, which the checker must accept. `None` if Eve wins.
pub fn certified(problem: &Problem, context: &str) -> Option<Certificate> {
    accepted(&mut solution(problem).by(Method::Beliefs), context)
}

/// The certificate of the same loss from the game on work functions, or why there is none.
pub fn certified_by_work(problem: &Problem, context: &str) -> Result<Certificate, &'static str> {
    let is_positional =
        problem.goal.objective.asks_for_the_best() && !problem.model.kind.is_contract();
    let is_discounted = problem.goal.measure.discount().is_some();
    if !problem.goal.objective.has_rivals() || is_positional || is_discounted {
        return Err("there is only one engine");
    }
    let mut solution = by_work_functions(problem).ok_or("endless work functions")?;
    Ok(accepted(&mut solution, context).expect(context))
}

/// The certificate of `solution`, which the checker must accept. `None` if Eve wins.
pub fn accepted(solution: &mut Solution, context: &str) -> Option<Certificate> {
    let budget = Budget::default();
    let certificate = solution.certificate(&budget).unwrap();
    assert_eq!(certificate.is_none(), solution.is_realizable(&budget).unwrap(), "{context}");
    let certificate = certificate?;
    assert_eq!(flaw(&solution.referee.problem, &certificate), None, "{context}\n{certificate:#?}");
    Some(certificate)
}
