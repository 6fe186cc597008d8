//! Why an algorithm is refused.

use alloc::string::String;
use core::fmt;

/// Why an algorithm cannot be built, proved or run. Where the compiler would refuse the same
/// function, the text is the compiler's.
///
/// ```
/// use surefix::{study::Algorithm, Layout};
///
/// let tiny = Algorithm::build("tiny", Layout::word(3, 4), |b| [b.constant(0.001) * b.any("x")])?;
/// let refusal = tiny.check().unwrap_err();
/// assert!(refusal.to_string().contains("the constant 0.001 rounds to zero in Word<U3, U4>"));
/// # Ok::<(), surefix::study::Refusal>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Refusal(String);

impl Refusal {
    pub(crate) fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl core::error::Error for Refusal {}
