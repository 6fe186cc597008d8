//! Plants and inputs in floats.

/// The largest magnitude in a range.
pub fn size((lo, hi): (f64, f64)) -> f64 {
    hi.max(-lo)
}

/// A plant with `N` states, `x' = slope(x, u)`, over one period, by small Runge-Kutta steps.
pub fn hold<const N: usize>(x: &mut [f64; N], period: f64, slope: impl Fn([f64; N]) -> [f64; N]) {
    let along = |x: [f64; N], by: f64, slope: [f64; N]| std::array::from_fn(|i| x[i] + by * slope[i]);
    for h in [period / 4.0; 4] {
        let a = slope(*x);
        let b = slope(along(*x, h / 2.0, a));
        let c = slope(along(*x, h / 2.0, b));
        let d = slope(along(*x, h, c));
        *x = along(*x, h / 6.0, std::array::from_fn(|i| a[i] + 2.0 * (b[i] + c[i]) + d[i]));
    }
}

/// Square waves of size one, from the quickest to one that lasts `longest` samples each way.
pub fn square_waves(longest: usize) -> impl Iterator<Item = f64> {
    let halves = std::iter::successors(Some(1), move |half| Some(half + half / 2 + 1).filter(|half| *half <= longest));
    halves.flat_map(|half| [1.0, -1.0, 1.0, -1.0].into_iter().flat_map(move |level| std::iter::repeat_n(level, half)))
}
