//! The short cuts that make a body quick, and the cases in which each must not be taken.

use crate::twin::twins;
use surefix::prelude::*;

twins! {
    gathered_factors(x, y) < 1, { X = fix!(i16, -1, 1); Z = fix!(i16, -40, 40); }
    const HOUR: f64 = 3600.0;

    fn scaled(x: X) -> Z {
        x * 0.1 / HOUR * 250_000.0 / 0.9
    }

    pub fn run(x: X, y: X) -> (Z, Z) {
        (scaled(x), 3.0 * (y / 7.0) + x / -0.3)
    }
}

twins! {
    shared_factors(x, y) < 1, { X = fix!(i16, -1, 1); Z = fix!(i16, -200, 200); }
    const TABLE: [f64; 3] = [0.3, 0.7, 1.1];

    /// Each constant or product here is read twice, or takes turns with another, so none may change.
    pub fn run(x: X, y: X) -> (Z, Z, Z, Z) {
        let (k, part) = (0.3, x * 0.7);
        let (mut sum, mut power, mut divisor) = (0.0, y, 0.9);
        for entry in TABLE {
            sum += x / entry / divisor;
            power = power * 1.5 / 0.7;
            divisor = 0.4;
        }
        let (side, either) = (0.6, if y > 0.0 { x * 0.2 } else { x * 0.9 });
        (x / k + y * k, part / 0.3 + part, sum + power, either / 0.11 + (if x > 0.0 { x } else { side }) / side)
    }
}

twins! {
    limits_between_two_values(x, y) Unit < 2, { X = fix!(i16, -1, 1); Fine = fix!(i32, -0.99, 0.99); Z = fix!(i16, -0.7, 0.7); }
    #[derive(Default)]
    pub struct Unit {
        last: Fine,
    }

    impl Unit {
        pub fn step(&mut self, x: X, y: X) -> Z {
            self.last = (x + 0.3 * y * self.last).clamp(-0.99, 0.99);
            (self.last * 1.37).clamp(-0.7, 0.7)
        }
    }
}

type Stick = fix!(i16, -1, 1);
type Whole = Fix<Word<U15, U0>, range!(0, 30000)>;
type Limited = fix!(i16, -0.7, 0.7);

#[prove]
fn tens(x: Whole) -> (u16, bool) {
    ((x / 10.0) as u16, x / 10.0 >= 777.0)
}

#[prove]
fn limited(x: Stick) -> Limited {
    (x * 1.37).clamp(-0.7, 0.7)
}

#[prove]
fn through_a_call(x: Stick) -> Stick {
    limited(x) / 0.7
}

#[prove]
fn mix(x: Stick, y: Stick, z: Stick) -> Stick {
    0.2 * x + 0.3 * y + z * 1.5 / 3.3
}

#[prove]
fn level(x: &[fix!(i32, -1, 1); 10]) -> fix!(i32, 0, 1) {
    (x.iter().map(|x| x * x).sum::<f32>() / 10.0).sqrt()
}

#[prove]
fn outside(x: Stick) -> [bool; 4] {
    [x < 0.3, x <= -0.3, x > 0.25, x >= -0.25]
}

fn sticks() -> impl Iterator<Item = Stick> {
    (-16_384..=16_384).map(|raw| Stick::try_from_raw(raw).unwrap())
}

#[test]
fn a_quotient_that_is_tested_or_floored_stays_exact() {
    for raw in 0..=30_000 {
        assert_eq!(tens(Whole::try_from_raw(raw).unwrap()), (raw as u16 / 10, raw >= 7770));
    }
}

#[test]
fn a_limit_is_the_last_value_of_its_type() {
    assert_eq!(
        [Stick::MIN, Stick::MAX].map(|x| limited(x).to_raw()),
        [Limited::MIN, Limited::MAX].map(Limited::to_raw)
    );
    limited::PROOF.verify();
    through_a_call::PROOF.verify();
}

#[test]
fn a_threshold_on_the_grid_of_its_value_decides_as_it_was_written() {
    for (x, real) in sticks().map(|x| (x, x.to_f64())) {
        assert_eq!(outside(x), [real < 0.3, real <= -0.3, real > 0.25, real >= -0.25]);
    }
}

#[test]
fn a_sum_of_short_products_is_rounded_once() {
    let table = mix::PROOF.explain().to_string();
    let row = |start: &str| table.lines().find(|row| row.starts_with(start)).unwrap_or_else(|| panic!("{table}"));
    for exact in ["0.2 * x ", "0.3 * y ", "z * 1.5 / 3.3 ", "0.2 * x + 0.3 * y + "] {
        assert!(row(exact).contains("U31>") && !row(exact).contains('%'), "{table}");
    }
    assert!(row("the factor in z * 1.5 / 3.3").contains("[0.4545"), "{table}");
    mix::PROOF.verify();
}

/// Near zero the root magnifies the error that a tenth would have in any format.
#[test]
fn a_divisor_stays_where_its_reciprocal_is_too_coarse() {
    assert_eq!(level(&[Fix::try_from_raw(3).unwrap(); 10]).to_raw(), 3);
    level::PROOF.verify();
}
