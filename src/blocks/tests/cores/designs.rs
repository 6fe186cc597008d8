//! Designs that between them take every way to a sum.

use super::{On, check_filter, check_pid, check_stable};
use crate::blocks::run::filter::Filter;
use crate::blocks::run::linear::Linear;
use crate::blocks::run::pid::{Pid, PidBlock};
use crate::kernel::target::Core;
use crate::prelude::*;

type Short = Fix<Word<U2, U13>, range!(-1, 1)>;
type Full = Fix<Word<U0, U15>>;
type Long = Fix<Word<U2, U29>, range!(-1, 1)>;
type Counts = Fix<Word<U12, U0>, range!(0, 4095)>;
type Out = Fix<Word<U2, U13>>;

macro_rules! on_each_core {
    ($check:expr, $core:ident) => {
        on_each_core!($check, $core, 0 1 2 3 4 5 6)
    };
    ($check:expr, $core:ident, $($index:literal)*) => {{
        assert_eq!([$($index),*].len(), Core::ALL.len());
        $({
            const $core: usize = $index;
            $check
        })*
    }};
}

macro_rules! filters {
    ($check:ident: $($test:ident($input:ty) -> $output:ty { $($keys:tt)* })*) => {$(
        #[test]
        fn $test() {
            filter! { struct Block($input) -> $output { $($keys)* } }
            const N: usize = Block::DESIGN.history();
            const RINGS: usize = Block::DESIGN.rings();
            on_each_core!(
                $check(Filter::<On<Block, C>, N, RINGS, { Block::DESIGN.pointers_on(Core::ALL[C]) }>::rest()),
                C
            );
        }
    )*};
}

macro_rules! pids {
    ($($test:ident($input:ty) -> $output:ty { $($keys:tt)* })*) => {$(
        #[test]
        fn $test() {
            pid! { struct Block($input) -> $output { $($keys)* } }
            on_each_core!(check_pid(Pid::<On<Block, C>, { Block::DESIGN.tunings() }>::REST), C);
        }
    )*};
}

filters! {
    check_filter:
    clamped_state(Short) -> Short { b: [0.31, 0.17], a: [1, -1.01], saturate: state, state: Word<U2, U29, Floor> }
}

filters! {
    check_stable:
    low_pass(Short) -> Out { b: [0.06745527, 0.13491055, 0.06745527], a: [1, -1.1429805, 0.4128016] }
    high_pass(Full) -> Out { b: [0.8005924, -1.6011848, 0.8005924], a: [1, -1.561018, 0.6413515] }
    band_pass(Counts) -> Fix<Word<U13, U2>> { b: [0.1502211, 0, -0.1502211], a: [1, -1.2017688, 0.6995578] }
    long_biquad(Long) -> Fix<Word<U2, U29>> { b: [0.06745527, 0.13491055, 0.06745527], a: [1, -1.1429805, 0.4128016] }
    short_biquad(Short) -> Fix<Word<U2, U13>, range!(-2, 2, error = 4.8e-4)> {
        b: [0.06745527, 0.13491055, 0.06745527], a: [1, -1.1429805, 0.4128016]
    }
    cascade(Full) -> Full {
        sos: [[0.0048243, 0.0096487, 0.0048243, 1, -1.0485996, 0.2961404], [1, 2, 1, 1, -1.3209134, 0.6327388]],
        saturate: output
    }
    symmetric(Full) -> Fix<Word<U1, U14>> { b: [
        0.0006033, -0.0004551, -0.0018126, -0.0029731, -0.0027234, 0.0001882, 0.0056379, 0.0110416, 0.0118676,
        0.0041728, -0.0119007, -0.0298818, -0.0380409, -0.0241908, 0.0176881, 0.0824773, 0.1537611, 0.2093598,
        0.2303618, 0.2093598, 0.1537611, 0.0824773, 0.0176881, -0.0241908, -0.0380409, -0.0298818, -0.0119007,
        0.0041728, 0.0118676, 0.0110416, 0.0056379, 0.0001882, -0.0027234, -0.0029731, -0.0018126, -0.0004551,
        0.0006033,
    ] }
    narrow(Short) -> Out { coefficients: Word<U0, U15>, b: [
        0.0012138, 0.0038709, 0.0052981, -0.0022037, -0.0219665, -0.0363348, -0.0102851, 0.07647, 0.1974666,
        0.2864705, 0.2864705, 0.1974666, 0.07647, -0.0102851, -0.0363348, -0.0219665, -0.0022037, 0.0052981,
        0.0038709, 0.0012138,
    ] }
    skewed(Counts) -> Fix<Word<U12, U3, Floor>> { b: [
        0.11, 0.0255996, -0.0713437, -0.0525831, 0.0295253, 0.0535427, 0.0025736, -0.0393286, -0.0202534, 0.0203409,
        0.0247974, -0.0038541, -0.0205631, -0.0066538, 0.0124672, 0.0108391, -0.0043914, -0.0102481, -0.0014461,
    ] }
    antisymmetric(Full) -> Fix<Word<U0, U15>, range!(-0.5, 0.5)> { saturate: output, b: [
        -0.0222222, 0, -0.0285714, 0, -0.04, 0, -0.0666667, 0, -0.2, 0, 0.2, 0, 0.0666667, 0, 0.04, 0, 0.0285714, 0,
        0.0222222,
    ] }
    long_inputs(Long) -> Fix<Word<U2, U29, NearestEven>> { b: [
        0.002388, -0.0009126, -0.0119098, -0.0249409, -0.008322, 0.0689538, 0.1901588, 0.2845847, 0.2845847,
        0.1901588, 0.0689538, -0.008322, -0.0249409, -0.0119098, -0.0009126, 0.002388,
    ] }
    bytes(Fix<Word<U0, U7>>) -> Fix<Word<U2, U21>> { b: [0.3141593, -0.2718282, 0.1414214] }
    middling(Fix<Word<U0, U17>>) -> Out { b: [0.3141593, -0.2718282, 0.1414214, -0.2718282, 0.3141593] }
}

pids! {
    short_pid(Short) -> Short { kp: 0.3, ki: 0.11, kd: 0.1, coefficients: Word<U0, U15> }
    long_pid(Long) -> Fix<Word<U2, U29>, range!(-1, 3)> { kp: 0.3, ki: 0.11, kd: 0.1, coefficients: Word<U0, U31> }
    reversed_pi(Full) -> Fix<Word<U2, U13, TowardZero>, range!(1, 2)> { kp: -0.7, ki: -0.013 }
    floored_pd(Counts) -> Fix<Word<U12, U3, Floor>> { kp: 0.77, kd: 2.1 }
    weighted_pid(Short) -> Short { kp: 0.3, ki: 0.11, kd: 0.1, derivative_weight: 0 }
    filtered_pid(Short) -> Short { kp: 0.3, ki: 0.11, kd: 0.1, filter: 3 }
}
