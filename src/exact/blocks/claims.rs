//! Holds what a certificate says of a signal against what was found of it.

use super::flow::ends::{Ends, real};
use crate::arith::layout::Rounding;
use crate::arith::text::Text;
use crate::blocks::signal::Signal;
use crate::exact::fraction::Fraction;
use crate::exact::semantics::allowed;
use crate::kernel::Width;
use crate::tree::node::Node;
use alloc::{format, string::String};

/// The error says what does not hold.
pub type Checked<T = ()> = Result<T, String>;

pub fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(otherwise()) }
}

pub fn name(signal: &Signal) -> String {
    format!("`{}`", signal.write_name(&mut Text::new()).as_str())
}

pub fn show(ends: &Ends) -> String {
    format!("[{}, {}]", ends.lo.to_f64(), ends.hi.to_f64())
}

/// The range that is proved of a signal.
pub fn proved(signal: &Signal) -> Ends {
    Ends::of(signal.span, signal.p)
}

/// The values of a declared type, from its ends as written.
pub fn declared(node: &Node) -> Ends {
    let ([lo, hi], p) = (allowed(&node.step), node.step.facts.layout.p as i32);
    Ends { lo: real(lo, p), hi: real(hi, p) }
}

/// The error that a declared type allows.
pub fn budget(node: &Node) -> Option<Fraction> {
    node.step.op.limits()?.declared.budget.map(Fraction::decimal)
}

pub fn rounded(x: &Fraction, p: i32, mode: Rounding) -> Fraction {
    real(x.scale(p).round(0, mode), p)
}

/// What rounding to `p` fraction bits can add to a number.
pub fn rounding_noise(p: i32, mode: Rounding) -> Ends {
    match mode {
        Rounding::Nearest | Rounding::NearestEven => Ends::around(real(1, p + 1)),
        Rounding::Floor => Ends { lo: real(-1, p), hi: Fraction::integer(0) },
        Rounding::TowardZero => Ends::around(real(1, p)),
    }
}

/// The signal keeps to its proved range, if it can take these values.
pub fn in_range(signal: &Signal, values: &Ends) -> Checked {
    require(values.within(&proved(signal)), || {
        format!("the range of {} is {}, but its certificate says {}", name(signal), show(values), show(&proved(signal)))
    })
}

/// The proof assumes no less than the inputs' types hold, and gives no more than the outputs' types do.
pub fn ports(signals: &[Signal], inputs: &[Node], outputs: &[Node]) -> Checked {
    inputs.iter().zip(signals).try_for_each(|(node, signal)| in_range(signal, &declared(node)))?;
    outputs.iter().rev().zip(signals.iter().rev()).try_for_each(|(node, signal)| {
        require(proved(signal).within(&declared(node)), || format!("the range of {} is outside its type", name(signal)))
    })
}

/// Values with `p` fraction bits fit an integer with `bits` bits beside its sign.
pub fn fits(what: &str, values: &Ends, p: i32, bits: u32) -> Checked {
    let top = real(1, p - bits as i32);
    require(-&top <= values.lo && values.hi < top, || format!("{what} can reach {}, past {bits} bits", show(values)))
}

/// The bits of a machine integer, without the sign.
pub fn bits(width: Width) -> u32 {
    match width {
        Width::I32 => 31,
        Width::I64 => 63,
        Width::I128 => 127,
    }
}

/// A number in the code is within `tolerance` of the one that was written. The library rounds to 48 bits on the way.
pub fn as_written(what: &str, shipped: &Fraction, written: &Fraction, tolerance: &Fraction) -> Checked {
    require((shipped - written).abs() <= tolerance + &written.abs().scale(-46), || {
        format!("{what} is {} in the code, but {} as written", shipped.to_f64(), written.to_f64())
    })
}
