//! What the processor is good at. This chooses between ways to the same bits, never between results.
//!
//! A kernel is told its [`Core`], so the host's tests run the ways of every core.

/// A kind of processor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Core {
    /// RV32I and RV32E. The compiler's routines multiply by shifts and sums.
    Bare,
    /// Cortex-M0, M0+ and M1, and older cores in Thumb mode. They have a 32-bit product, and no division.
    Thumb1,
    /// Cortex-M23, which is the same but divides.
    Baseline,
    /// Cortex-M3, and the cores that run its code.
    Thumb2,
    /// Cortex-M4, M7 and M33.
    Dsp,
    /// RV32IM, and any 32-bit processor that is not named above: it has the upper word of a product, and divides.
    Plain,
    /// A 64-bit processor.
    Wide,
}

/// The one that the code is built for.
pub const NATIVE: Core = Core::named(
    match option_env!("SUREFIX_TARGET") {
        Some(name) => name,
        None => "",
    },
    if usize::BITS > 32 {
        Core::Wide
    } else if cfg!(all(target_arch = "riscv32", not(target_feature = "m"))) {
        Core::Bare
    } else if cfg!(all(target_arch = "arm", target_has_atomic = "32")) {
        Core::Thumb2
    } else if cfg!(target_arch = "arm") {
        Core::Thumb1
    } else {
        Core::Plain
    },
);

/// Whether it has a vector unit, which multiplies and adds 16-bit numbers in pairs.
pub const VECTORS: bool = cfg!(any(target_feature = "sse2", target_feature = "neon", target_feature = "simd128"));

/// The leading zeros of each byte.
static ZEROS: [u8; 256] = {
    let (mut zeros, mut byte) = ([0; 256], u8::MAX);
    while byte > 0 {
        (zeros[byte as usize], byte) = (byte.leading_zeros() as u8, byte.wrapping_sub(1));
    }
    zeros
};

const fn starts_with(text: &str, start: &str) -> bool {
    let (mut text, mut start) = (text.as_bytes(), start.as_bytes());
    while let ([a, text_rest @ ..], [b, start_rest @ ..]) = (text, start)
        && *a == *b
    {
        (text, start) = (text_rest, start_rest);
    }
    start.is_empty()
}

impl Core {
    #[cfg(test)]
    pub const ALL: [Self; 7] =
        [Self::Bare, Self::Thumb1, Self::Baseline, Self::Thumb2, Self::Dsp, Self::Plain, Self::Wide];

    /// The core of a target, where its name says more than the `cfg` that gave `otherwise`.
    const fn named(target: &str, otherwise: Self) -> Self {
        if starts_with(target, "thumbv6m") {
            Self::Thumb1
        } else if starts_with(target, "riscv32im") {
            Self::Plain
        } else if starts_with(target, "thumbv8m.base") {
            Self::Baseline
        } else if starts_with(target, "thumbv7em") || starts_with(target, "thumbv8m.main") {
            Self::Dsp
        } else if starts_with(target, "thumbv7m") || starts_with(target, "armv4t") || starts_with(target, "armv5te") {
            // The last two have no atomics, but in Arm mode they have `smlal`.
            Self::Thumb2
        } else {
            otherwise
        }
    }

    /// Whether it lacks a long multiply, so that a long product is best built from 16-bit halves.
    #[inline(always)]
    pub const fn by_halves(self) -> bool {
        matches!(self, Self::Bare | Self::Thumb1 | Self::Baseline)
    }

    /// Whether it divides one word by another in one instruction.
    #[inline(always)]
    pub const fn divides(self) -> bool {
        !matches!(self, Self::Bare | Self::Thumb1)
    }

