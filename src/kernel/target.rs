//! What the processor is good at. This chooses between ways to the same bits, never between results.

/// Whether it lacks a long multiply. Stable Rust cannot ask that directly, but the Arm cores that
/// have no 32-bit atomics are the Cortex-M0 and its forerunners.
pub const BY_HALVES: bool = cfg!(all(target_arch = "arm", not(target_has_atomic = "32")));

/// Whether it adds a long product to a 64-bit sum in one instruction, `smlal`.
///
/// LLVM uses that only while both factors look like signed 32-bit numbers. A constant stops looking
/// like one if the top of the sum is unused, or if a loop is unrolled around it, and the product
/// then takes five instructions. `black_box` on the sum's upper word or on the constants prevents it.
pub const LONG_MAC: bool = cfg!(target_arch = "arm") && !BY_HALVES;

/// Whether it has a vector unit, which multiplies and adds 16-bit numbers in pairs.
pub const VECTORS: bool = cfg!(any(target_feature = "sse2", target_feature = "neon", target_feature = "simd128"));
