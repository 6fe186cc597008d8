//! Every operation in every rounding mode, on all inputs of a small format: the value is right, the
//! range and the error bound hold, and the range is attained.

use crate::oracle::{Declared, Judge, Q, ratio, root, value};
use num_traits::Signed;
use surefix::prelude::*;

/// Each line is a function of one or two arguments, and the same in rationals. With an inexact
/// constant, the rationals come twice: as stored, then as written.
macro_rules! cases {
    ($($name:ident($a:ident: $ta:ty $(, $b:ident: $tb:ty)?) -> $result:ty { $($body:tt)* } = $stored:expr $(, $exact:expr)?;)*) => {$(
        mod $name {
            use super::*;

            proved! {
                fn $name($a: $ta $(, $b: $tb)?) -> $result { $($body)* }
            }

            #[test]
            fn on_all_inputs() {
                let mut judge = Judge::new($name::PROOF);
                for $a in <$ta>::all() {
                    cases!(@each $($b: $tb,)? {
                        let result = $name($a $(, $b)?);
                        let $a = value($a);
                        $(let $b = value($b);)?
                        let exact: [Q; _] = [$({ let $a = $a.clone(); $exact },)? $stored];
                        judge.check(result, &exact[exact.len() - 1], &exact[0]);
                    });
                }
                judge.expect_attained();
            }
        }
    )*};
    (@each $body:block) => { $body };
    (@each $b:ident: $tb:ty, $body:block) => { for $b in <$tb>::all() $body };
}

macro_rules! modes {
    ($($module:ident $mode:ident)*) => {$(
        mod $module {
            use super::*;

            /// Six bits.
            type W = Word<U2, U3, $mode>;
            type Any = Fix<W>;
            type Half = Fix<W, range!(-2, 1.875)>;
            type Symmetric = Fix<W, range!(-3.875, 3.875)>;
            type Coarse = Word<U3, U1, $mode>;
            type Roomy = Fix<Word<U6, U2, $mode>>;

            cases! {
                add(a: Half, b: Half) -> Any { a + b } = a + b;
                sub(a: Half, b: Half) -> Any { a - b } = a - b;
                mul(a: Half, b: Fix<W, range!(-1.875, 2)>) -> Any { a * b } = a * b;
                div(a: Symmetric, b: Fix<W, range!(1, 3.875)>) -> Any { a / b } = a / b;
                div_negative(a: Fix<W, range!(-0.375, 0.5)>, b: Fix<W, range!(-4, -0.125)>) -> Any { a / b } = a / b;
                min(a: Any, b: Half) -> Any { a.min(b) } = a.min(b);
                max(a: Any, b: Half) -> Any { a.max(b) } = a.max(b);
                choose(a: Any, b: Any) -> Any { select(a.below(b), b, a) } = a.max(b);
                neg(a: Symmetric) -> Any { -a } = -a;
                abs(a: Symmetric) -> Any { a.abs() } = a.abs();
                clamp(a: Any) -> Any { a.clamp(k!(-1), k!(2.5)) } = a.clamp(ratio(-1, 1), ratio(5, 2));
                shl(a: Half) -> Any { a.shl::<U1>() } = a * ratio(2, 1);
                shr(a: Any) -> Any { a.shr::<U2>() } = a / ratio(4, 1);
                square(a: Fix<W, range!(-1.875, 1)>) -> Any { a.pow::<U2>() } = &a * &a;
                recip(a: Fix<W, range!(0.375, 3.875)>) -> Any { a.recip() } = a.recip();
                sqrt(a: Fix<W, range!(0, 3.875)>) -> Any { a.sqrt() } = root(&a);
                times_constant(a: Any) -> Any { k!(-0.7) * a } = a * ratio(-3, 4), a * ratio(-7, 10);
                times_own_format(a: Any) -> Any { a * k!(1/3, Word<U0, U7>) } = a * ratio(43, 128), a / ratio(3, 1);
                over_constant(a: Any) -> Any { a / k!(-1.5) } = a / ratio(-3, 2);
                over_power_of_two(a: Any) -> Any { a / k!(2) } = a / ratio(2, 1);
                constant_minus(a: Half) -> Any { k!(0.3) - a } = ratio(1, 4) - a, ratio(3, 10) - a;
                narrow(a: Any) -> Fix<Coarse> { a.narrow::<Fix<Coarse, range!(-4, 4)>>() } = a;
                saturate(a: Any) -> Fix<Coarse> { a.saturate::<Fix<Coarse, range!(-1.2, 2.9)>>() }
                    = a.clamp(ratio(-1, 1), ratio(5, 2)), a.clamp(ratio(-6, 5), ratio(29, 10));
                wide_mul(a: Any, b: Any) -> Roomy { a.wide() * b } = a * b;
            }
        }
    )*};
}

modes!(nearest Nearest nearest_even NearestEven floor Floor toward_zero TowardZero);

/// `Wide` takes the whole of both formats, and its result's type is the one that it grows to.
mod wide {
    use super::*;

    type A = Fix<Wide<U2, U3>>;
    type B = Fix<Wide<U3, U1>>;

    cases! {
        add(a: A, b: B) -> Fix<Wide<U4, U3>> { a + b } = a + b;
        sub(a: B, b: A) -> Fix<Wide<U4, U3>> { a - b } = a - b;
        mul(a: A, b: B) -> Fix<Wide<U6, U4>> { a * b } = a * b;
        div(a: A, b: Fix<Wide<U3, U1>, range!(-8, -0.5)>) -> Fix<Wide<U4, U3>> { a / b } = a / b;
        min(a: A, b: B) -> Fix<Wide<U3, U3>> { a.min(b) } = a.min(b);
        max(a: B, b: A) -> Fix<Wide<U3, U3>> { a.max(b) } = a.max(b);
        neg(a: A) -> Fix<Wide<U3, U3>> { -a } = -a;
        abs(a: A) -> Fix<Wide<U3, U3>> { a.abs() } = a.abs();
        shl(a: A) -> Fix<Wide<U5, U3>> { a.shl::<U3>() } = a * ratio(8, 1);
        shr(a: A) -> Fix<Wide<U2, U6>> { a.shr::<U3>() } = a / ratio(8, 1);
        cube(a: A) -> Fix<Wide<U8, U9>> { a.pow::<U3>() } = &a * &a * &a;
    }
}

#[test]
fn comparisons_are_exact_across_formats() {
    for a in Fix::<Word<U2, U3>>::all() {
        for b in Fix::<Word<U3, U1, Floor>>::all() {
            let (x, y) = (value(a), value(b));
            assert_eq!([a < b, a <= b, a == b, a != b, a >= b, a > b], [x < y, x <= y, x == y, x != y, x >= y, x > y]);
            assert_eq!((a.partial_cmp(&b), b.partial_cmp(&a)), (Some(x.cmp(&y)), Some(y.cmp(&x))));
            assert_eq!(select(a.above(b), k!(1), k!(0)).to_f64(), f64::from(x > y));
            assert_eq!(select(a > b, a, k!(0)).to_f64(), if x > y { a.to_f64() } else { 0.0 });
        }
        // A constant is compared as it is written, although it is stored as 0.25.
        assert_eq!((a < k!(0.3), k!(0.3) == a), (a.to_f64() < 0.3, false));
        assert_eq!(a.cmp(&Fix::default()), a.to_raw().cmp(&0));
    }
}
