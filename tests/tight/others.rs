//! Kernels of the same kind that are not in the corpus, after those of FPBench and Daisy. Each is
//! held to the range that the exact backend sees, which is no wider than the true one.

use surefix::prelude::*;

type W = Word<U23, U16>;
type Side = Fix<W, range!(4, 6.36)>;
type Speed = Fix<W, range!(-15, 15)>;
type Unit = Fix<W, range!(0, 1)>;
type V = Fix<W, range!(-4.5, -0.3)>;
type Omega = Fix<W, range!(0.4, 0.9)>;
type R = Fix<W, range!(3.8, 7.8)>;

proved! {
    fn rigid_body2(x1: Speed, x2: Speed, x3: Speed) -> Fix<W> {
        k!(2) * x1 * x2 * x3 + k!(3) * x3 * x3 - x2 * x1 * x2 * x3 + k!(3) * x3 * x3 - x2
    }

    fn kepler1(x1: Side, x2: Side, x3: Side, x4: Side) -> Fix<W> {
        x1 * x4 * (-x1 + x2 + x3 - x4) + x2 * (x1 - x2 + x3 + x4) + x3 * (x1 + x2 - x3 + x4)
            - x2 * x3 * x4 - x1 * x3 - x1 * x2 - x4
    }

    fn turbine2(v: V, w: Omega, r: R) -> Fix<W> {
        k!(6) * v - k!(0.5) * v * (w * w * r * r) / (k!(1) - v) - k!(2.5)
    }

    fn turbine3(v: V, w: Omega, r: R) -> Fix<W> {
        k!(3) - k!(2) / (r * r) - k!(0.125) * (k!(1) + k!(2) * v) * (w * w * r * r) / (k!(1) - v) - k!(0.5)
    }

    fn doppler2(u: Fix<W, range!(-125, 125)>, v: Fix<W, range!(15, 20000)>, t: Fix<W, range!(-40, 60)>) -> Fix<W> {
        let t1 = k!(331.4) + k!(0.6) * t;
        -t1 * v / ((t1 + u) * (t1 + u))
    }

    fn predator_prey(x: Fix<W, range!(0.1, 0.3)>) -> Fix<W> {
        k!(4) * x * x / (k!(1) + (x / k!(1.11)) * (x / k!(1.11)))
    }

    fn sine(x: Fix<W, range!(-1.5708, 1.5708)>) -> Fix<W> {
        x - x * x * x / k!(6) + x * x * x * x * x / k!(120) - x * x * x * x * x * x * x / k!(5040)
    }

    fn sqroot(x: Unit) -> Fix<W> {
        k!(1) + k!(0.5) * x - k!(0.125) * x * x + k!(0.0625) * x * x * x - k!(0.0390625) * x * x * x * x
    }

    fn bspline2(u: Unit) -> Fix<W> {
        (k!(-3) * u * u * u + k!(3) * u * u + k!(3) * u + k!(1)) / k!(6)
    }

    fn camel(x: Fix<W, range!(-1.9, 1.9)>, y: Fix<W, range!(-1.1, 1.1)>) -> Fix<W> {
        let (xx, yy) = (x * x, y * y);
        (k!(4) - k!(2.1) * xx + xx * xx / k!(3)) * xx + x * y + (k!(4) * yy - k!(4)) * yy
    }

    fn direction(x: Fix<W, range!(1, 4)>, y: Fix<W, range!(-3, 3)>) -> Fix<W> {
        x / (x * x + y * y).sqrt()
    }

    fn park(a: Fix<W, range!(-1, 1)>, b: Fix<W, range!(-1, 1)>, angle: Fix<W, range!(-3.2, 3.2)>) -> Fix<W> {
        a * angle.cos() + b * angle.sin()
    }
}

#[test]
fn widths_are_near_those_seen() {
    let proofs = [
        rigid_body2::PROOF,
        kepler1::PROOF,
        turbine2::PROOF,
        turbine3::PROOF,
        doppler2::PROOF,
        predator_prey::PROOF,
        sine::PROOF,
        sqroot::PROOF,
        bspline2::PROOF,
        camel::PROOF,
        direction::PROOF,
        park::PROOF,
    ];
    let ratios = proofs.map(|proof| {
        let ((low, high), (least, most)) = (proof.range(), proof.verify().range());
        (high - low) / (most - least)
    });
    let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    println!("proved over seen: {ratios:.3?}, with the geometric mean {mean:.3}");
    assert!(mean <= 1.10 && ratios.iter().all(|ratio| *ratio <= 1.5));
}
