//! The array type, and its ways in and out.

use super::array::Array;
use super::terms::{Ceilings, Floors, Limited};
use crate::arith::text::Text;
use crate::format::integer::Integer;
use crate::format::nat::{Length, Magnitude, Nat, Times};
use crate::format::table::{Numbers, Shape, Table, item};
use crate::format::{Format, Invariant, Sealed};
use crate::kernel::execute;
use crate::kernel::unroll::unroll;
use crate::number::bound::{Bound, Within};
use crate::number::convert::RangeCheck;
use crate::number::error::RangeError;
use crate::number::fix::{Fix, require_zero};
use crate::number::narrow::{Key, Limitable};
use crate::number::operations::Limiting;
use crate::number::ranges::{RangeSpec, Uniform};
use crate::number::term::{Opaque, Term};
use core::fmt;
use core::marker::PhantomData;
use generic_array::GenericArray;
use generic_array::sequence::GenericSequence;
use typenum::{U1, Unsigned};

/// A matrix of `R` rows and `C` columns in the format `F`, stored row by row.
///
/// Each element has a range of its own: `range!` takes one for all, or one for each. Matrices add,
/// subtract, negate, multiply, and scale by a scalar. In a `Word`, each element of a product is
/// summed exactly and rounded once.
///
/// ```
/// use surefix::prelude::*;
///
/// type W = Word<U3, U12>;
/// let gain = Matrix::<W, U2, U2, range!(-1, 1)>::try_from_f64([1.0, 0.5, 0.0, -1.0])?;
/// let x = Vector::<W, U2, range!(-2, 2)>::try_from_f64([1.0, 2.0])?;
/// assert_eq!((gain * x).to_f64()[..], [2.0, -2.0]);
/// # Ok::<(), surefix::RangeError>(())
/// ```
#[repr(transparent)]
pub struct Matrix<F: Format, R: Length, C: Length, B = Within> {
    raws: GenericArray<GenericArray<F::Raw, C>, R>,
    bound: Invariant<B>,
}

/// A vector of `N` elements in the format `F`: a [`Matrix`] with one column.
///
/// ```
/// use surefix::prelude::*;
///
/// type W = Word<U3, U12>;
/// type State = Vector<W, U2, range!([-1, 1], [-2, 2])>;
/// type Input = Fix<W, range!(-1, 1)>;
///
/// proved! {
///     fn advance(x: State, u: Input) -> State {
///         (k!([[0.9, 0.1], [0, 0.5]]) * x + k!([0, 1]) * u).saturate()
///     }
/// }
/// let x = advance(State::default(), Input::MAX);
/// assert_eq!(x.at::<U1>().to_f64(), 1.0);
/// ```
pub type Vector<F, N, B = Within> = Matrix<F, N, U1, B>;

impl<F: Format, R: Length, C: Length, B> Sealed for Matrix<F, R, C, B> {}

impl<F: Format, R: Length, C: Length, B> Clone for Matrix<F, R, C, B> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self { raws: self.raws.clone(), bound: PhantomData }
    }
}

impl<F: Format, R: Length, C: Length, B> Copy for Matrix<F, R, C, B> where GenericArray<GenericArray<F::Raw, C>, R>: Copy
{}

impl<F: Format, R: Length, C: Length, B> Matrix<F, R, C, B> {
    /// The caller has proved or checked the bound of each element.
    #[inline(always)]
    pub(crate) fn proved(mut element: impl FnMut(usize) -> i128) -> Self {
        let mut raws = GenericArray::<GenericArray<F::Raw, C>, R>::default();
        let flat = GenericArray::slice_from_chunks_mut(&mut raws);
        unroll!(8, R::USIZE * C::USIZE, |i| if let Some(raw) = flat.get_mut(i) {
            *raw = F::Raw::truncate(element(i));
        });
        Self { raws, bound: PhantomData }
    }

    /// The same elements under a bound that the caller has proved.
    #[inline(always)]
    pub(crate) fn rebound<A>(self) -> Matrix<F, R, C, A> {
        Matrix { raws: self.raws, bound: PhantomData }
    }

