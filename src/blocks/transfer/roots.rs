//! Zeros and poles as real factors of degree one or two, and those as polynomials or sections.
//!
//! The coefficients are intervals around the exact ones. Floats only choose the order of the factors.

use crate::analysis::linear::matrix::ORDER;
use crate::arith::decimal::Decimal;
use crate::arith::interval::Interval;
use crate::arith::literal::ok;
use crate::arith::text::Text;
use crate::blocks::keys::Keys;
use crate::blocks::keys::table::IntervalMatrix;

/// How far a root may be from its conjugate's mirror image, for each unit of its size. Tools that print
/// 17 digits do not always agree in the last few.
const TOLERANCE: f64 = 1e-12;

/// `z^2 + c[0] z + c[1]`, or `z + c[0]`.
#[derive(Clone, Copy)]
struct Factor {
    c: [Interval; 2],
    degree: usize,
    /// The real and imaginary parts of its largest root that is not below the real axis.
    root: [f64; 2],
}

const ONE: Factor = Factor { c: [Interval::ZERO; 2], degree: 0, root: [0.0; 2] };

const fn squared_distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])
}

/// A monic polynomial. At most one of its factors has degree one.
pub struct Factored {
    /// From the largest root down.
    factors: [Factor; ORDER / 2],
    pub degree: usize,
}

/// The roots of a key, from the largest down, with their number.
const fn sorted(keys: &Keys, key: &str) -> Result<([[Interval; 2]; ORDER], usize), Text> {
    let (list, mut roots, mut i) = (ok!(keys.unrepeated(key, None)), [[Interval::ZERO; 2]; ORDER], 0);
    if list.values.len() > ORDER {
        refuse!(keys.about(key) => .str("has ").count(list.values.len()).str(" numbers, but the most is ").count(ORDER)
            .line("help: reduce the order, or split a filter in two"));
    }
    if list.columns > 1 && list.columns < list.values.len() {
        refuse!(keys.about(key) => .str("must be a flat list").line("help: write a complex number as 0.5+0.2j"));
    }
    while i < list.values.len() {
        let im = if list.imaginary.is_empty() { Decimal::ZERO } else { list.imaginary[i] };
        let mut at = i;
        roots[i] = [ok!(keys.enclose(key, list.values[i])), ok!(keys.enclose(key, im))];
        while at > 0
            && squared_distance(middle(roots[at]), [0.0; 2]) > squared_distance(middle(roots[at - 1]), [0.0; 2])
        {
            roots.swap(at, at - 1);
            at -= 1;
        }
        i += 1;
    }
    Ok((roots, i))
}

const fn middle(root: [Interval; 2]) -> [f64; 2] {
    [root[0].middle(), root[1].middle()]
}

impl Factored {
    const fn len(&self) -> usize {
        self.degree.div_ceil(2)
    }

    /// Joins each complex root to its conjugate, and each real one to the next smaller.
    const fn read(keys: &Keys, key: &str) -> Result<Self, Text> {
        let (roots, degree) = ok!(sorted(keys, key));
        let (mut all, mut used, mut count, mut i) = (Self { factors: [ONE; ORDER / 2], degree }, [false; ORDER], 0, 0);
        // The factor that waits for a second real root.
        let mut open: Option<usize> = None;
        while i < degree {
            let ([re, im], [x, y]) = (roots[i], middle(roots[i]));
            let (near, mut j) = (TOLERANCE * TOLERANCE * (x * x + y * y), i + 1);
            i += 1;
            let factor = if used[i - 1] {
                continue;
            } else if y * y > near {
                while j < degree && (used[j] || squared_distance(middle(roots[j]), [x, -y]) > near) {
                    j += 1;
                }
                if j == degree {
                    refuse!(keys.about(key) => .str("must have the conjugate of each complex number, but lacks that of ")
                        .float(x, 6, x < 0.0).str(if y < 0.0 { "-" } else { "+" }).float(y.abs(), 6, false).str("j")
                        .line("help: list both of each pair, with the same digits"));
                }
                used[j] = true;
                Factor { c: [re.scale(1).neg(), re.square().add(im.square())], degree: 2, root: [x, y.abs()] }
            } else if let Some(at) = open.take() {
                let Factor { c: [first, _], root, .. } = all.factors[at];
                all.factors[at] = Factor { c: [first.sub(re), first.mul(re).neg()], degree: 2, root };
                continue;
            } else {
                open = Some(count);
                Factor { c: [re.neg(), Interval::ZERO], degree: 1, root: [x, 0.0] }
            };
            (all.factors[count], count) = (factor, count + 1);
        }
        Ok(all)
    }

    /// The zeros, the poles and the gain.
    pub const fn read_all(keys: &Keys) -> Result<(Self, Self, Interval), Text> {
        let zeros = if keys.has("zeros") {
            ok!(Self::read(keys, "zeros"))
        } else {
            Self { factors: [ONE; ORDER / 2], degree: 0 }
        };
        let poles = ok!(Self::read(keys, "poles"));
        if zeros.degree > poles.degree {
            refuse!(keys.place() => .str("the transfer function must be proper, but has more `zeros` than `poles`")
                .line("help: list all the poles; in z, a filter has one at 0 for each zero that is left over"));
        }
        Ok((zeros, poles, ok!(keys.number("gain", None))))
    }

    /// The coefficients of the product times `gain`, in falling powers.
    pub const fn expanded(&self, gain: Interval) -> IntervalMatrix {
        let (mut table, mut i) = (IntervalMatrix::zeros(self.degree + 1, 1), 0);
        table.values[0] = gain;
        while i < self.len() {
            let (c, mut k) = (self.factors[i].c, self.degree);
            while k > 0 {
                let second = if k > 1 { table.values[k - 2].mul(c[1]) } else { Interval::ZERO };
                (table.values[k], k) = (table.values[k].add(table.values[k - 1].mul(c[0])).add(second), k - 1);
            }
            i += 1;
        }
        table
    }
}

/// Rows of `sos`, much as SciPy's `zpk2sos` makes them: the slowest poles come last and take the nearest zeros,
/// and the gain comes first. Unlike it, this keeps the delay of each pole that has no zero, as `dlti` does.
///
/// This order decides a filter's bits, so it must never change.
pub const fn sections(zeros: &Factored, poles: &Factored, gain: Interval) -> IntervalMatrix {
    let (mut table, mut used, mut i) = (IntervalMatrix::zeros(poles.len(), 6), [false; ORDER / 2], 0);
    let mut delay = poles.degree - zeros.degree;
    while i < poles.len() {
        let (pole, mut nearest, mut least, mut j) = (poles.factors[i], None, f64::INFINITY, 0);
        while j < zeros.len() {
            let distance = squared_distance(zeros.factors[j].root, pole.root);
            if !used[j] && distance < least {
                (nearest, least) = (Some(j), distance);
            }
            j += 1;
        }
        let mut zero = ONE;
        if let Some(j) = nearest {
            (zero, used[j]) = (zeros.factors[j], true);
        }
        let shift = if delay < 2 - zero.degree { delay } else { 2 - zero.degree };
        let (row, scale) = (6 * (poles.len() - 1 - i), if i + 1 == poles.len() { gain } else { Interval::ONE });
        table.values[row + shift] = scale;
        j = 0;
        while j < zero.degree {
            (table.values[row + shift + 1 + j], j) = (scale.mul(zero.c[j]), j + 1);
        }
        (table.values[row + 3], table.values[row + 4], table.values[row + 5]) = (Interval::ONE, pole.c[0], pole.c[1]);
        (delay, i) = (delay - shift, i + 1);
    }
    table
}
