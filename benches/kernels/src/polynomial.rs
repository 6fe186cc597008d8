//! A polynomial of degree 5, by Horner's rule. `fixed` rounds down, and so does the `floor` variant.

use crate::data::POLYNOMIAL;
use crate::entry::{Entry, LONG, SHORT, quantise, quantise16};
use fixed::types::{I3F13, I3F29};
use surefix::prelude::*;

macro_rules! surefix {
    ($($kernel:ident $function:ident $format:ty;)*) => {$(
        proved! {
            #[inline(always)]
            fn $function(x: Fix<$format, range!(-1, 1)>) -> Fix<$format> {
                x.polyval(k!([0.0083333333, 0.0416666667, 0.1666666667, 0.5, 1, 1]))
            }
        }

        function!($kernel, |x: Fix<$format, range!(-1, 1)>| -> Fix<$format> { $function(x) });
    )*};
}

surefix! {
    Surefix16 short Word<U2, U13>;
    Surefix32 long Word<U2, U29>;
    Floor16 short_floor Word<U2, U13, Floor>;
    Floor32 long_floor Word<U2, U29, Floor>;
}

const K16: [i16; 6] = quantise16(POLYNOMIAL, 13);
const K32: [i32; 6] = quantise(POLYNOMIAL, 29);

#[inline(always)]
fn hand16(x: i16, half: i32) -> i16 {
    let mac = |sum: i32, k: i16| ((sum * x as i32 + half) >> 13) + k as i32;
    mac(mac(mac(mac(mac(K16[0] as i32, K16[1]), K16[2]), K16[3]), K16[4]), K16[5]) as i16
}

#[inline(always)]
fn hand32(x: i32, half: i64) -> i32 {
    let mac = |sum: i32, k: i32| ((sum as i64 * x as i64 + half) >> 29) as i32 + k;
    mac(mac(mac(mac(mac(K32[0], K32[1]), K32[2]), K32[3]), K32[4]), K32[5])
}

function!(Hand16, |x: i16| -> i16 { hand16(x, 1 << 12) });
function!(Hand32, |x: i32| -> i32 { hand32(x, 1 << 28) });
function!(HandFloor16, |x: i16| -> i16 { hand16(x, 0) });
function!(HandFloor32, |x: i32| -> i32 { hand32(x, 0) });

/// Which of these is the quickest depends on the processor.
macro_rules! fixed {
    ($($short:ident $long:ident |$sum:ident, $x:ident, $k:ident| $mac:expr;)*) => {$(
        fixed!(@one $short, I3F13, K16, |$sum, $x, $k| $mac);
        fixed!(@one $long, I3F29, K32, |$sum, $x, $k| $mac);
    )*};
    (@one $kernel:ident, $type:ty, $raws:expr, |$sum:ident, $x:ident, $k:ident| $mac:expr) => {
        function!($kernel, |$x: $type| -> $type {
            let k = |i: usize| <$type>::from_bits($raws[i]);
            let mac = core::convert::identity(#[inline(always)] |$sum: $type, $k: $type| $mac);
            mac(mac(mac(mac(mac(k(0), k(1)), k(2)), k(3)), k(4)), k(5))
        });
    };
}

fixed! {
    Fixed16 Fixed32 |sum, x, k| sum.saturating_mul(x).saturating_add(k);
    Wide16 Wide32 |sum, x, k| k.saturating_add(sum.wide_mul(x).saturating_to_num());
}

pub const ENTRIES: &[Entry] = &[
    entry!(polynomial16_surefix, SHORT, Surefix16),
    entry!(polynomial16_hand, SHORT, Hand16),
    entry!(polynomial16_surefix_floor, SHORT, Floor16),
    entry!(polynomial16_hand_floor, SHORT, HandFloor16),
    entry!(polynomial16_fixed, SHORT, Fixed16),
    entry!(polynomial16_fixed_wide, SHORT, Wide16),
    entry!(polynomial32_surefix, LONG, Surefix32),
    entry!(polynomial32_hand, LONG, Hand32),
    entry!(polynomial32_surefix_floor, LONG, Floor32),
    entry!(polynomial32_hand_floor, LONG, HandFloor32),
    entry!(polynomial32_fixed, LONG, Fixed32),
    entry!(polynomial32_fixed_wide, LONG, Wide32),
];
