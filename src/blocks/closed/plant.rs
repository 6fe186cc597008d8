//! Reads a plant, as a state space or a transfer function, in discrete or continuous time.

use super::hold;
use crate::arith::literal::ok;
use crate::arith::real::Real;
use crate::arith::text::Text;
use crate::blocks::design::filter::over;
use crate::blocks::design::state_space::square;
use crate::blocks::gain::matrix::ORDER;
use crate::blocks::keys::{Keys, Table, largest};

/// `x' = a x + b u`, `y = c x`.
pub struct Plant {
    pub a: Table,
    pub b: Table,
    pub c: Table,
}

impl Plant {
    /// The observer form of `b / a`: in powers of 1/z, or for `hold`, in falling powers of s.
    const fn fraction(keys: &Keys) -> Result<Self, Text> {
        let (b, a, continuous) = (ok!(keys.table("b")), ok!(keys.table("a")), keys.has("hold"));
        if !(a.is_flat() && b.is_flat()) {
            ok!(keys.required("c"));
        }
        let (long_b, long_a) = (b.size.len(), a.size.len());
        let n = if long_b > long_a { long_b } else { long_a } - 1;
        let skipped = if continuous { n + 1 - long_b } else { 0 };
        if a.values[0].is_zero() || (continuous && long_b > long_a) || n == 0 || n >= ORDER {
            refuse!(keys.place() => .str("the plant must be proper, of order 1 to ").count(ORDER - 1).str(", with `a[0]` other than zero")
                .line("help: list the coefficients as SciPy and MATLAB do, or add `c` for a state space"));
        }
        if skipped == 0 && !b.values[0].is_zero() {
            let help = match continuous {
                true => "help: give `a` more powers of s than `b`, as the sensor's lag would",
                false => "help: a discrete `b` is in powers of 1/z, so pad it with zeros in front, as in [0, 0.5]",
            };
            refuse!(keys.place() => .str("the plant's input reaches its output with no delay, so the loop is not defined").line(help));
        }
        let (mut plant, mut i) = (Self { a: Table::zeros(n, n), b: Table::zeros(n, 1), c: Table::zeros(1, n) }, 0);
        plant.c.values[0] = Real::ONE;
        while i < n {
            plant.a.values[i * n] = over(a.values[i + 1], a.values[0]).neg();
            if i + 1 < n {
                plant.a.values[i * n + i + 1] = Real::ONE;
            }
            if i + 1 >= skipped {
                plant.b.values[i] = over(b.values[i + 1 - skipped], a.values[0]);
            }
            i += 1;
        }
        Ok(plant)
    }

    const fn hold(&mut self, keys: &Keys) -> Result<(), Text> {
        let (period, n, m) = (ok!(keys.positive("hold", None)), self.a.size.rows, self.b.size.columns);
        if n + m > hold::SIZE {
            refuse!(keys.place() => .str("the plant has ").count(n + m).str(" states and inputs, but the most for `hold` is ").count(hold::SIZE)
                .line("help: give it in discrete time"));
        }
        let (mut block, mut i) = ([[Real::ZERO; hold::SIZE]; hold::SIZE], 0);
        while i < n * (n + m) {
            let (row, column) = (i % n, i / n);
            block[row][column] =
                period.mul(if column < n { self.a.at(row, column) } else { self.b.at(row, column - n) });
            i += 1;
        }
        let Some(block) = hold::exponential(block, n, n + m) else { return Err(Self::too_fast(keys)) };
        while i > 0 {
            i -= 1;
            let (row, column) = (i % n, i / n);
            let entry = if column < n {
                &mut self.a.values[row * n + column]
            } else {
                &mut self.b.values[row * m + column - n]
            };
            *entry = block[row][column];
            if entry.magnitude() > 1e100 {
                return Err(Self::too_fast(keys));
            }
        }
        Ok(())
    }

    const fn too_fast(keys: &Keys) -> Text {
        let mut text = keys.about("hold");
        text.str("is too long for the plant's fastest mode").line("help: check the units of the period");
        text
    }

    /// A plant with `m` inputs and `p` outputs.
    pub const fn read(keys: &Keys, m: usize, p: usize) -> Result<Self, Text> {
        ok!(keys.allow(&["a", "b", "c", "d", "hold"]));
        if keys.has("d") && largest(&ok!(keys.sized("d", p, m)).values) != 0.0 {
            refuse!(keys.place() => .str("the plant's input reaches its output with no delay, so the loop is not defined")
                .line("help: `d` must be zero; model the sensor's lag with one more state"));
        }
        let mut plant = if keys.has("c") || m > 1 || p > 1 {
            let a = ok!(square(keys, ORDER));
            let n = a.size.rows;
            Self { a, b: ok!(keys.sized("b", n, m)), c: ok!(keys.sized("c", p, n)) }
        } else {
            ok!(Self::fraction(keys))
        };
        if keys.has("hold") {
            ok!(plant.hold(keys));
        }
        Ok(plant)
    }
}
