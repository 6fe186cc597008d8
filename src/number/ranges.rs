//! What `range!` declares, as types.

use crate::arith::decimal::Decimal;
use crate::format::{Invariant, Sealed};
use crate::ops::limits::{Declared, Ranges};

/// A decimal as a type.
pub trait Number: Sealed + 'static {
    const VALUE: Decimal;
}

/// `DIGITS * 10^EXP / OVER`
pub struct Num<const DIGITS: i128, const EXP: i32, const OVER: u64>;

impl<const DIGITS: i128, const EXP: i32, const OVER: u64> Sealed for Num<DIGITS, EXP, OVER> {}

impl<const DIGITS: i128, const EXP: i32, const OVER: u64> Number for Num<DIGITS, EXP, OVER> {
    const VALUE: Decimal = Decimal { digits: DIGITS, exp: EXP, over: OVER };
}

/// The numbers inside a [`range!`](crate::range): the parameter of [`Within`](crate::Within).
///
/// ```
/// use surefix::{prelude::*, RangeSpec, Within};
///
/// fn read<R: RangeSpec>(adc: i16) -> Fix<Word<U3, U12>, Within<R>> {
///     Fix::saturating_from_raw(adc)
/// }
/// let volts: Fix<Word<U3, U12>, range!(0, 2.5)> = read(i16::MAX);
/// assert_eq!(volts.to_f64(), 2.5);
/// ```
pub trait RangeSpec: Sealed + 'static {
    #[doc(hidden)]
    const RANGES: &'static Ranges;
}

/// One range for every element.
#[diagnostic::on_unimplemented(message = "this needs one range for all elements, not a range for each")]
pub trait Uniform: RangeSpec {}

pub struct Whole;
/// A range with two ends.
pub struct Between<Lo, Hi>(Invariant<(Lo, Hi)>);
/// A range with an error budget.
pub struct Budgeted<R, E>(Invariant<(R, E)>);
/// The range of one element, and those of the others.
pub struct Then<R, Rest>(Invariant<(R, Rest)>);

impl Sealed for Whole {}
impl Uniform for Whole {}

impl RangeSpec for Whole {
    const RANGES: &'static Ranges = &Ranges { first: Declared::WHOLE, rest: None };
}

impl<Lo, Hi> Sealed for Between<Lo, Hi> {}
impl<Lo: Number, Hi: Number> Uniform for Between<Lo, Hi> {}

impl<Lo: Number, Hi: Number> RangeSpec for Between<Lo, Hi> {
    const RANGES: &'static Ranges =
        &Ranges { first: Declared { ends: Some([Lo::VALUE, Hi::VALUE]), budget: None }, rest: None };
}

impl<R, E> Sealed for Budgeted<R, E> {}
impl<R: Uniform, E: Number> Uniform for Budgeted<R, E> {}

impl<R: Uniform, E: Number> RangeSpec for Budgeted<R, E> {
    const RANGES: &'static Ranges =
        &Ranges { first: Declared { budget: Some(E::VALUE), ..R::RANGES.first }, rest: None };
}

impl<R, Rest> Sealed for Then<R, Rest> {}

impl<R: Uniform, Rest: RangeSpec> RangeSpec for Then<R, Rest> {
    const RANGES: &'static Ranges = &Ranges { first: R::RANGES.first, rest: Some(Rest::RANGES) };
}
