//! Short loops as straight code, so that constant coefficients and limits fold into the instructions.
//!
//! The optimiser does this by itself only at some levels. The length is a constant, so the steps
//! past it never reach the optimiser.

/// Runs `$body` for each `$i` below the constant `$len`: written out if that is at most the limit
/// in front, which is 8 or 64, and otherwise in a loop.
macro_rules! unroll {
    (8, $($rest:tt)*) => { $crate::kernel::unroll::unroll!([0 1 2 3 4 5 6 7] 8, $($rest)*) };
    (64, $($rest:tt)*) => {
        $crate::kernel::unroll::unroll!(
            [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37
            38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57 58 59 60 61 62 63] 64, $($rest)*
        )
    };
    ([$($index:literal)*] $most:literal, $len:expr, |$i:ident| $body:expr) => {{
        // An attribute on a closure is allowed only in an argument.
        #[allow(unused_mut)]
        let mut body = core::convert::identity(#[inline(always)] |$i: usize| $body);
        if const { ($len) > $most } {
            for i in 0..$len {
                body(i);
            }
        } else {
            $(if const { ($len) > $index } {
                body($index);
            })*
        }
    }};
}
pub(crate) use unroll;

/// The sum of the `$len` exact products of the pairs `$pair`, rounded once as `$lowering` says.
/// `$exposed` is whether the optimiser can see the coefficients.
macro_rules! sum_of_products {
    ($most:tt, $lowering:expr, $len:expr, $exposed:literal, |$i:ident| $pair:expr) => {{
        let pair = core::convert::identity(
            #[inline(always)]
            |$i: usize| $pair,
        );
        if const { ($len) > $most } {
            $crate::kernel::ring::dot($lowering, (0..$len).map(pair))
        } else {
            let mut sum = 0;
            $crate::kernel::unroll::unroll!($most, $len, |i| sum =
                $crate::kernel::ring::accumulate($lowering, sum, pair(i)));
            $crate::kernel::ring::finish(
                $lowering,
                if $exposed { $crate::kernel::ring::pin($lowering, sum) } else { sum },
            )
        }
    }};
}
pub(crate) use sum_of_products;

#[cfg(test)]
mod tests {
    #[test]
    fn each_index_comes_once_and_in_order() {
        fn check<const N: usize>() {
            let (mut short, mut long) = (0..N, 0..N);
            unroll!(8, N, |i| assert_eq!(short.next(), Some(i)));
            unroll!(64, N, |i| assert_eq!(long.next(), Some(i)));
            assert!(short.is_empty() && long.is_empty());
        }
        for check in [check::<0>, check::<1>, check::<7>, check::<8>, check::<9>, check::<63>, check::<64>, check::<65>]
        {
            check();
        }
    }
}
