//! Where the trace and the shipped code could part. The programs that must be refused are `ui-tests/check/prove_*`.

use crate::twin::twins;

twins! {
    evaluation_order(a, on) < 1, {}
    fn bump(n: &mut u8) -> u8 {
        *n = n.saturating_add(3);
        *n
    }

    pub fn run(a: u8, on: bool) -> (i16, [u8; 4], u16, u8) {
        let mut n: u8 = a / 2;
        let difference = n as i16 - bump(&mut n) as i16;
        let (mut table, mut i) = ([0; 4], a as usize & 1);
        table[{ i += 1; i }] = { i += 1; i as u8 };
        let mut sum = a as u16;
        sum += { sum *= 2; 5 };
        if on && bump(&mut n) > 100 || bump(&mut n) > 50 {
            n /= 2;
        }
        (difference, table, sum, n)
    }
}

twins! {
    shadowing(x) < 1, { X = fix!(i16, -1, 1); Y = fix!(i16, -20, 20); }
    pub fn run(x: X) -> Y {
        let y = x * 4.0;
        let scale = |v: f64| v * y;
        let y = {
            let x = y + 1.0;
            x / 8.0
        };
        scale(2.0) + y + x
    }
}

twins! {
    one_place_at_many_scales(x) < 1, { X = fix!(i16, -1, 1); Fine = fix!(i32, -0.01, 0.01); Coarse = fix!(i32, -1e4, 1e4); }
    pub fn run(x: X) -> (Fine, Coarse) {
        let (mut value, mut first) = (x * 1e-4, 0.0);
        for round in 0..4 {
            value *= 99.0;
            if round == 0 {
                first = value;
            }
        }
        (first, value)
    }
}

twins! {
    a_branch_that_no_run_takes(a, x) < 1, { X = fix!(i16, 0, 1); Y = fix!(i16, -9, 9); }
    pub fn run(a: u8, x: X) -> (u32, Y) {
        let zero = a as u32 & 0;
        let whole = if a as u32 > 300 { (1 << (a as u32 + 200)) / zero } else { a as u32 };
        (whole, if x < -0.5 { x.sqrt() + x.ln() / (x - x) } else { x })
    }
}

twins! {
    the_ends_of_a_test_are_reached(a, x) < 1, { X = fix!(i16, -1, 1); Y = fix!(i16, -1, 1); }
    pub fn run(a: u8, x: X) -> ([u8; 4], Y) {
        let a = a % 8;
        let each = [if a <= 3 { a } else { 9 }, if a < 3 { a } else { 9 }, if a >= 7 { a } else { 9 }, if a > 6 { 9 } else { a }];
        (each, if x <= -1.0 || x >= 1.0 { x } else { 0.0 })
    }
}
