//! The exports of `#[prove]` functions, whose claims hold on the paths that a run takes.

#![allow(clippy::type_complexity, reason = "`fix!` is short as it is written")]

use crate::{edit, run};
use surefix::Certificate;
use surefix::prelude::*;

/// A solver's time for an error bound grows steeply with the bits of the inputs.
type X = Fix<Word<U1, U3>, range!(-1, 1)>;

#[prove]
mod cases {
    use super::*;

    pub fn straight(x: X, y: X) -> fix!(i8, -2, 2) {
        0.3 * x + y / 3.0
    }

    pub fn counts(a: u8, b: i8) -> (u8, i16, u8) {
        (a / 7 + (a >> 2), (b as i16) << 3, a.isqrt())
    }

    pub fn ratio(n: X, d: X) -> Option<fix!(i16, -10, 10)> {
        if d.abs() > 0.1 { Some(n / d) } else { None }
    }

    pub fn search(samples: [X; 3]) -> X {
        let mut sum = 0.0;
        for x in samples {
            if x < 0.0 {
                break;
            }
            sum += x / 3.0;
        }
        sum
    }

    pub fn bits(a: i8, b: i8, count: u8) -> (i16, i16, i16, i8, bool) {
        let (x, y) = (a as i16, b as i16);
        let divided = if y != 0 { x / y + x % y + x.rem_euclid(y) } else { 0 };
        (divided, (x & y) + (x | 5) + (x ^ y), (x << (count % 4)) + (x >> (count % 16)), a.wrapping_add(b), a == b)
    }

    pub fn jumps(x: X) -> (fix!(i8, -8, 8), i8, X, X) {
        ((x * 7.3).floor(), (x * 9.9) as i8, (x * 3.0) % 0.75, (x * 3.0).rem_euclid(0.75))
    }

    pub fn wave(x: X) -> X {
        (x * 2.0).sin()
    }
}

const RATIONAL: [Certificate; 6] = [
    cases::straight::PROOF,
    cases::counts::PROOF,
    cases::ratio::PROOF,
    cases::search::PROOF,
    cases::bits::PROOF,
    cases::jumps::PROOF,
];

fn said(program: &str, arguments: &[&str], text: &str) -> (bool, String) {
    let output = run(program, arguments, text);
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn verdicts(problem: &str) -> Vec<bool> {
    said("z3", &["-in"], problem).1.lines().filter(|line| line.ends_with("sat")).map(|line| line == "unsat").collect()
}

#[test]
fn a_step_has_the_users_words_and_its_path() {
    let problem = cases::ratio::PROOF.to_smtlib();
    assert!(problem.contains("\n; n / d: Word<U4, ") && problem.contains("(=> (or false false on"), "{problem}");
    assert!(cases::straight::PROOF.to_gappa().contains("# fits: 0.3 * x + y / 3.0: Word<U0, "));
}

#[test]
#[ignore = "needs z3 and cvc5"]
fn smt_solvers_confirm_all_three_claims_through_branches() {
    for proof in RATIONAL {
        for (solver, arguments) in [("z3", &["-in"][..]), ("cvc5", &["--lang", "smt2"])] {
            let (ran, said) = said(solver, arguments, &proof.to_smtlib());
            assert!(ran && said.matches("unsat").count() == 3, "{proof}\n{said}");
            assert!(!said.contains("ASSUMED") && !said.contains("NOT CHECKED"), "{proof}\n{said}");
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn without_its_condition_a_quotient_overflows() {
    let problem = cases::ratio::PROOF.to_smtlib();
    let always = |line: &str| match line.split_once(" () Bool") {
        Some((name, _)) if name.starts_with("(define-fun on") => format!("{name} () Bool true)\n"),
        _ => format!("{line}\n"),
    };
    assert!(!verdicts(&problem.lines().map(always).collect::<String>())[0]);
}

/// So the problem describes the function, and is not merely something that cannot be satisfied.
#[test]
#[ignore = "needs z3"]
fn z3_finds_the_greatest_result_that_verify_sees() {
    for (proof, p) in [(cases::ratio::PROOF, 11), (cases::straight::PROOF, 5)] {
        let report = proof.try_verify(20_000, 0).unwrap();
        let greatest = (report.range().1 * f64::from(1 << p)) as i128;
        for (high, holds) in [(greatest, true), (greatest - 1, false)] {
            let problem = edit(&proof.to_smtlib(), "(define-fun result0_high ", |line| {
                let width = line.split_once("BitVec ").unwrap().1.split(')').next().unwrap();
                format!("(define-fun result0_high () (_ BitVec {width}) (_ bv{high} {width}))")
            });
            assert_eq!(verdicts(problem.split_once("; The exact value").unwrap().0), [true, holds], "{proof}");
        }
    }
}

#[test]
#[ignore = "needs gappa and z3"]
fn each_solver_says_what_it_takes_on_trust_or_leaves_out() {
    for proof in [cases::straight::PROOF, cases::counts::PROOF] {
        let (proved, said) = said("gappa", &[], &proof.to_gappa());
        assert!(proved && !said.contains("ASSUMED"), "{proof}\n{said}");
    }
    let (proved, text) = said("gappa", &[], &cases::ratio::PROOF.to_gappa());
    assert!(!proved && text.contains("NOT_CHECKED"), "{text}");
    let (proved, text) = said("gappa", &[], &cases::wave::PROOF.to_gappa());
    assert!(proved && text.contains("ASSUMED"), "{text}");
    let (_, text) = said("z3", &["-in"], &cases::wave::PROOF.to_smtlib());
    assert!(
        text.contains("ASSUMED: the range of (x * 2.0).sin()") && text.contains("NOT CHECKED: the error of result 0")
    );
}
