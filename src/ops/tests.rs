//! The ways of every core, run on the host beside plain arithmetic.

#![expect(clippy::wildcard_enum_match_arm, reason = "the ways that are taken are only counted")]

use super::elementary::{Elementary, quicken};
use super::facts::Facts;
use super::product::Product;
use super::quotient::Quotient;
use super::root::Root;
use crate::arith::int_interval::{IntInterval, divide, shift};
use crate::arith::layout::Layout;
use crate::arith::layout::Rounding::{self, Floor, Nearest, NearestEven, TowardZero};
use crate::kernel::elementary::{Routine, trig};
use crate::kernel::target::Core;
use crate::kernel::{Kind, Lowering, Way, Width, execute};

struct Dice(u64);

impl Dice {
    fn roll(&mut self, sides: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (mixed ^ mixed >> 29) % sides
    }

    /// A size of up to so many bits, which is often next to a power of two.
    fn size(&mut self, most: u64) -> i128 {
        let top = 1 << self.roll(most + 1);
        [top - 1, top, self.roll(top), self.roll(top) | top >> 1][self.roll(4) as usize].into()
    }

    fn span(&mut self, most: u64) -> IntInterval {
        let (a, b) = (self.size(most), self.size(most));
        let ends = [[a, a], [-a, -a], [a, b], [a, b], [-a, a], [-a, b], [-a, -b], [0, a]][self.roll(8) as usize];
        IntInterval { lo: ends[0].min(ends[1]), hi: ends[0].max(ends[1]) }
    }

    fn value(&mut self, span: IntInterval) -> i128 {
        let anywhere = span.lo + i128::from(self.roll((span.hi - span.lo) as u64 + 1));
        span.nearest([span.lo, span.hi, anywhere, anywhere, self.size(40), -self.size(40)][self.roll(6) as usize])
    }

    fn rounding(&mut self) -> Rounding {
        [Nearest, Nearest, Floor, NearestEven, TowardZero][self.roll(5) as usize]
    }
}

fn facts(span: IntInterval, p: u64, rounding: Rounding) -> Facts {
    Facts::exact(Layout::word(span.bits().saturating_sub(p as u32).max(1), p as u32).with_rounding(rounding), span)
}

#[test]
fn a_product_has_the_same_bits_on_each_core() {
    let (mut dice, mut ways) = (Dice(1), [0; 3]);
    for _ in 0..20_000 {
        let most = [24, 32, 50][dice.roll(3) as usize];
        let (a, b, down, rounding) = (dice.span(most), dice.span(most), dice.roll(2 * most), dice.rounding());
        let result = a.mul(b).unwrap().shift(-(down as i32), rounding).unwrap();
        for core in Core::ALL {
            let (x, y) = (facts(a, down, Nearest), facts(b, 0, Nearest));
            let lowering = Product::Mul.lower_on(core, &facts(result, 0, rounding), [&x, &y, &y]);
            match lowering.kind {
                Kind::SplitMul { .. } => ways[(lowering.width == Width::I32) as usize] += 1,
                _ => ways[2] += (lowering.down != down as u32) as u32,
            }
            for (x, y) in [(); 6].map(|()| (dice.value(a), dice.value(b))) {
                assert_eq!(
                    Some(execute(&lowering, x, y, 0)),
                    shift(x * y, -(down as i32), rounding),
                    "{x} {y} {lowering:?}"
                );
            }
        }
    }
    assert!(ways.iter().all(|count| *count > 500), "{ways:?}");
}

#[test]
fn a_quotient_has_the_same_bits_on_each_core() {
    let (mut dice, mut ways) = (Dice(2), [0; 4]);
    for _ in 0..30_000 {
        let [most, longest] = [(); 2].map(|()| [16, 33, 62][dice.roll(3) as usize]);
        let (a, b, rounding, p) = (dice.span(most), dice.span(longest), dice.rounding(), [dice.roll(6), dice.roll(40)]);
        let mut pairs = [(); 6].map(|()| (dice.value(a), dice.value(b)));
        // Exact quotients and ties, and their neighbours.
        pairs[0].0 = a.nearest(pairs[0].1 * dice.size(12) / 2 + dice.roll(3) as i128 - 1);
        let exact = pairs.map(|(x, y)| divide(x << p[1], y << p[0], rounding).filter(|_| y != 0));
        if exact.contains(&None) {
            continue;
        }
        let exact = exact.map(Option::unwrap);
        // As tight as a relation between the operands could make it.
        let result = exact.iter().fold(IntInterval::point(exact[0]), |all, one| all.hull(IntInterval::point(*one)));
        for core in Core::ALL {
            let (x, y) = (facts(a, p[0], Nearest), facts(b, 0, Nearest));
            let lowering = Quotient.lower_on(core, &facts(result, p[1], rounding), [&x, &y, &y]).unwrap();
            let Kind::Div(division) = lowering.kind else { panic!("{lowering:?}") };
            ways[match division.way {
                Way::Native => 0,
                Way::Constant(_) => 1,
                Way::Words(_) => 2,
                Way::Reciprocal(_) => 3,
            }] += 1;
            for ((x, y), exact) in pairs.into_iter().zip(&exact) {
                assert_eq!(execute(&lowering, x, y, 0), *exact, "{x} {y} {lowering:?}");
            }
        }
    }
    assert!(ways.iter().all(|count| *count > 2000), "{ways:?}");
}

