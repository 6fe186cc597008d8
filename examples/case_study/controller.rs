//! The paper's controller, as sequenced algorithms.

use surefix::Layout;
use surefix::study::{Algorithm, Expr, Refusal};

/// z' = z + H (A z + B y), and u = C z.
pub const H: f64 = 0.0001;
pub const A: [[f64; 4]; 4] = [
    [-1.03, -0.5, 0.0, 0.0],
    [1.0, 0.0, 0.0, 0.0],
    [0.0511, 0.0216, -513.9303, 510.7020],
    [0.0314, 0.0122, -315.2434, 316.2515],
];
pub const B: [f64; 4] = [5.0, 0.0, -1023.4, -632.5];
pub const C: [f64; 4] = [0.0002, 0.001, -1.6189, -1.0018];

/// One sample, from the four states and y to the next states and u.
///
/// Each product and sum is a step in `format`. The states are kept in `state`, and so are the
/// numbers below 0.001, which the paper's formats round to zero.
pub fn step(format: Layout, state: Layout) -> Result<Algorithm, Refusal> {
    Algorithm::build("controller", format, |b| {
        let (stored, y) = (["z1", "z2", "z3", "z4"].map(|name| b.any_in(name, state)), b.any("y"));
        let z = stored.map(Expr::narrow);
        let number = |value: f64| if value.abs() < 0.001 { b.constant_in(value, state) } else { b.constant(value) };
        let row = |weights: [f64; 4]| (1..4).fold(number(weights[0]) * z[0], |sum, j| sum + number(weights[j]) * z[j]);
        let next = |i: usize| (stored[i] + number(H) * (row(A[i]) + number(B[i]) * y).wide()).narrow_to(state);
        [next(0), next(1), next(2), next(3), row(C)]
    })
}