    /// Shifts a nonzero word left, by a multiple of `step`, until one of its top `step` bits is set.
    /// It has from `zeros[0]` to `zeros[1]` leading zeros. Gives the count too.
    #[inline(always)]
    pub const fn normalise(self, x: u32, zeros: [u32; 2], step: u32) -> (u32, u32) {
        let whole = step.wrapping_neg();
        if zeros[0] & whole != zeros[1] & whole && matches!(self, Self::Thumb2 | Self::Dsp | Self::Wide) {
            let count = x.leading_zeros() & whole;
            return (x.wrapping_shl(count), count);
        }
        // The others cannot count zeros, so they skip bytes as far as the bounds require.
        let mut count = zeros[0] & whole;
        let (mut x, most) = (x.wrapping_shl(count), zeros[1].wrapping_sub(count));
        macro_rules! shifts {
            ($($by:literal)*) => {$(
                if $by <= most && x >> const { 32 - $by } == 0 {
                    (x, count) = (x << $by, count.wrapping_add($by));
                }
            )*};
        }
        shifts!(16 8);
        // The top byte is not zero now.
        let last = if most < step { 0 } else { ZEROS[(x >> 24) as usize] as u32 & whole };
        (x.wrapping_shl(last), count.wrapping_add(last))
    }

    /// The same for a number that may have two words, and from `bits[0]` to `bits[1]` bits. Gives both
    /// words, and the count as if it had 64 bits.
    #[inline(always)]
    pub const fn normalise_long(self, x: u64, bits: [u32; 2], step: u32) -> ([u32; 2], u32) {
        let (high, low, zeros) =
            ((x >> 32) as u32, x as u32, [64u32.wrapping_sub(bits[1]), 64u32.wrapping_sub(bits[0])]);
        if bits[1] <= 32 {
            let (top, count) = self.normalise(low, [zeros[0].wrapping_sub(32), zeros[1].wrapping_sub(32)], step);
            return ([top, 0], count.wrapping_add(32));
        }
        let (high, low, skipped) = if bits[0] <= 32 && high == 0 { (low, 0, 32) } else { (high, low, 0) };
        let (top, count) = self.normalise(high, if bits[0] <= 32 { [0, 31] } else { zeros }, step);
        ([top | (low >> 1).wrapping_shr(31 ^ count), low.wrapping_shl(count)], count | skipped)
    }

    /// Whether it adds a long product to a 64-bit sum in one instruction, `smlal`.
    ///
    /// LLVM uses that only while both factors look like signed 32-bit numbers. A constant stops looking
    /// like one if the top of the sum is unused, or if a loop is unrolled around it, and the product
    /// then takes five instructions. `black_box` on the sum's upper word or on the constants prevents it.
    #[inline(always)]
    pub const fn has_long_mac(self) -> bool {
        matches!(self, Self::Thumb2 | Self::Dsp)
    }
}

#[cfg(test)]
#[allow(clippy::arithmetic_side_effects)]
mod tests {
    use super::Core;

    #[test]
    fn each_core_normalises_alike_whatever_it_is_told_of_the_size() {
        for (core, step, bits) in
            Core::ALL.into_iter().flat_map(|core| (0..128).map(move |i| (core, 1 + i % 2, 1 + i / 2)))
        {
            for x in [1 << 63, u64::MAX, 0x9e37_79b9_7f4a_7c15].map(|x: u64| x >> (64 - bits)) {
                let count = x.leading_zeros() / step * step;
                for known in (1..=bits).flat_map(|least| (bits..=64).map(move |most| [least, most])) {
                    let words = [(x << count >> 32) as u32, (x << count) as u32];
                    assert_eq!(core.normalise_long(x, known, step), (words, count), "{core:?} {x} {known:?}");
                }
            }
        }
    }

    #[test]
    fn a_name_corrects_what_the_atomics_suggest() {
        assert!(Core::named("thumbv8m.base-none-eabi", Core::Thumb2).by_halves());
        assert!(Core::named("armv5te-none-eabi", Core::Thumb1).has_long_mac());
        assert_eq!(Core::named("thumbv8m.main-none-eabihf", Core::Thumb2), Core::Dsp);
        for (name, core) in [("thumbv7m-none-eabi", Core::Thumb2), ("thumbv8m", Core::Thumb2), ("", Core::Bare)] {
            assert_eq!(Core::named(name, core), core);
        }
    }
}
