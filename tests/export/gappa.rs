//! Gappa confirms what is exported, and cannot prove it once it is falsified.

use crate::cases::{self, full, law};
use crate::kernels::KERNELS;
use crate::{edit, run};

/// False only if Gappa read the script and failed to prove it.
fn proves(script: &str) -> bool {
    let output = run("gappa", &[], script);
    let said = String::from_utf8_lossy(&output.stderr);
    let gave_up = ["some properties were not satisfied", "no contradiction was found"];
    assert!(output.status.success() || gave_up.iter().any(|words| said.contains(words)), "{said}\n{script}");
    assert!(!said.contains("are not trivially equal"), "{said}\n{script}");
    output.status.success()
}

fn without(script: &str, marks: &[&str]) -> String {
    script.lines().filter(|line| !marks.iter().any(|mark| line.contains(mark))).flat_map(|line| [line, "\n"]).collect()
}

#[test]
#[ignore = "needs gappa"]
fn confirms_every_operation() {
    for proof in cases::all() {
        // Gappa has no choice, so it cannot see what a condition says of a side. The SMT solvers confirm that range.
        let beyond: &[&str] =
            if proof.name() == "pieces" { &["NOT_CHECKED", "the range of result 2"] } else { &["NOT_CHECKED"] };
        let script = without(&proof.to_gappa(), beyond);
        assert!(proves(&script), "{script}");
        // Hypotheses that contradict each other would prove this too.
        assert!(!proves(&edit(&script, "the range of result", |_| r"/\ s0 >= 100".into())), "{script}");
    }
}

/// Gappa's own bounds on the other kernels are looser than the claims, and it bisects for too long.
#[test]
#[ignore = "needs gappa"]
fn confirms_the_corpus_as_far_as_it_can() {
    for proof in KERNELS.map(|kernel| kernel.proof) {
        let beyond: &[&str] = match proof.name() {
            "jet_engine" => continue,
            "sine_order3" => &["the range of result"],
            "bspline1" | "doppler1" | "turbine1" => &["the error of result"],
            "kepler0" | "kepler2" => &["the range of result", "the error of result"],
            _ => &[],
        };
        assert!(proves(&without(&proof.to_gappa(), beyond)), "{proof}");
    }
}

#[test]
#[ignore = "needs gappa"]
fn rejects_false_claims() {
    for proof in cases::all().filter(|proof| proof.result_count() == 1) {
        let (script, seen) = (proof.to_gappa(), proof.verify());
        let below = seen.range().1 - 0.001;
        let narrowed = |line: &str| format!("{}, {below}]", line.split_once(", ").unwrap().0);
        assert!(!proves(&edit(&script, "the range of result", narrowed)), "{proof}");
        if let Some(worst) = seen.worst_error() {
            let lowered = |line: &str| format!("{} <= {}", line.split_once(" <= ").unwrap().0, worst * 0.99);
            assert!(!proves(&edit(&script, "the error of result", lowered)), "{proof}");
        }
    }
}

#[test]
#[ignore = "needs gappa"]
fn rejects_inputs_that_overflow() {
    let only_overflow = |script: String| without(&script, &["of result"]);
    let wider = edit(&full::PROOF.to_gappa(), "]  # a:", |line| line.replace("[-32b-3", "[-33b-3"));
    assert!(!proves(&only_overflow(wider)));
    let wider = edit(&law::PROOF.to_gappa(), "]  # target:", |line| line.replace("16b-3]", "20b-3]"));
    assert!(!proves(&only_overflow(wider)));
}
