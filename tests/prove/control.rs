//! Branches, loops and the ways out of them.

use crate::twin::twins;

twins! {
    early_returns_narrow(x, y) < 1, { X = fix!(i16, -4, 4); Y = fix!(i16, -50, 50); }
    pub fn run(x: X, y: X) -> Option<Y> {
        if x < 0.1 && x > -0.1 {
            return None;
        }
        if y < 0.0 || y > 3.0 {
            return Some(y.abs().sqrt());
        }
        Some((y.sqrt() + (3.0 - y).sqrt()) / x)
    }
}

twins! {
    either_side_of_zero(n, d) < 1, { X = fix!(i16, -1, 1); Y = fix!(i16, -4, 4); }
    pub fn run(n: X, d: X) -> Y {
        let usable = d <= -0.25 || d >= 0.25;
        if usable { n / d } else { 0.0 }
    }
}

twins! {
    a_difference_after_its_comparison(a, b) < 1, {}
    pub fn run(a: u16, b: u16) -> (u16, u32) {
        let apart = if a > b { a - b } else { b - a };
        (apart, if a != b { 1000 / (a as i32 - b as i32).unsigned_abs().max(1) } else { 0 })
    }
}

twins! {
    integer_patterns(n, on) < 1, {}
    const LIMIT: u8 = 200;

    pub fn run(n: u8, on: bool) -> (u8, i8) {
        let first = match n {
            0 | 1 => 255,
            2..=9 => 250 / n,
            LIMIT => 7,
            small if small < 100 => small * 2,
            10.. => n - 100,
        };
        let second = match (n % 4, on) {
            (0, true) => -1,
            (k @ 1..3, _) => k as i8,
            (_, false) => 9,
            _ => matches!(n, 3 | 7) as i8,
        };
        (first, second)
    }
}

twins! {
    loops_with_exits(xs, limit) < 1, { X = fix!(i16, 0, 1); Sum = fix!(i16, 0, 8); }
    pub fn run(xs: [X; 8], limit: X) -> (Sum, Option<u8>, u8) {
        let (mut sum, mut found, mut rounds) = (0.0, None, 0);
        'outer: for (i, &x) in xs.iter().enumerate() {
            if x < 0.25 {
                continue;
            }
            for _ in 0..2 {
                rounds += 1;
                if x > limit {
                    found = Some(i as u8);
                    break 'outer;
                }
            }
            sum += x;
        }
        (sum, found, rounds)
    }
}

twins! {
    loops_that_end_by_their_values(n, count) < 1, {}
    pub fn run(mut n: u16, count: u8) -> (u8, u16, u8) {
        let mut digits = 0;
        let mut low = 0;
        while n > 0 {
            n /= 10;
            digits += 1;
        }
        let mut total = 0;
        for i in 1..=count.min(12) {
            total += i as u16 * i as u16;
        }
        let root = loop {
            if low == 15 || (low + 1) * (low + 1) > count as u16 {
                break low;
            }
            low += 1;
        };
        (digits, total, root as u8)
    }
}

twins! {
    options_and_question_marks(a, b) < 1, { X = fix!(i16, -2, 2); Y = fix!(i16, -10, 10); }
    #[derive(Debug)]
    pub enum Fault {
        Missing,
        Negative,
    }

    fn root(x: X) -> Result<X, Fault> {
        if x < 0.0 { Err(Fault::Negative) } else { Ok(x * x / 2.0) }
    }

    fn both(a: Option<X>, b: X) -> Result<Y, Fault> {
        let Some(a) = a else { return Err(Fault::Missing) };
        Ok(root(b)? / 8.0 + a)
    }

    pub fn run(a: Option<X>, b: X) -> (Option<Y>, Y, bool) {
        let sum = match both(a, b) {
            Ok(sum) => Some(sum),
            Err(Fault::Missing) => None,
            Err(Fault::Negative) => a.map(|a| a * 2.0),
        };
        (sum, a.unwrap_or(1.5) + b, a.is_none())
    }
}

