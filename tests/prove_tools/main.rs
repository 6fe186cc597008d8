//! The tools on the certificate of a `#[prove]` function. The solvers run in `tests/export`.

#![allow(clippy::type_complexity, reason = "`fix!` is short as it is written")]

mod arguments;
mod explain;
mod failures;
mod verify;

use surefix::Certificate;

type Stick = surefix::fix!(i16, -1, 1);

/// Verifies a function, all of whose results must be compared with the compiled code's.
#[track_caller]
fn complete(proof: Certificate) -> surefix::exact::Report {
    let report = proof.try_verify(400, 1).unwrap();
    assert!(report.is_complete(), "{report}");
    report
}
