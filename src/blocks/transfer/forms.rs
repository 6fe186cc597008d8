//! Tells the forms of a transfer function apart, and brings them to one fraction or to sections.

use super::roots::{self, Factored};
use crate::analysis::linear::matrix::ORDER;
use crate::arith::interval::Interval;
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::keys::Keys;
use crate::blocks::keys::table::IntervalMatrix;

#[derive(Clone, Copy)]
pub enum DesignForm {
    /// `b` and `a`, as `lfilter` means them: in rising powers of 1/z. With `hold`, in falling powers of s.
    Delays,
    /// `num` and `den`, as `tf` and `dlti` mean them: in falling powers of z or s.
    Powers,
    /// `zeros`, `poles` and `gain`.
    Roots,
    /// `sos`, and perhaps `gain`.
    Sections,
}

/// Each key that belongs to one notation.
const KEYS: [(&str, DesignForm); 7] = [
    ("sos", DesignForm::Sections),
    ("zeros", DesignForm::Roots),
    ("poles", DesignForm::Roots),
    ("num", DesignForm::Powers),
    ("den", DesignForm::Powers),
    ("b", DesignForm::Delays),
    ("a", DesignForm::Delays),
];

impl DesignForm {
    /// The one that a filter's keys are in.
    pub const fn of(keys: &Keys) -> Result<Self, Text> {
        Self::read(keys, false)
    }

    /// The same for a plant, which may have a `gain` in any form.
    pub const fn of_plant(keys: &Keys) -> Result<Self, Text> {
        Self::read(keys, true)
    }

    const fn read(keys: &Keys, any_gain: bool) -> Result<Self, Text> {
        let (mut first, mut rest): (Option<(&str, Self)>, _) = (None, KEYS.as_slice());
        while let [(key, notation), tail @ ..] = rest {
            match first {
                _ if !keys.has(key) => {}
                None => first = Some((key, *notation)),
                Some((other, known)) if known as u8 != *notation as u8 => {
                    refuse!(keys.about(other) => .str("is given beside `").str(key).str("`")
                    .line("help: give one form: `b` and `a` as `lfilter` takes them, `num` and `den` as `tf` does, ")
                    .str("`zeros`, `poles` and `gain`, or for a filter `sos`"))
                }
                Some(_) => {}
            }
            rest = tail;
        }
        match first {
            Some((key, Self::Delays | Self::Powers)) if keys.has("gain") && !any_gain => {
                refuse!(keys.about("gain") => .str("is given beside `").str(key).str("`")
                    .line("help: make it a factor of the numerator, as in `0.5 * [1, 2, 1]`"))
            }
            Some((_, notation)) => Ok(notation),
            None => refuse!(keys.place() => .str("the transfer function is missing")
                .line("help: give `b` and `a` as `lfilter` takes them, `num` and `den` as `tf` does, or `zeros`, `poles` and `gain`")),
        }
    }
}

/// Two lists whose first numbers belong to the same power, unless they are `b` and `a` with `hold`.
pub struct PolynomialRatio {
    pub b: IntervalMatrix,
    pub a: IntervalMatrix,
}

/// A flat list of coefficients.
const fn flat(keys: &Keys, key: &str) -> Result<IntervalMatrix, Text> {
    let table = ok!(keys.table(key, None));
    if !table.is_flat() {
        refuse!(keys.about(key) => .str("must be a flat list").line("help: give a filter's sections as `sos`, and a state space with its `c`"));
    }
    Ok(table)
}

const fn without_leading_zeros(mut values: &[Interval]) -> &[Interval] {
    while let [first, rest @ ..] = values
        && first.is_zero()
    {
        values = rest;
    }
    values
}

/// `values` with zeros in front, to make `len` in all.
const fn padded(values: &[Interval], len: usize) -> IntervalMatrix {
    let mut table = IntervalMatrix::zeros(len, 1);
    table.values.split_at_mut(len).0.split_at_mut(len - values.len()).1.copy_from_slice(values);
    table
}

