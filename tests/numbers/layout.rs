//! Sizes, alignments, traits and the formats of results. Most of this is checked by compiling it.

use core::error::Error;
use core::fmt::{Debug, Display};
use core::hash::Hash;
use core::ops::{AddAssign, Rem};
use core::str::FromStr;
use static_assertions::{assert_eq_align, assert_eq_size, assert_impl_all, assert_not_impl_any, assert_type_eq_all};
use surefix::prelude::*;
use surefix::{Certificate, Format, Layout, ParseError, RangeError};

macro_rules! stored_in {
    ($($int:ty: $($format:ty),*;)*) => {$($(
        assert_type_eq_all!(<$format as Format>::Raw, $int);
        assert_eq_size!(Fix<$format>, Fix<$format, range!(-1, 0, error = 0.5)>, $int);
        assert_eq_align!(Fix<$format>, Vector<$format, U3>, $int);
        assert_eq_size!(Vector<$format, U6>, Matrix<$format, U2, U3>, [$int; 6]);
    )*)*};
}

stored_in! {
    i8: Word<U0, U0>, Word<U3, U4>, Wide<U7, U0>;
    i16: Word<U4, U4>, Word<U0, U15, Floor>;
    i32: Word<U16, U0>, Wide<U15, U16>;
    i64: Word<U16, U16>, Word<U31, U32>;
    i128: Wide<U32, U32>, Wide<U63, U64>;
}

type Speed = Fix<Word<U3, U12>, range!(-2, 2)>;
type State = Vector<Word<U3, U12>, U4, range!(-2, 2)>;

assert_eq_size!(Angle<i16>, i16);
assert_impl_all!(Speed: Copy, Send, Sync, Unpin, Ord, Hash, Default, Debug, Display, FromStr);
assert_impl_all!(State: Copy, Send, Sync, Unpin, Eq, Hash, Default, Debug, Display);
assert_impl_all!(Angle<i32>: Copy, Send, Sync, Unpin, Eq, Hash, Default, Debug, Display, AddAssign);
assert_impl_all!(Certificate: Copy, Send, Sync, Debug, Display);
assert_impl_all!(RangeError: Error, Copy, Send, Sync, PartialEq);
assert_impl_all!(ParseError: Error, Copy, Send, Sync, PartialEq);

// No unchecked way in, and no operator whose result would have to keep its operand's type.
assert_not_impl_any!(Speed: From<i8>, From<i16>, From<f32>, From<f64>, From<Fix<Word<U3, U12>>>);
assert_not_impl_any!(Speed: AddAssign<Speed>, Rem<Speed>);
assert_not_impl_any!(Speed: AsMut<i16>, core::ops::DerefMut, core::iter::Sum);
assert_not_impl_any!(State: From<[i16; 4]>, AsMut<[i16]>, core::ops::IndexMut<usize>);
assert_not_impl_any!(Angle<i16>: PartialOrd);

// Equal numbers are one type, however they are written.
assert_type_eq_all!(range!(-2, 0.5), range!(-2.0, 5e-1), range!(-0.2e1, 0.50));

fn format<F: Format, B>(_: Fix<F, B>) -> String {
    Layout::of::<F>().to_string()
}

#[test]
fn wide_grows_and_word_does_not() {
    let (a, b) = (Speed::MAX, Fix::<Word<U5, U2>, range!(1, 2)>::MAX.wide());
    assert_eq!([format(a * a), format(k!(1, Word<U1, U30>) + a)], ["Word<U3, U12>"; 2]);
    assert_eq!([format(a + b), format(b - a)], ["Wide<U6, U12>"; 2]);
    assert_eq!([format(a * b), format(a / b), format(a.min(b))], ["Wide<U9, U14>", "Wide<U6, U12>", "Wide<U5, U12>"]);
    assert_eq!(
        [format(-b), format(b.shl::<U2>()), format(b.shr::<U2>())],
        ["Wide<U6, U2>", "Wide<U7, U2>", "Wide<U5, U4>"]
    );
    assert_eq!(format(State::default().wide().dot(State::default())), "Wide<U9, U24>");
    assert_eq!(size_of_val(&(a * a - a)), 2);
}
