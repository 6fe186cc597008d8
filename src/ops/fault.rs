//! What can be wrong with a step. A fault travels as data, so that one mistake gives one error.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    None,
    /// The value can leave its format or its declared range.
    Overflow,
    /// The error can exceed the declared budget.
    Budget,
    /// An operand can break the operation's precondition, as a zero divisor does.
    Precondition,
    ConstantTooLarge,
    /// A constant, or a step on constants, is not zero but rounds to zero.
    ConstantVanishes,
    EmptyRange,
    NegativeBudget,
    /// A table has fewer than two entries.
    ShortTable,
    RangeOutsideFormat,
    MixedFormats,
    FormatTooWide,
    /// The exact result, before rounding, needs more than 128 bits.
    IntermediateTooWide,
    /// An elementary function is asked for more bits than its method gives.
    TooPrecise,
    /// The limits of a clamp are the wrong way round.
    EmptyClamp,
    /// An index, and the number of rows.
    Index(u32, u32),
    /// Rows and columns of two operands that do not go together.
    Sizes([u32; 2], [u32; 2]),
}

impl Fault {
    pub const fn is_none(self) -> bool {
        matches!(self, Self::None)
    }

    /// Whether the fault depends on ranges, so that tighter ones might clear it.
    pub const fn is_of_range(self) -> bool {
        matches!(self, Self::Overflow | Self::Precondition)
    }
}
