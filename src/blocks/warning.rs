//! What a block can be warned of. The macros have the words, since a warning's text cannot be computed.

/// A doubt about a block or a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Warning {
    /// A filter of high order, in one fraction, is less accurate than the manual promises.
    IllConditioned,
    /// The formats that the user gave make the error gross.
    CoarseFormats,
    /// It is less accurate than promised for another reason.
    Inaccurate,
    /// A controller's `period` is not its plant's `hold`.
    PeriodsDiffer,
}
