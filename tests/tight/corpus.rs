//! The published kernels of `docs/tightness.md`.

use crate::kernels::{KERNELS, Kernel};
use crate::table::{markdown, summary};

const STEP: f64 = 1.0 / 65536.0;

#[test]
fn the_exact_backend_confirms_every_kernel() {
    for kernel in &KERNELS {
        let report = kernel.proof.verify();
        assert!(report.worst_error().is_some_and(|worst| worst > 0.0), "{report}");
    }
}

#[test]
fn widths_are_near_the_true_ones() {
    let (ours, gappa) = (summary(Kernel::our_width), summary(Kernel::gappa_width));
    assert!(ours.0 <= 1.01 && ours.1 <= 1.1, "{ours:?}");
    assert_eq!(format!("{:.2} {:.2}", gappa.0, gappa.1), "2.50 1272.04");
}

#[test]
fn no_range_is_wider_than_gappas_by_more_than_rounding() {
    for kernel in &KERNELS {
        let ((low, high), (floor, ceiling)) = (kernel.proof.range(), kernel.gappa_range);
        assert!(floor - STEP <= low && high <= ceiling + STEP, "{}", kernel.proof);
    }
}

/// The references come from elsewhere, so this also shows that the formulas were copied rightly.
#[test]
fn each_range_has_the_true_extremes() {
    for kernel in &KERNELS {
        let ((low, high), (least, most)) = (kernel.proof.range(), kernel.true_range);
        // The true extremes are at inputs such as 0.1, which lie between values of the format.
        let slack = kernel.proof.error().unwrap() + kernel.dropped + 1e-4 * (most - least);
        assert!(low - slack <= least && most <= high + slack, "{}", kernel.proof);
    }
}

#[test]
fn the_manual_has_the_current_table() {
    assert!(include_str!("../../docs/tightness.md").contains(&markdown()), "it is now:\n{}", markdown());
}

#[test]
fn error_bounds_are_no_worse_than_gappas() {
    let (mean, _) = summary(Kernel::error_ratio);
    assert!(mean <= 1.0, "{mean}");
}

#[test]
fn error_bounds_are_near_errors_that_occur() {
    assert!(KERNELS.iter().all(|kernel| kernel.error_excess() >= 1.0));
    assert!(summary(Kernel::error_excess).0 <= 1.5);
}
