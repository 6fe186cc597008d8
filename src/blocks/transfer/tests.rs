//! The residual's bound against plain summation, for sections that are off on purpose.

use super::deflation::{Factor, Polynomial};
use super::residual::Residual;
use crate::analysis::linear::matrix::ORDER;
use crate::arith::extended::Extended;
extern crate std;
use std::vec::Vec;

fn polynomial(values: [f64; 3]) -> Polynomial {
    let mut c = [Extended::ZERO; ORDER + 1];
    c[..3].copy_from_slice(&values.map(Extended::near));
    Polynomial { c, degree: 2 }
}

fn residual([b, a]: [[f64; 3]; 2], section: [[f64; 3]; 2]) -> Option<Residual> {
    let [zeros, poles] = section.map(|c| [Factor { c: c.map(Extended::near), ..Factor::ONE }]);
    Residual::of([&polynomial(b), &polynomial(a)], [&zeros, &poles])
}

fn impulse([b, a]: [[f64; 3]; 2]) -> Vec<f64> {
    let mut y = [0.0; 2];
    let mut next = |t: usize| {
        y = [(b.get(t).unwrap_or(&0.0) - a[1] * y[0] - a[2] * y[1]) / a[0], y[0]];
        y[0]
    };
    (0..3000).map(&mut next).collect()
}

#[test]
fn the_residual_bounds_the_distance_of_any_sections() {
    let mut closest = 0.0f64;
    for a2 in [-0.9f64, -0.3, 0.0, 0.25, 0.81, 0.98] {
        for a1 in [-0.99, -0.9, -0.3, 0.0, 0.7, 0.99].map(|x| x * (1.0 + a2)) {
            let section = [[1.0, 0.5, 0.0], [1.0, a1, a2]];
            for [db, da] in [[1e-6, 0.0], [0.0, 1e-6], [1e-6, -1e-6]] {
                let written = [[0.5 + db, 0.25, 0.0], [0.5, 0.5 * a1 + da, 0.5 * a2]];
                let (own, bound) = (impulse(section), residual(written, section).unwrap());
                let distance: f64 = impulse(written).iter().zip(&own).map(|(x, y)| (x - y).abs()).sum();
                let bound = bound.absolute + bound.relative * own.iter().map(|y| y.abs()).sum::<f64>();
                assert!(distance <= 0.51 * bound, "{distance} > {bound} for {written:?}");
                closest = closest.max(distance / bound);
            }
        }
    }
    assert!(closest > 0.49, "{closest}");
}

#[test]
fn stable_sections_near_an_unstable_fraction_prove_nothing() {
    let one = [1.0, 0.0, 0.0];
    for (written, near) in [([1.0, -1.0, 0.0], [1.0, -0.999, 0.0]), ([1.0, 0.3, 1.0], [1.0, 0.3, 0.999])] {
        assert!(residual([one, written], [one, near]).is_none() && residual([one, written], [one, written]).is_none());
        assert!(residual([one, near], [one, near]).is_some());
    }
}
