//! The keys of a linear block that are not its coefficients.

use crate::arith::layout::Layout;
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::keys::Keys;

/// What the user may set beside the coefficients.
#[derive(Clone, Copy)]
pub struct Options {
    pub coefficients: Option<Layout>,
    pub state: Option<Layout>,
    pub saturate_output: bool,
    pub saturate_state: bool,
}

impl Options {
    pub const fn read(keys: &Keys) -> Result<Self, Text> {
        let saturate = ok!(keys.word("saturate", &["output", "state"]));
        Ok(Self {
            coefficients: ok!(keys.format("coefficients")),
            state: ok!(keys.format("state")),
            saturate_output: saturate.is_some(),
            saturate_state: matches!(saturate, Some(1)),
        })
    }

    /// Whether all the inner formats are ours to choose.
    pub const fn is_free(self) -> bool {
        self.coefficients.is_none() && self.state.is_none()
    }
}
