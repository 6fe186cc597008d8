//! Continues a response past its last step, with multiples of its last two windows.
//!
//! The first window `w0` takes in the state `p0` and leaves `p1`, and `w1` takes that and leaves `p2`. The tail is a row
//! of windows `c w0 + d w1`. Where one leaves another state than the next takes in, the difference is residual. It is
//! all but zero once two modes are left, however slow they are. All numbers are in units of 2^-bits.

use super::graph::{Rounded, State};
use alloc::{vec, vec::Vec};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// The sums of the positive samples of one signal, and of the negative ones.
#[derive(Clone, Default)]
pub struct Sums {
    pub positive: BigInt,
    pub negative: BigInt,
    /// Bounds the errors of those two together.
    pub rounding: BigInt,
    /// Bounds what they are off by beside that, where a sign is not known. No sample or partial sum has this error.
    pub unsure: BigInt,
}

impl Sums {
    /// Bounds the sum of the magnitudes.
    pub fn size(&self) -> BigInt {
        &self.positive - &self.negative + &self.rounding + &self.unsure
    }
}

/// The `c` and `d` of each window.
pub enum Weights {
    /// `w0`, and then `w1` times each power of this ratio, which is in [0, 1).
    Geometric(BigInt),
    Listed(Vec<[BigInt; 2]>),
}

pub struct Tail {
    pub weights: Weights,
    /// Bounds the sum of all `|c|` and `|d|`.
    pub weight: BigInt,
    /// For each signal, bounds the sum of the magnitudes of the residual between the windows.
    pub residual: Vec<BigInt>,
}

/// `x / 2^places`, rounded up.
pub fn above(x: BigInt, places: u64) -> BigInt {
    -(-x >> places)
}

/// For each signal, bounds the sum of the magnitudes of a combination of states.
pub fn size(graph: &Rounded, parts: &[(&BigInt, &State)]) -> Vec<BigInt> {
    let of_ring = |node: usize| {
        let cells = (0..graph.depths[node]).filter(|&k| parts.iter().any(|(_, state)| !state[node][k].is_zero()));
        let cell = |k: usize| parts.iter().map(|(factor, state)| *factor * &state[node][k]).sum::<BigInt>().abs();
        above(cells.map(cell).sum(), graph.bits + graph.places[node])
    };
    (0..graph.depths.len()).map(of_ring).collect()
}

fn dot(graph: &Rounded, a: &State, b: &State) -> BigInt {
    let of_ring = |node: usize| a[node].iter().zip(&b[node]).map(|(x, y)| x * y).sum::<BigInt>();
    (0..a.len()).map(|node| (of_ring(node) << (2 * graph.bits)) >> (2 * graph.places[node])).sum()
}

impl Tail {
    pub fn total(&self) -> BigInt {
        self.residual.iter().sum()
    }

    /// Window k + 1 is `ratio^k w1`. It leaves `ratio^k p2`, and the next takes in `ratio^(k+1) p1`.
    fn geometric(graph: &Rounded, [_, p1, p2]: &[State; 3], ratio: BigInt) -> Self {
        let (bits, one) = (graph.bits, BigInt::from(1u8) << graph.bits);
        let powers = (&one << bits) / (&one - &ratio) + 1u8;
        let residual = size(graph, &[(&one, p2), (&-&ratio, p1)]).into_iter().map(|gap| above(gap * &powers, bits));
        Self { residual: residual.collect(), weights: Weights::Geometric(ratio), weight: powers + one }
    }