impl PolynomialRatio {
    /// The fraction of two polynomials in falling powers.
    const fn of_powers(keys: &Keys, num: &IntervalMatrix, den: &IntervalMatrix) -> Result<Self, Text> {
        let (num, den) = (without_leading_zeros(num.all()), without_leading_zeros(den.all()));
        if den.is_empty() {
            refuse!(keys.about("den") => .str("must have a number that is not zero").line("help: write [1] for no denominator"));
        }
        if num.len() > den.len() {
            refuse!(keys.place() => .str("the transfer function must be proper, but `num` has a higher power than `den`")
                .line("help: if these are in powers of 1/z, as `lfilter` takes them, name them `b` and `a`; otherwise it needs more poles"));
        }
        Ok(Self { b: padded(num, den.len()), a: padded(den, den.len()) })
    }

    /// Reads any notation but sections. An `a` that is left out is 1.
    pub const fn read(keys: &Keys, notation: DesignForm) -> Result<Self, Text> {
        match notation {
            DesignForm::Delays | DesignForm::Sections => {
                let b = ok!(flat(keys, "b"));
                Ok(Self { b, a: if keys.has("a") { ok!(flat(keys, "a")) } else { padded(&[Interval::ONE], 1) } })
            }
            DesignForm::Powers => Self::of_powers(keys, &ok!(flat(keys, "num")), &ok!(flat(keys, "den"))),
            DesignForm::Roots => {
                let (zeros, poles, gain) = ok!(Factored::read_all(keys));
                Self::of_powers(keys, &zeros.expanded(gain), &poles.expanded(Interval::ONE))
            }
        }
    }
}

/// The rows of `sos`. Number i of `gain` multiplies section i, and a spare one the last, as MATLAB's scale values do.
const fn written_sections(keys: &Keys) -> Result<IntervalMatrix, Text> {
    let mut table = ok!(keys.rows("sos", None, 6));
    let sections = table.len() / 6;
    if table.columns != 6 && (table.columns != 1 || table.rows != 6) {
        let mut text = keys.about("sos");
        text.str("must have rows of six numbers").line("help: write each as [b0, b1, b2, a0, a1, a2]");
        if table.len().is_multiple_of(5) {
            text.str("; a row of five lacks a0 = 1, and if it is for CMSIS-DSP, its a1 and a2 have the opposite sign");
        }
        return Err(text);
    }
    if 2 * sections > ORDER {
        refuse!(keys.about("sos") => .str("has ").count(sections).str(" sections, but the most is ").count(ORDER / 2)
            .line("help: split the filter in two"));
    }
    (table.rows, table.columns) = (sections, 6);
    if keys.has("gain") {
        let (gains, mut i) = (ok!(keys.table("gain", if sections == 1 { Some(2) } else { None })), 0);
        if gains.len() > sections + 1 {
            refuse!(keys.about("gain") => .str("has ").count(gains.len()).str(" numbers, but the most is ").count(sections + 1)
                .line("help: give one number, or one for each section and one for the output"));
        }
        while i < 3 * gains.len() {
            let tap = &mut table.values[6 * if i / 3 < sections { i / 3 } else { sections - 1 } + i % 3];
            (*tap, i) = (tap.mul(gains.values[i / 3]), i + 1);
        }
    }
    Ok(table)
}

/// A filter's second-order sections, unless it is one fraction. Roots stay one if that is `preferred`.
pub const fn sections(keys: &Keys, notation: DesignForm, preferred: bool) -> Result<Option<IntervalMatrix>, Text> {
    match notation {
        DesignForm::Delays | DesignForm::Powers => Ok(None),
        DesignForm::Sections => Ok(Some(ok!(written_sections(keys)))),
        DesignForm::Roots => {
            let (zeros, poles, gain) = ok!(Factored::read_all(keys));
            Ok(if preferred || poles.degree <= 2 { None } else { Some(roots::sections(&zeros, &poles, gain)) })
        }
    }
}
