//! What is fed back has no bias, however few bits an inner value drops, and whichever way a constant is rounded.

use crate::twin::Source;
use surefix::prelude::*;

/// Each line is a test that a new value of `s` is on average within a 25th of a unit of the real one.
/// `s` and `x` are positive, so no error is cancelled by its mirror image.
macro_rules! unbiased {
    ($($name:ident |$s:ident: $state:ident $top:literal, $x:ident: $input:ident $most:literal| $body:expr;)*) => {$(
        #[test]
        fn $name() {
            type State = fix!($state, 0, $top);
            type Input = fix!($input, 0, $most);

            #[prove]
            #[allow(deprecated, reason = "some of these lose small changes")]
            fn step(state: &mut State, $x: Input) {
                let $s = *state;
                *state = ($body).min($top);
            }

            let (mut source, mut sum, unit) = (Source(7), 0.0, State::try_from_raw(1).unwrap().to_f64());
            for _ in 0..20_000 {
                let mut state = State::try_from_raw_int(source.next() % (State::MAX.to_raw() as u64 / 4 * 3)).unwrap();
                let input = Input::try_from_raw_int(source.next() % Input::MAX.to_raw() as u64).unwrap();
                let ($s, $x) = (state.to_f64(), input.to_f64());
                step(&mut state, input);
                sum += (state.to_f64() - $body) / unit;
            }
            assert!((sum / 20_000.0).abs() < 0.04, "{}", sum / 20_000.0);
        }
    )*};
}

unbiased! {
    one_bit_is_dropped |s: i32 1000.0, x: i16 1.0| s + x / 256.0;
    two_bits_are_dropped |s: i32 100000.0, x: i16 1.0| s + x * 0.75;
    mean_of_two |s: i32 5.0, x: i32 5.0| (s + x) / 2.0;
    average_by_a_shift |s: i32 1.0, x: i32 1.0| s + (x - s) * 0.25;
    sixths |s: i16 1.0, x: i16 1.0| (s * 5.0 + x) / 6.0;
    tenths |s: i16 1.0, x: i16 1.0| 0.9 * s + 0.1 * x;
    sum_of_tenths |s: i16 1.9, x: i16 1.0| s + x * 0.1;
    long_tenths |s: i32 1.9, x: i32 1.0| s + x / 10.0;
    gain_near_one |s: i32 5.0, x: i16 5.0| 0.999 * s + 0.001 * x;
    hours |s: i32 5.0, x: i16 2.0| s + x * 0.1 / 3600.0;
    product |s: i32 1000.0, x: i16 1.0| s + x * x * 0.3;
    quotient |s: i16 100.0, x: i16 1.0| s + x / (1.0 + x);
    root |s: i32 2000000.0, x: i32 1.0| s + x.sqrt();
    exponential |s: i16 8.0, x: i16 2.0| s + 0.25 * (x.exp() - s);
}
