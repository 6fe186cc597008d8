//! `atan2` by CORDIC: shifts and sums only. `docs/functions.md` adds up the errors.

// The vector starts below 2^(BITS - 4) on each axis and grows 2.33 times at most; an angle is
// below 4. The same source serves every width, so in one of them each cast is to its own type.
#![allow(clippy::arithmetic_side_effects, clippy::unnecessary_cast)]

use super::trig::TAU_60 as PI_61;
use crate::kernel::width::{Width, in_width, widths};

/// atan(2^-i), with 61 fraction bits.
static ANGLES: [i64; 53] = {
    let (mut angles, mut i) = ([PI_61 >> 2; 53], 1);
    while i < 53 {
        let (mut sum, mut power) = (0i128, 1);
        while i * power < 120 {
            let term = (1 << (120 - i * power)) / power as i128;
            sum += if power & 2 == 0 { term } else { -term };
            power += 2;
        }
        angles[i] = (sum >> 59) as i64;
        i += 1;
    }
    angles
};

widths! {
    #[inline]
    pub const fn atan2(y: i128, x: i128, p: u32) -> i128 {
        const FRACTION: u32 = if Int::BITS == 32 { 29 } else { 61 };
        let (across, up) = ((x as Int).unsigned_abs(), (y as Int).unsigned_abs());
        let larger: Uint = across | up;
        if larger == 0 {
            return 0;
        }
        let spare = larger.leading_zeros();
        let (mut u, mut v) = (((across << spare) >> 4) as Int, ((up << spare) >> 4) as Int);
        let (mut angle, mut i) = (0 as Int, 0);
        while i < p as usize + 5 && i < ANGLES.len() {
            let turn = (ANGLES[i] >> (61 - FRACTION)) as Int;
            (u, v, angle) = if v >= 0 {
                (u.wrapping_add(v.wrapping_shr(i as u32)), v.wrapping_sub(u.wrapping_shr(i as u32)), angle.wrapping_add(turn))
            } else {
                (u.wrapping_sub(v.wrapping_shr(i as u32)), v.wrapping_add(u.wrapping_shr(i as u32)), angle.wrapping_sub(turn))
            };
            i += 1;
        }
        if x < 0 {
            angle = ((PI_61 >> (61 - FRACTION)) as Int).wrapping_sub(angle);
        }
        let rounded = (angle.wrapping_shr(FRACTION - 1 - p).wrapping_add(1) >> 1) as i128;
        if y < 0 { -rounded } else { rounded }
    }
}

/// The angle of (x, y) with `p` fraction bits: at most 16 in the 32-bit width, else at most 48.
#[inline(always)]
pub const fn atan2(width: Width, y: i128, x: i128, p: u32) -> i128 {
    in_width!(width, atan2(y, x, p))
}