    /// With `p2 = a p0 + b p1 + gap`, a window leaves `a d p0 + (c + b d) p1 + d gap`. The next takes in the first two
    /// parts, but for the rounding of its weights. After the last window, all of that is left.
    fn listed(graph: &Rounded, [p0, p1, p2]: &[State; 3], [a, b]: [BigInt; 2], most: usize) -> Self {
        let (bits, one) = (graph.bits, BigInt::from(1u8) << graph.bits);
        let (mut weights, mut weight, [mut c, mut d]) = (Vec::new(), BigInt::ZERO, [one.clone(), BigInt::ZERO]);
        // The first two windows are `w0` and `w1` themselves.
        while weights.len() < most.max(2) && (bits / 4..2 * bits).contains(&c.bits().max(d.bits())) {
            let next = [(&a * &d) >> bits, &c + ((&b * &d) >> bits)];
            weight += c.abs() + d.abs();
            weights.push([c, d]);
            [c, d] = next;
        }
        let (gaps, rounded) = (size(graph, &[(&one, p2), (&-a, p0), (&-b, p1)]), weights.len());
        let (first, second) = (size(graph, &[(&(c.abs() + rounded), p0)]), size(graph, &[(&(d.abs() + rounded), p1)]));
        let residual = (0..gaps.len()).map(|node| above(&gaps[node] * &weight, bits) + &first[node] + &second[node]);
        Self { residual: residual.collect(), weights: Weights::Listed(weights), weight }
    }

    /// The tail that leaves least, of those that least squares suggest. No bound depends on their being good.
    pub fn fit(graph: &Rounded, states: &[State; 3], most: usize) -> Self {
        let (bits, [p0, p1, p2]) = (graph.bits, states);
        let [g00, g01, g11, g02, g12] =
            [(p0, p0), (p0, p1), (p1, p1), (p0, p2), (p1, p2)].map(|(a, b)| dot(graph, a, b));
        let mut tails = vec![Self::geometric(graph, states, BigInt::ZERO)];
        let ratio = (&g12 << bits).checked_div(&g11).filter(|ratio| ratio.is_positive() && ratio.bits() <= bits);
        tails.extend(ratio.map(|ratio| Self::geometric(graph, states, ratio)));
        let determinant = &g00 * &g11 - &g01 * &g01;
        let best = tails.into_iter().min_by_key(Self::total).expect("there is a tail");
        if determinant.is_zero() || best.total().bits() < bits / 2 {
            return best;
        }
        let factors = [&g02 * &g11 - &g12 * &g01, &g12 * &g00 - &g02 * &g01].map(|part| (part << bits) / &determinant);
        // A list takes work, so it must gain much.
        Some(Self::listed(graph, states, factors, most))
            .filter(|list| list.total() << 4u8 < best.total())
            .unwrap_or(best)
    }
}

/// The sum of `|c x + d y|` over all the weights and all the samples `[x, y]`, in units of 2^-2bits, and how far the true
/// sum may be above that.
///
/// With `y > 0`, the sign of `c x + d y` changes once as `x / y` rises. So the samples are sorted by that ratio, and each
/// pair of weights takes two running sums. A ratio within one unit of the change may be on the wrong side of it.
pub fn magnitudes(samples: Vec<[BigInt; 2]>, weights: &[[BigInt; 2]], bits: u64) -> [BigInt; 2] {
    let (flat, rest): (Vec<_>, Vec<_>) = samples.into_iter().partition(|[_, y]| y.is_zero());
    let flat: BigInt = flat.iter().map(|[x, _]| x.abs()).sum();
    let upright = rest.into_iter().map(|[x, y]| if y.is_negative() { [-x, -y] } else { [x, y] });
    let mut sorted: Vec<_> = upright.map(|[x, y]| ((&x << bits) / &y, [x, y])).collect();
    sorted.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    let mut below = vec![[BigInt::ZERO, BigInt::ZERO]];
    for (_, [x, y]) in &sorted {
        below.push([&below[below.len() - 1][0] + x, &below[below.len() - 1][1] + y]);
    }
    let ([all_x, all_y], mut sum, mut first) = (&below[sorted.len()], BigInt::ZERO, BigInt::ZERO);
    for [c, d] in weights {
        let change = (-d << bits).checked_div(c);
        let [x, y] = &below[change.map_or(0, |change| sorted.partition_point(|(ratio, _)| *ratio < change))];
        sum += (c * (all_x - x - x) + d * (all_y - y - y)).abs();
        first += c.abs();
    }
    // Division rounds toward zero, so ratios that round alike are within two units. A wrong sign counts twice.
    [sum + &first * flat, above(first * all_y * 4u8, bits)]
}
