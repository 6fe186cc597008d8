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
        if starts_with(target, "thumbv8m.base") {
            Self::Baseline
        } else if starts_with(target, "thumbv7em") || starts_with(target, "thumbv8m.main") {
            Self::Dsp
        } else if starts_with(target, "armv4t") || starts_with(target, "armv5te") {
            // These have no atomics, but in Arm mode they have `smlal`.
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
mod tests {
    use super::Core;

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
