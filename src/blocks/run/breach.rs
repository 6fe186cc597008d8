//! The report that a block has reached a limit.

use core::fmt;

/// What `try_step` gives when a signal has reached its limit and was held there.
///
/// The step was still taken, nothing has wrapped, and the output is in its range. In a loop that
/// [`closed_loop!`](crate::closed_loop) has proved, this means that an assumption is false.
///
/// ```
/// use surefix::prelude::*;
///
/// type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
///
/// integrator! {
///     struct Sum(Unit) -> Unit { gain: 0.75 }
/// }
/// let mut sum = Sum::new();
/// assert!(sum.try_step(Unit::MAX).is_ok());
/// assert_eq!(sum.try_step(Unit::MAX).unwrap_err().output(), Unit::MAX);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Breach<T>(pub(crate) T);

impl<T> Breach<T> {
    /// The output of the step, which is what `step` would have given.
    #[inline(always)]
    pub fn output(self) -> T {
        self.0
    }
}

/// A step's output, as an error if a limit acted.
#[inline(always)]
pub fn report<T>((output, limited): (T, bool)) -> Result<T, Breach<T>> {
    if limited { Err(Breach(output)) } else { Ok(output) }
}

impl<T: fmt::Debug> fmt::Display for Breach<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a signal has reached its limit; the output is {:?}", self.0)
    }
}

impl<T: fmt::Debug> core::error::Error for Breach<T> {}
