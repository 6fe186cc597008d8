//! The margins of one loop, from its frequency response.
//!
//! With the loop closed, add a wave to one of the plant's inputs, and let T be what comes back to that input. For the
//! loop gain L there, with the other loops closed, T = -L / (1 + L). Unlike L, it has no pole on the unit circle.
//! A gain k puts a pole on the circle where T = 1 / (k - 1), which is real; and |L| = 1 where T's real part is -1/2.

use super::network::Network;
use alloc::vec;
use alloc::vec::Vec;
use core::f64::consts::PI;

type Complex = (f64, f64);

fn times(a: Complex, b: Complex) -> Complex {
    (a.0 * b.0 - a.1 * b.1, a.0 * b.1 + a.1 * b.0)
}

fn over(a: Complex, b: Complex) -> Complex {
    let (size, top) = (b.0 * b.0 + b.1 * b.1, times(a, (b.0, -b.1)));
    (top.0 / size, top.1 / size)
}

fn size(a: Complex) -> f64 {
    a.0.abs() + a.1.abs()
}

/// A margin, and its frequency in radians a sample.
#[derive(Clone, Copy)]
pub struct Margin {
    pub value: f64,
    pub frequency: f64,
}

/// The factors by which the gain may rise and fall, each at least 1, and the degrees by which the phase may move.
pub type Margins = [Option<Margin>; 3];

struct Sweep<'a> {
    network: &'a Network,
    input: usize,
    margins: Margins,
}

impl Sweep<'_> {
    /// T at a frequency, by Gauss's elimination. The input comes last, so it needs no substitution back.
    fn at(&self, frequency: f64) -> Complex {
        let (n, own) = (self.network.terms.len(), self.network.drives + self.input);
        let (mut rows, column) = (vec![vec![(0.0, 0.0); n + 1]; n], |signal: usize| (signal + n - own - 1) % n);
        for (to, (row, terms)) in rows.iter_mut().zip(&self.network.terms).enumerate() {
            row[column(to)].0 = 1.0;
            for term in terms {
                let (sin, cos) =
                    if term.delay == 0 { (0.0, 1.0) } else { libm::sincos(-frequency * term.delay as f64) };
                let (entry, wave) = (&mut row[column(term.from)], (term.gain * cos, term.gain * sin));
                *entry = (entry.0 - wave.0, entry.1 - wave.1);
                if term.from == own {
                    row[n] = (row[n].0 + wave.0, row[n].1 + wave.1);
                }
            }
        }
        for k in 0..n - 1 {
            let largest = (k..n).max_by(|a, b| size(rows[*a][k]).total_cmp(&size(rows[*b][k])));
            rows.swap(k, largest.unwrap_or(k));
            let (above, below) = rows.split_at_mut(k + 1);
            for row in below.iter_mut().filter(|row| row[k] != (0.0, 0.0)) {
                let factor = over(row[k], above[k][k]);
                for (entry, pivot) in row[k + 1..].iter_mut().zip(&above[k][k + 1..]) {
                    let part = times(factor, *pivot);
                    *entry = (entry.0 - part.0, entry.1 - part.1);
                }
            }
        }
        over(rows[n - 1][n], rows[n - 1][n - 1])
    }

    fn keep(&mut self, which: usize, value: f64, frequency: f64) {
        if self.margins[which].is_none_or(|least| value < least.value) {
            self.margins[which] = Some(Margin { value, frequency });
        }
    }

    /// Notes a frequency at which T is real. A gain near zero or infinity is a pole or a zero of L on the circle.
    fn real(&mut self, (frequency, t): (f64, Complex)) {
        match 1.0 + 1.0 / t.0 {
            gain @ 1.0..1e7 => self.keep(0, gain, frequency),
            gain @ 1e-7..1.0 => self.keep(1, 1.0 / gain, frequency),
            _ => {}
        }
    }

    /// Where a function of T changes its sign between two points, by halving and then one secant.
    fn crossing(&self, [mut a, mut b]: [(f64, Complex); 2], of: fn(Complex) -> f64) -> Option<(f64, Complex)> {
        if (of(a.1) < 0.0) == (of(b.1) < 0.0) {
            return None;
        }
        for _ in 0..12 {
            let middle = (0.5 * (a.0 + b.0), self.at(0.5 * (a.0 + b.0)));
            *(if (of(middle.1) < 0.0) == (of(a.1) < 0.0) { &mut a } else { &mut b }) = middle;
        }
        let frequency = a.0 + (b.0 - a.0) * of(a.1) / (of(a.1) - of(b.1));
        Some((frequency, self.at(frequency)))
    }

    /// Looks between two points, and first halves the gap while T or 1 + T changes by much across it.
    fn between(&mut self, a: (f64, Complex), b: (f64, Complex), depth: u32) {
        let (change, least) = (size((a.1.0 - b.1.0, a.1.1 - b.1.1)), size(a.1).min(size((1.0 + a.1.0, a.1.1))));
        if depth > 0 && change > 0.25 * least + 1e-7 {
            let middle = (0.5 * (a.0 + b.0), self.at(0.5 * (a.0 + b.0)));
            self.between(a, middle, depth - 1);
            return self.between(middle, b, depth - 1);
        }
        if let Some(point) = self.crossing([a, b], |t| t.1) {
            self.real(point);
        }
        if let Some((frequency, t)) = self.crossing([a, b], |t| t.0 + 0.5) {
            let (re, im) = over(t, (1.0 + t.0, t.1));
            self.keep(2, libm::atan2(im, re).abs().to_degrees(), frequency);
        }
    }
}

/// The margins at one of the plant's inputs.
pub fn margins(network: &Network, input: usize) -> Margins {
    let mut sweep = Sweep { network, input, margins: [None; 3] };
    // A step is a part of the frequency, but turns the longest delay by no more than half a radian.
    let widest = 0.5 / (network.longest() + 8) as f64;
    let next = |last: &f64| (*last < PI).then(|| (last + (0.04 * last).min(widest)).min(PI));
    let points: Vec<_> = core::iter::successors(Some(1e-7), next).map(|at| (at, sweep.at(at))).collect();
    sweep.real((0.0, sweep.at(0.0)));
    sweep.real((PI, sweep.at(PI)));
    points.windows(2).for_each(|pair| sweep.between(pair[0], pair[1], 12));
    sweep.margins
}
