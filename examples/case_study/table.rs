//! Table 1 of the paper: the values of y for which o + (C B) y does not overflow.

use crate::controller::{B, C};
use surefix::Layout;
use surefix::study::{Algorithm, Refusal};

pub struct Row {
    pub format: Layout,
    /// o = C A z_max. The paper does not give z_max; its first two rows imply these.
    pub offset: f64,
    pub printed: (f64, f64),
}

pub const ROWS: [Row; 3] = [
    Row { format: Layout::word(15, 11), offset: -30397.0, printed: (-1.0352, 27.5781) },
    Row { format: Layout::word(14, 12), offset: -10558.4, printed: (-2.5435, 11.7632) },
    Row { format: Layout::word(13, 12), offset: -10558.4, printed: (1.0332, 8.1863) },
];

pub fn gain() -> f64 {
    C.iter().zip(B).map(|(c, b)| c * b).sum()
}

impl Row {
    /// The domain in non-limiting arithmetic, where only the sum must fit. This is the paper's.
    pub fn final_sum(&self) -> Result<(f64, f64), Refusal> {
        let roomy = Layout::word(15, self.format.fraction_bits());
        let law = Algorithm::build("u", self.format, |b| {
            [b.constant_in(self.offset, roomy) + b.constant(gain()) * b.any("y").wide()]
        })?;
        Ok(law.domain()?.intervals().next().expect("the sum is zero for some y"))
    }

    /// The domain in limiting arithmetic, where each step must fit. It is refused if o does not.
    pub fn each_step(&self) -> Result<(f64, f64), Refusal> {
        let law = Algorithm::build("u", self.format, |b| [b.constant(self.offset) + b.constant(gain()) * b.any("y")])?;
        Ok(law.domain()?.intervals().next().expect("o fits, so y = 0 is clean"))
    }
}