    /// The stored integers, row by row.
    #[inline(always)]
    pub fn as_raw(&self) -> &[F::Raw] {
        GenericArray::slice_from_chunks(&self.raws)
    }
}

impl<F: Format, N: Length, B> Vector<F, N, B> {
    /// The values as the nearest `f64`s.
    pub fn to_f64(&self) -> GenericArray<f64, N> {
        GenericArray::generate(|i| Fix::<F>::stored(self.as_raw()[i]).to_f64())
    }
}

impl<G: Format, R: Length, C: Length, B: Bound> Array for Matrix<G, R, C, B> {
    type Rows = R;
    type Columns = C;
    type Scope = B::Scope;
    type Meets<F: Format> = G;
    type Term<F: Format> = B::Term<G, Times<R, C>>;

    #[inline(always)]
    fn element<F: Format>(&self, i: usize) -> i128 {
        item(self.as_raw(), i)
    }
}

/// Fails the build unless an array has as many elements as the type.
#[track_caller]
const fn require_len(given: usize, len: usize) {
    if given != len {
        let mut text = Text::new();
        text.str("mismatched lengths: the array has ").count(given).str(" elements, but the type has ").count(len);
        text.line("help: give one value for each element, row by row").refuse()
    }
}

impl<F: Format, R: Length, C: Length, L: RangeSpec> Matrix<F, R, C, Within<L>> {
    const fn range_checks<const N: usize>() -> [RangeCheck; N] {
        let () = Opaque::<F, L, Times<R, C>>::GUARD;
        let nodes = Opaque::<F, L, Times<R, C>>::TREE.nodes;
        require_len(N, nodes.len());
        let (mut range_checks, mut i) = ([RangeCheck::of(&nodes[0]); N], 1);
        while i < N && L::RANGES.rest.is_some() {
            (range_checks[i], i) = (RangeCheck::of(&nodes[i]), i + 1);
        }
        range_checks
    }

    /// The limits of element `i`.
    #[inline(always)]
    pub(crate) fn range_check(i: usize) -> RangeCheck {
        let () = Opaque::<F, L, Times<R, C>>::GUARD;
        let (lo, hi) = limits::<F, L, Times<R, C>, Opaque<F, L, Times<R, C>>>(i);
        RangeCheck::between(lo, hi, F::LAYOUT)
    }

    /// Checks each element against its limits.
    #[inline]
    pub(crate) fn checked(raw: impl Fn(usize) -> i128) -> Result<Self, RangeError> {
        for i in 0..Times::<R, C>::USIZE {
            Self::range_check(i).raw(raw(i)).map_err(|error| error.at(i))?;
        }
        Ok(Self::proved(raw))
    }

    /// From the stored integers, row by row.
    ///
    /// # Errors
    /// If an element is outside its range.
    #[inline]
    pub fn try_from_raw<const N: usize>(raws: [F::Raw; N]) -> Result<Self, RangeError> {
        const { require_len(N, Times::<R, C>::USIZE) };
        Self::checked(|i| item(&raws, i))
    }

    /// From floats, row by row, each read as [`Fix::try_from_f64`] reads one.
    ///
    /// # Errors
    /// If an element is outside its range, or is NaN.
    pub fn try_from_f64<const N: usize>(values: [f64; N]) -> Result<Self, RangeError> {
        let (range_checks, mut raws) = (const { &Self::range_checks::<N>() }, [0; N]);
        for i in 0..N {
            raws[i] = range_checks[i].float(values[i]).map_err(|error| error.at(i))?;
        }
        Ok(Self::proved(|i| raws[i]))
    }
}

impl<F: Format, R: Length, C: Length, L: Uniform> Matrix<F, R, C, Within<L>> {
    /// From scalars of the same range, row by row.
    #[inline(always)]
    pub fn from_elements<const N: usize>(elements: [Fix<F, Within<L>>; N]) -> Self {
        const { require_len(N, Times::<R, C>::USIZE) };
        Self::proved(|i| elements.get(i).map_or(0, |element| element.to_raw().widen()))
    }