twins! {
    iterators(xs, ws) < 1, { X = fix!(i16, -1, 1); Y = fix!(i16, -20, 20); }
    const TAPS: [f64; 4] = [0.1, -0.4, 0.4, 0.9];

    pub fn run(xs: [X; 6], mut ws: [X; 4]) -> (Y, Y, Y, [X; 4], bool) {
        let dot: f64 = xs.iter().rev().zip(TAPS).map(|(x, tap)| x * tap).sum();
        let peak = xs.iter().copied().fold(0.0, |peak: f64, x| peak.max(x.abs()));
        let even = (0..xs.len()).step_by(2).map(|i| xs[i] * i as f64).sum::<f64>();
        for (w, x) in ws.iter_mut().zip(&xs) {
            *w = (*w + x) / 2.0;
        }
        (dot, peak + xs.iter().skip(4).copied().fold(1.0, f64::min), even, ws.map(|w| -w), xs.iter().any(|x| *x > 0.5))
    }
}

twins! {
    indices_that_are_not_known(x, i) < 1, { X = fix!(i16, 0, 4); Y = fix!(i16, -50, 150); }
    const CURVE: [(f64, f64); 5] = [(0.0, 120.0), (1.0, 85.5), (2.0, 40.0), (3.0, 3.25), (4.0, -40.0)];
    const GAINS: [[f32; 2]; 3] = [[1.0, 0.5], [0.25, 2.0], [-1.0, 0.125]];

    pub fn run(x: X, i: u8) -> (Y, Y, [u8; 3]) {
        let k = (x as usize).min(CURVE.len() - 2);
        let part = (x - CURVE[k].0).clamp(0.0, 1.0);
        let mut counts = [1; 3];
        let i = i as usize;
        if i < 3 {
            counts[i] += 5;
        }
        let value = (CURVE[k].1 + part * (CURVE[k + 1].1 - CURVE[k].1)).clamp(-50.0, 150.0);
        (value, GAINS[i % 3][i & 1] as f64 * x, counts)
    }
}

twins! {
    helpers_and_closures(x, y) < 1, { X = fix!(i16, -1, 1); Y = fix!(i32, -2000, 2000); }
    fn lerp(a: f64, b: f64, t: f64) -> f64 {
        if t <= 0.0 {
            return a;
        }
        a + (b - a) * t
    }

    fn halve(x: &mut f64) {
        *x /= 2.0;
    }

    pub fn run(x: X, y: X) -> (Y, X) {
        const SCALE: f64 = 1000.0;
        fn cube(x: f64) -> f64 {
            x * x * x
        }
        let mut calls = 0;
        let mut scaled = |v: f64| {
            calls += 1;
            v * SCALE
        };
        let mut both = scaled(x) + scaled(y);
        halve(&mut both);
        (both + calls as f64 + lerp(-300.0, 500.0, x), cube(lerp(0.0, 0.001, y) * 900.0))
    }
}

twins! {
    loops_that_end_by_their_ranges(x, n) < 1, { X = fix!(i16, -40, 40); Y = fix!(i16, -4, 4); }
    fn wrap(mut x: X) -> Y {
        while x > 3.25 {
            x -= 6.5;
        }
        while x < -3.25 {
            x += 6.5;
        }
        x
    }

    pub fn run(x: X, n: u32) -> (Y, u8, Y) {
        let (mut time, mut sum, mut count) = (0.0, 0.0, 0);
        while time < 0.95 {
            (time, sum) = (time + 0.1, sum + x * 0.01);
        }
        if n < 20 {
            for _ in 0..n {
                count += 2;
            }
        }
        (wrap(x), count, sum)
    }
}

#[test]
fn a_constant_that_hardly_counts_keeps_its_size() {
    use surefix::prelude::*;

    #[prove]
    fn decay(x: fix!(i16, -1, 1)) -> fix!(i16, -1, 1) {
        let mut y = x;
        for _ in 0..60 {
            y = 0.5 * y + 0.1 * y;
        }
        y + 0.25
    }
    assert_eq!(decay(Fix::MAX).to_f64(), 0.25);
}