#[test]
fn a_root_has_the_same_bits_on_each_core() {
    let mut dice = Dice(3);
    for _ in 0..30_000 {
        let (span, align, rounding) = (dice.span(62).abs().unwrap(), dice.roll(5) * dice.roll(14), dice.rounding());
        let (a, layout) =
            (facts(span, align % 2, Nearest), Layout::word(40, align.div_ceil(2) as u32).with_rounding(rounding));
        let lowering = Root.lower(&Root.enclose(layout, [&a; 3]).unwrap(), [&a; 3]).unwrap();
        // Squares, and the squares of halves, are where the result steps.
        let root = (dice.value(span) << align).isqrt();
        for x in [dice.value(span), (root * root) >> align, (root * root + root) >> align] {
            let x = span.nearest(x + dice.roll(3) as i128 - 1);
            let exact = Root.enclose(layout, [&Facts { span: IntInterval::point(x), ..a }; 3]).unwrap().span.lo;
            for core in Core::ALL {
                assert_eq!(execute(&Lowering { core, ..lowering }, x, 0, 0), exact, "{x} {core:?} {lowering:?}");
            }
        }
    }
}

#[test]
fn a_quick_function_is_within_three_quarters_of_a_unit_on_each_core() {
    let (mut dice, mut quick) = (Dice(4), [0; 3]);
    for round in 0..100_000 {
        let function =
            [Elementary::Exp, Elementary::Ln, Elementary::Atan2, Elementary::Sin, Elementary::Cos][round % 5];
        let most = if function == Elementary::Ln || (!function.is_wave() && dice.roll(3) == 0) { 60 } else { 32 };
        let (mut a, b, from) = (dice.span(most), dice.span(most), [dice.roll(most.min(54) + 2), dice.roll(34)]);
        let finest = if function.is_wave() { trig::FINEST.into() } else { 37 };
        let p = [16, 24, finest, dice.roll(finest + 2)][dice.roll(4) as usize];
        if function == Elementary::Ln {
            a = a.abs().unwrap().clamp(IntInterval { lo: 1, hi: i128::MAX });
        } else if function == Elementary::Exp {
            let top = ([16.0, 24.0, 37.0][round / 5 % 3] - p as f64) * 2f64.ln() - 1e-4;
            a = IntInterval {
                lo: -a.abs().unwrap().hi - (20 << from[0]) * (round % 3) as i128,
                hi: (top * 2f64.powi(from[0] as i32)).floor() as i128,
            };
            a.lo = a.lo.min(a.hi);
        }
        let (first, second) = (facts(a, from[0], Nearest), facts(b, from[1], Nearest));
        let Some(result) = function.enclose(Layout::word(8, p as u32), [&first, &second, &second]) else { continue };
        let Some(plain) = function.lower(&result, [&first, &second, &second]) else { continue };
        let lowering = quicken(plain, result.span, [a, b]);
        match lowering.kind {
            Kind::Elementary(Routine::QuickExp { .. } | Routine::FineExp { .. }) => quick[0] += 1,
            Kind::Elementary(Routine::QuickLn { .. }) => quick[1] += 1,
            Kind::Elementary(Routine::QuickAtan2 { .. }) => quick[2] += 1,
            _ => {}
        }
        let (x, y) = (dice.value(a), dice.value(b));
        let (u, v) = (x as f64 / 2f64.powi(from[0] as i32), y as f64 / 2f64.powi(from[1] as i32));
        let exact = [u.exp(), u.ln(), u.atan2(v), u.sin(), u.cos()][round % 5] * 2f64.powi(p as i32);
        let results = Core::ALL.map(|core| execute(&Lowering { core, ..lowering }, x, y, 0));
        assert!(
            (results[0] as f64 - exact).abs() < 0.75 && results == [results[0]; 7],
            "{x} {y} {exact} {results:?} {lowering:?}"
        );
    }
    assert!(quick.iter().all(|count| *count > 5000), "{quick:?}");
}
