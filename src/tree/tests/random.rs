//! Seeded random programs over every operation.

use super::build::*;
use super::model::exhaust;
use super::std::{format, string::String, vec::Vec};
use crate::arith::layout::Layout;
use crate::ops::elementary::Elementary::*;
use crate::ops::op::Op;

struct Dice(u64);

impl Dice {
    fn below(&mut self, n: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % n
    }

    /// From -2 to 2, in tenths or quarters.
    fn number(&mut self) -> f64 {
        let over = [4, 10][self.below(2)];
        (self.below(4 * over + 1) as f64 - 2.0 * over as f64) / over as f64
    }

    fn ends(&mut self) -> (f64, f64) {
        let (a, b) = (self.number(), self.number());
        if (a - b).abs() < 0.3 { (a.min(0.0), 1.0) } else { (a.min(b), a.max(b)) }
    }

    fn pick(&mut self, values: &[V]) -> V {
        let among = if self.below(2) == 0 { values.len().min(2) } else { values.len() };
        values[values.len() - 1 - self.below(among)]
    }

    fn step(&mut self, values: &[V], kinds: usize) -> V {
        let (x, mut y, z) = (self.pick(values), self.pick(values), self.pick(values));
        if self.below(4) == 0 {
            y = x.k(self.number());
        }
        let (layout, (lo, hi)) = (x.layout(), self.ends());
        let angle = || apply(Op::Wrap, Layout::word(0, 3), &[x]);
        match self.below(kinds) {
            0 | 1 => x + y,
            2 | 3 => y - x,
            4..=6 => x * y,
            7 => -x,
            8 => x.then(Op::Scale(self.below(5) as i32 - 3)),
            9 => x.then(Op::Square),
            10 => x / self.number(),
            11 => apply(Op::Scale(0), layout, &[apply(Op::Mul, wide(11, 2 * layout.p), &[x, y])]),
            12 => x.then(Op::Abs),
            13 => x.with(Op::Min, y),
            14 => y.with(Op::Max, x),
            15 => y / x,
            16 => y / (x * x + 0.75),
            17 => x.then(Op::Sqrt),
            18 => (x * x + y.then(Op::Abs)).then(Op::Sqrt),
            19 => x.limit(Op::Saturate, range(lo, hi)),
            20 => x.limit(Op::Narrow, budgeted(-6.0, 6.0, 0.3)),
            21 => x.with([Op::LESS, Op::LESS_OR_EQUAL][self.below(2)], y).select(z, self.pick(values)),
            // An entry with a fault takes the place of its table.
            22 if let Some(entry) = [lo, hi].map(|entry| x.k(entry)).iter().find(|entry| entry.0.is_broken()) => {
                x + *entry
            }
            22 => (x + 2.0).then(Op::Lookup(table(layout, &[lo, 1.0, hi, -0.7, 0.3]))),
            23 => x.then(Op::Elementary(Sin)),
            24 => x.then(Op::Elementary(Cos)),
            25 => x.then(Op::Elementary(Exp)),
            26 => x.with(Op::Elementary(Atan2), y),
            27 => apply([Op::Elementary(SinPi), Op::Elementary(CosPi)][self.below(2)], layout, &[angle()]),
            _ => apply(Op::Scale(0), layout, &[angle().then(Op::Unwrap)]),
        }
    }

    fn program(&mut self, kinds: usize) -> Vec<V> {
        let count = 1 + self.below(2);
        let layout = Layout::word(3 + self.below(2) as u32, 6 - 2 * count as u32).with_rounding(MODES[self.below(4)]);
        let mut values = Vec::new();
        for slot in 0..count as u32 {
            let (lo, hi) = self.ends();
            values.push(declared(
                slot,
                layout,
                if self.below(6) == 0 { budgeted(lo, hi, 0.05) } else { range(lo, hi) },
            ));
        }
        for _ in 0..2 + self.below(5) {
            values.push(self.step(&values, kinds));
        }
        let (last, other) = (values[values.len() - 1], self.pick(&values));
        values.push([last, last - other, last * other][self.below(3)].result());
        values
    }
}

/// Checks programs by brute force, and sums up the bounds of all their proved steps.
fn score(kinds: usize, programs: usize) -> String {
    let (mut dice, [mut proved, mut safe]) = (Dice(kinds as u64), [0; 2]);
    let (mut width, mut error, mut unknown, mut bits) = (0, 0.0, 0, 0);
    for _ in 0..programs {
        let values = dice.program(kinds);
        let result = values[values.len() - 1];
        safe += usize::from(exhaust(result).is_some_and(|seen| !seen.failed));
        proved += usize::from(!result.0.is_broken());
        for node in values.iter().map(|value| value.0).filter(|node| !node.is_broken()) {
            let facts = node.step.facts;
            (width, bits) = (width + facts.span.hi - facts.span.lo, bits + node.summary.bits);
            match facts.error.hi - facts.error.lo {
                spread if spread.is_finite() => error += spread / (1.0 + spread),
                _ => unknown += 1,
            }
        }
    }
    format!("{proved} proved of {safe} safe; width {width}, error {error:.6}, {unknown} unknown, {bits} bits")
}

#[test]
fn polynomials() {
    assert_eq!(score(12, 200), "168 proved of 168 safe; width 30771, error 170.878168, 0 unknown, 1915 bits");
}

#[test]
fn quotients_roots_choices_and_tables() {
    assert_eq!(score(23, 400), "299 proved of 304 safe; width 42778, error 283.044899, 44 unknown, 3384 bits");
}

#[test]
fn elementary_functions_and_angles() {
    assert_eq!(score(29, 400), "329 proved of 333 safe; width 39025, error 334.164832, 154 unknown, 3152 bits");
}
