//! What the exported texts say, without a prover.

use crate::cases::{self, RATIONAL, TRUSTED, law, lost, wave};

#[test]
fn the_texts_of_one_function_are_as_pinned() {
    assert_eq!(law::PROOF.to_gappa(), include_str!("law.g"));
    assert_eq!(law::PROOF.to_smtlib(), include_str!("law.smt2"));
}

#[test]
fn each_result_has_its_claims() {
    for proof in cases::all() {
        let (script, problem) = (proof.to_gappa(), proof.to_smtlib());
        for i in 0..proof.result_count() {
            let bounded = proof.result(i).error().is_some();
            assert!(script.contains(&format!("# the range of result {i}")), "{script}");
            assert_eq!(script.contains(&format!("# the error of result {i}")), bounded, "{script}");
            let (claimed, unchecked) = (format!("result{i}_error"), format!("NOT CHECKED: the error of result {i}"));
            assert!(problem.contains(&format!("result{i}_high")), "{problem}");
            assert_eq!(problem.contains(&claimed) != problem.contains(&unchecked), bounded, "{problem}");
        }
        assert!(script.is_ascii() && problem.is_ascii());
    }
}

#[test]
fn what_is_taken_on_trust_is_marked() {
    for proof in RATIONAL {
        assert!(!["ASSUMED", "NOT CHECKED"].iter().any(|mark| proof.to_smtlib().contains(mark)), "{proof}");
    }
    for proof in TRUSTED {
        assert!(proof.to_gappa().contains("ASSUMED") && proof.to_smtlib().contains("ASSUMED"), "{proof}");
    }
    assert!(wave::PROOF.to_smtlib().contains("(echo \"ASSUMED: the range of a.sin()"));
    assert!(wave::PROOF.to_gappa().contains("ASSUMED: the range of a.sin()"));
    assert!(lost::PROOF.to_smtlib().contains("claims no error bound for result 0"));
}