    /// The elements, row by row.
    #[inline(always)]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Fix<F, Within<L>>> + DoubleEndedIterator {
        self.as_raw().iter().map(|raw| Fix::stored(*raw))
    }
}

/// All zeros. For a range without zero, this fails the build.
impl<F: Format, R: Length, C: Length, L: RangeSpec> Default for Matrix<F, R, C, Within<L>> {
    #[inline(always)]
    fn default() -> Self {
        let () = Opaque::<F, L, Times<R, C>>::GUARD;
        const { require_zero(Opaque::<F, L, Times<R, C>>::TREE.nodes) };
        Self::proved(|_| 0)
    }
}

/// The limits of element `i` of the term `T`, whose `N` elements have the ranges `L`.
#[inline(always)]
pub fn limits<F: Format, L: RangeSpec, N: Nat, T: Term>(i: usize) -> (i128, i128) {
    #[inline(always)]
    fn at<F: Format, N: Nat, S: Numbers>(i: usize) -> i128 {
        item(<<N::Magnitude as Magnitude>::Room as Shape>::Raws::<F::Raw, S>::ITEMS, i)
    }
    if const { L::RANGES.rest.is_none() } {
        const { (T::TREE.nodes[0].step.allowed().lo, T::TREE.nodes[0].step.allowed().hi) }
    } else {
        (at::<F, N, Floors<T>>(i), at::<F, N, Ceilings<T>>(i))
    }
}

impl<F: Format, R: Length, C: Length, B: Bound> Matrix<F, R, C, B> {
    /// Converts to `N` elements in the format `G` and the ranges `L`.
    #[inline(always)]
    pub(crate) fn limited<How: Limiting, G: Format, L: RangeSpec, N: Nat>(&self, i: usize) -> i128 {
        let (lo, hi) = limits::<G, L, N, Limited<G, How, L, N, B::Term<F, Times<R, C>>>>(i);
        execute(Limited::<G, How, L, N, B::Term<F, Times<R, C>>>::LOWERING, self.element::<F>(i), lo, hi)
    }
}

impl<F: Format, R: Length, C: Length, B: Bound, G: Format, L: RangeSpec> Limitable<G, L> for Matrix<F, R, C, B> {
    type Scope = B::Scope;
    type Term<How: Limiting> = Limited<G, How, L, Times<R, C>, B::Term<F, Times<R, C>>>;
    type As<A> = Matrix<G, R, C, A>;

    #[inline(always)]
    fn limit<How: Limiting, A>(self, _: Key) -> Self::As<A> {
        Matrix::proved(
            #[inline(always)]
            |i| self.limited::<How, G, L, Times<R, C>>(i),
        )
    }
}

/// Compares the stored integers.
impl<F: Format, R: Length, C: Length, A, B> PartialEq<Matrix<F, R, C, B>> for Matrix<F, R, C, A> {
    #[inline]
    fn eq(&self, other: &Matrix<F, R, C, B>) -> bool {
        self.raws == other.raws
    }
}

impl<F: Format, R: Length, C: Length, B> Eq for Matrix<F, R, C, B> {}

impl<F: Format, R: Length, C: Length, B> core::hash::Hash for Matrix<F, R, C, B> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.raws.hash(state);
    }
}

/// As `[1, 2]` or `[1, 2; 3, 4]`. A precision or a width applies to each element.
impl<F: Format, R: Length, C: Length, B> fmt::Display for Matrix<F, R, C, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (i, raw) in self.as_raw().iter().enumerate() {
            f.write_str(if i == 0 {
                "["
            } else if C::USIZE > 1 && i % C::USIZE == 0 {
                "; "
            } else {
                ", "
            })?;
            Fix::<F>::stored(*raw).fmt(f)?;
        }
        f.write_str("]")
    }
}

impl<F: Format, R: Length, C: Length, B> fmt::Debug for Matrix<F, R, C, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
