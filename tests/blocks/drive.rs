//! Holds a loop to its bounds.

/// Drives a signal of a loop by the input within `±size` that is worst for it. `start` gives a
/// fresh loop, as a function from that input to the signal. The bound must hold and be within 2%.
pub fn drive<S: FnMut(f64) -> f64>((lo, hi): (f64, f64), size: f64, samples: usize, start: impl Fn() -> S) {
    let mut step = start();
    let response: Vec<f64> = (0..samples).map(|t| step(if t == 0 { size } else { 0.0 })).collect();
    for (sign, end) in [(1.0, hi), (-1.0, lo)] {
        let mut step = start();
        let signal: Vec<f64> = response.iter().rev().map(|h| step(sign * size * h.signum())).collect();
        assert!(signal.iter().all(|value| (lo..=hi).contains(value)));
        assert!(signal[samples - 1] / end > 0.98, "{} is far from {end}", signal[samples - 1]);
    }
}

pub fn within((lo, hi): (f64, f64), value: f64) -> bool {
    (lo..=hi).contains(&value)
}
