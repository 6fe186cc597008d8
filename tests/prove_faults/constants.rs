//! Named constants.

#![allow(non_upper_case_globals)]

use surefix::prelude::*;

type X = fix!(i16, -4, 4);

#[test]
fn a_constant_may_be_named_like_a_variant() {
    const Kp: f32 = 0.5;
    const Home: (u8, [u8; 2]) = (1, [20, 30]);
    const Spare: Option<u8> = Some(4);

    #[prove]
    fn offset(x: X, n: u8) -> (X, u16) {
        (x * Kp, n as u16 + Home.0 as u16 + Home.1[1] as u16 + Spare.unwrap_or(0) as u16)
    }
    let (half, sum) = offset(X::MAX, 255);
    assert_eq!((half.to_f64(), sum), (2.0, 290));
}

#[test]
fn a_test_of_a_constant_guards_arithmetic_on_it() {
    const LEAK: f32 = 0.0;

    #[prove]
    fn leak(x: X) -> X {
        let mut sum = if LEAK > 0.0 { 1.0 / LEAK + LEAK.ln() } else { 0.0 };
        // The quotient is one step, which the first round does not reach.
        for i in 0..3 {
            if x * 0.0 + i as f32 > 0.5 {
                sum += 1.0 / 4.0;
            }
        }
        sum
    }
    assert_eq!(leak(X::MAX).to_f64(), 0.5);
}
