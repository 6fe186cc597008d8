//! Cycles, from the timings in Arm's technical reference manuals for Cortex-M0 and M3.
//!
//! Memory has no wait state, and M0 has the one-cycle multiplier. Where a manual gives a range, as for
//! M3's divisions and branches, this takes the middle. M3's loads are not taken to overlap.

#[derive(Clone, Copy, PartialEq)]
pub enum Timings {
    M0,
    M3,
}

/// What a change of flow adds to an instruction on either core, to refill the pipeline.
pub const REFILL: f64 = 2.0;

impl Timings {
    /// An instruction as QEMU lists it, if the next one follows it in memory.
    pub fn cycles(self, mnemonic: &str, operands: &str) -> f64 {
        let is = |names: &[&str]| names.iter().any(|name| mnemonic.starts_with(name));
        match self {
            _ if is(&["push", "pop", "ldm", "stm"]) => {
                1.0 + operands.rsplit('{').next().unwrap_or("").split(',').count() as f64
            }
            _ if is(&["ldrd", "strd"]) => 3.0,
            _ if is(&["ldr", "str", "tbb", "tbh"]) => 2.0,
            Self::M0 if mnemonic == "bl" => 2.0,
            Self::M3 if is(&["mla", "mls"]) => 2.0,
            Self::M3 if is(&["smull", "umull"]) => 4.0,
            Self::M3 if is(&["smlal", "umlal"]) => 5.5,
            Self::M3 if is(&["sdiv", "udiv"]) => 7.0,
            Self::M0 | Self::M3 => 1.0,
        }
    }
}
