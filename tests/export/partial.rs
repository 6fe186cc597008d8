//! An export that leaves out arithmetic says so in the solver's own output.

use crate::run;
use surefix::Certificate;
use surefix::prelude::*;

type W = Word<U3, U3>;
type X = Fix<W, range!(-1, 1)>;

proved! {
    #[allow(dead_code)]
    fn branch(a: X, b: X) -> X {
        if a > b { (a * b).saturate::<X>() } else { b.narrow() }
    }

    #[allow(dead_code)]
    fn compared(a: X, b: X) -> X {
        select(a * b > a, a, b)
    }

    #[allow(dead_code)]
    fn dropped(a: X) -> X {
        let _square = a * a;
        a
    }

    #[allow(dead_code)]
    fn switched(on: bool, a: X) -> X {
        select(on, a, -a)
    }

    #[allow(dead_code)]
    fn first(x: Vector<W, U2, range!(-1, 1)>) -> Fix<W> {
        (k!([[1, 0], [3, 4]]) * x).at::<U0>()
    }
}

const PARTIAL: [Certificate; 3] = [branch::PROOF, compared::PROOF, dropped::PROOF];
const WHOLE: [Certificate; 2] = [switched::PROOF, first::PROOF];

fn output(program: &str, arguments: &[&str], text: &str) -> (bool, String) {
    let output = run(program, arguments, text);
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn only_a_whole_export_claims_that_no_step_overflows() {
    assert!(PARTIAL.iter().all(|proof| !proof.to_smtlib().contains("no step overflows")));
    assert!(WHOLE.iter().all(|proof| proof.to_smtlib().contains("no step overflows")));
    assert!(first::PROOF.to_gappa().contains("fits: 3 * x[0] + 4 * x[1]"));
}

#[test]
#[ignore = "needs gappa, z3 and cvc5"]
fn each_solver_says_what_is_left_out() {
    for (proof, whole) in PARTIAL.map(|proof| (proof, false)).into_iter().chain(WHOLE.map(|proof| (proof, true))) {
        let (proved, said) = output("gappa", &[], &proof.to_gappa());
        assert_eq!((proved, said.contains("NOT_CHECKED")), (whole, !whole), "{said}");
        assert!(!whole || said.contains("ASSUMED") == proof.to_gappa().contains("ASSUMED"), "{said}");
        for (solver, arguments) in [("z3", &["-in"][..]), ("cvc5", &["--lang", "smt2"])] {
            let (problem, (ran, said)) = (proof.to_smtlib(), output(solver, arguments, &proof.to_smtlib()));
            assert!(ran && said.contains("NOT CHECKED") != whole, "{said}");
            assert_eq!(said.matches("unsat").count(), problem.matches("(check-sat)").count(), "{said}");
        }
    }
}
