//! z3 confirms what is exported, and finds an input against each claim once it is falsified.

use crate::cases::{self, IRRATIONAL, RATIONAL, full};
use crate::kernels::KERNELS;
use crate::{edit, run};

/// Whether each claim is confirmed: no overflow, the ranges and, if they are claimed, the errors.
fn verdicts(problem: &str) -> Vec<bool> {
    let output = run("z3", &["-in"], problem);
    let said = String::from_utf8_lossy(&output.stdout);
    let verdicts: Vec<_> = said.lines().filter(|line| line.ends_with("sat")).map(|line| line == "unsat").collect();
    assert!(output.status.success() && verdicts.len() == problem.matches("(check-sat)").count(), "{said}");
    verdicts
}

/// Gives a named constant another value.
fn change(problem: &str, name: &str, new: impl Fn(i128) -> i128) -> String {
    edit(problem, &format!("(define-fun {name} "), |line| {
        let width: u32 = line.split_once("BitVec ").unwrap().1.split(')').next().unwrap().parse().unwrap();
        let digits = line.rsplit_once("(_ bv").unwrap().1.split(' ').next().unwrap();
        let old = digits.parse::<i128>().unwrap() * if line.contains("bvneg") { -1 } else { 1 };
        assert!(matches!(new(old) >> (width - 1), 0 | -1), "{name} has no room for {}", new(old));
        format!("(define-fun {name} () (_ BitVec {width}) (_ bv{} {width}))", new(old).rem_euclid(1 << width))
    })
}

#[test]
#[ignore = "needs z3"]
fn confirms_every_operation() {
    for proof in cases::all() {
        assert!(verdicts(&proof.to_smtlib()).iter().all(|confirmed| *confirmed), "{proof}");
    }
}

/// Products of this width take a solver long, so these are two kernels with few inputs.
#[test]
#[ignore = "needs z3"]
fn confirms_the_ranges_of_published_kernels() {
    for name in ["bspline0", "verhulst"] {
        let problem = KERNELS.iter().find(|kernel| kernel.proof.name() == name).unwrap().proof.to_smtlib();
        assert_eq!(verdicts(problem.split_once("; The exact value").unwrap().0), [true; 2], "{name}");
    }
}

/// z3 and the exact backend must agree on the very last value and on the worst error. So the
/// problem describes the function, and is not merely something that cannot be satisfied.
#[test]
#[ignore = "needs z3"]
fn draws_the_line_where_the_exact_backend_does() {
    for proof in RATIONAL.into_iter().chain(IRRATIONAL).filter(|proof| proof.result_count() == 1) {
        let (problem, seen) = (proof.to_smtlib(), proof.verify());
        assert!(seen.is_exhaustive());
        let top = (seen.range().1 * 8.0) as i128;
        assert_eq!(verdicts(&change(&problem, "result0_high", |_| top))[..2], [true, true], "{proof}");
        assert_eq!(verdicts(&change(&problem, "result0_high", |_| top - 1))[..2], [true, false], "{proof}");
        if problem.contains("result0_error") {
            let part = seen.worst_error().unwrap() / proof.error().unwrap();
            let scaled = |by: f64| verdicts(&change(&problem, "result0_error", |old| (old as f64 * part * by) as i128));
            assert_eq!(scaled(0.999), [true, true, false], "{proof}");
            assert!(part > 0.9 || scaled(1.1) == [true; 3], "{proof}");
        }
    }
}

#[test]
#[ignore = "needs z3"]
fn rejects_inputs_that_overflow() {
    let wider = edit(&full::PROOF.to_smtlib(), "(assert (and (bvsge s1 ", |line| line.replace("bv16 ", "bv17 "));
    assert!(!verdicts(&wider)[0]);
}
