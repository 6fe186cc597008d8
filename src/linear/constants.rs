//! Vectors and matrices of constants.

use super::array::Array;
use super::terms::{List, Listed};
use crate::arith::text::Text;
use crate::format::table::{Shape, Table, item};
use crate::format::{Format, Invariant, Sealed};
use crate::number::constant::{Borrowed, Placement};
use crate::number::scope::Outside;
use crate::number::term::{Lowest, Term};
use core::fmt;
use core::marker::PhantomData;

/// A vector or a matrix of constants, as [`k!`](crate::k) and [`constants!`](crate::constants)
/// write it. It takes no space.
///
/// ```
/// use surefix::prelude::*;
///
/// let v = Vector::<Word<U3, U4>, U2, range!(-1, 1)>::try_from_f64([1.0, 0.5])?;
/// assert_eq!((k!([[1, 2], [3, 4]]) * v).to_f64()[..], [2.0, 5.0]);
/// # Ok::<(), surefix::RangeError>(())
/// ```
pub struct Constants<L, P = Borrowed>(Invariant<(L, P)>);

impl<L, P> Constants<L, P> {
    #[doc(hidden)]
    pub const NEW: Self = Self(PhantomData);
}

impl<L, P> Clone for Constants<L, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L, P> Copy for Constants<L, P> {}

impl<L, P> Sealed for Constants<L, P> {}

/// The numbers as they were written, row by row.
impl<L: List, P> fmt::Debug for Constants<L, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = |value| fmt::from_fn(move |f| f.write_str(Text::new().decimal(value).as_str()));
        f.debug_list().entries(L::VALUES.iter().copied().map(written)).finish()
    }
}

/// The raw values of a list in the format `F`.
#[inline(always)]
pub fn raws<L: List, F: Format>() -> &'static [F::Raw] {
    const {
        let raws = <L::Shape as Shape>::Raws::<F::Raw, Lowest<Listed<F, L>>>::ITEMS;
        assert!(raws.len() == Listed::<F, L>::TREE.nodes.len(), "a list's shape must match its values");
        raws
    }
}

impl<L: List, P: Placement> Array for Constants<L, P> {
    type Rows = L::Rows;
    type Columns = L::Columns;
    type Scope = Outside;
    type Meets<F: Format> = P::Meets<F>;
    type Term<F: Format> = Listed<P::Beside<F>, L>;

    #[inline(always)]
    fn element<F: Format>(&self, i: usize) -> i128 {
        item(raws::<L, P::Beside<F>>(), i)
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __list {
    ($vis:vis $name:ident {}, $rows:literal, $columns:literal, $values:expr) => {
        #[doc(hidden)]
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        $vis struct $name {}

        const _: () = {
            impl $crate::__private::List for $name {
                type Rows = $crate::__private::Count<{ $rows / 64 }, { $rows % 64 }>;
                type Columns = $crate::__private::Count<{ $columns / 64 }, { $columns % 64 }>;
                type Shape = [(); $rows * $columns];
                const VALUES: &'static [$crate::__private::Decimal] = &$values;
            }
        };
    };
}

/// `64 HIGH + LOW`. typenum converts const parameters only up to 1024.
pub type Count<const HIGH: usize, const LOW: usize> =
    crate::format::nat::Plus<crate::format::nat::Times<typenum::U64, typenum::U<HIGH>>, typenum::U<LOW>>;

/// Names constants for use in several functions. Each is what [`k!`](crate::k) would give.
///
/// ```
/// use surefix::prelude::*;
///
/// constants! {
///     /// The sampling period, which is too small for the state's format.
///     pub const H = 1e-4, Word<U0, U31>;
///     const ROTATE = [[0, -1], [1, 0]];
/// }
///
/// let v = Vector::<Word<U3, U12>, U2, range!(-4, 4)>::try_from_f64([4.0, 2.0])?;
/// assert_eq!((ROTATE * v).to_f64()[..], [-2.0, 4.0]);
/// assert_eq!((H * v).as_raw(), [2, 1]);
/// # Ok::<(), surefix::RangeError>(())
/// ```
#[macro_export]
macro_rules! constants {
    ($($text:tt)*) => { $crate::__private::named_constants! { $crate $($text)* } };
}
