//! The closed loop: the plant in floating point, and the controller in wrapping fixed point.

use crate::controller::{self, H};
use surefix::Layout;
use surefix::study::Refusal;

/// The plant is lost once |y| passes this.
pub const LOST: f64 = 3.0;
pub const SECONDS: f64 = 20.0;

/// The formats of the arithmetic and of the states: the paper's three, three that overflow, and
/// three that use one format for everything.
pub const RUNS: [(Layout, Layout); 9] = [
    (Layout::word(15, 11), Layout::word(3, 28)),
    (Layout::word(14, 12), Layout::word(3, 28)),
    (Layout::word(13, 12), Layout::word(3, 28)),
    (Layout::word(10, 12), Layout::word(3, 28)),
    (Layout::word(13, 12), Layout::word(1, 30)),
    (Layout::word(13, 12), Layout::word(0, 31)),
    (Layout::word(11, 20), Layout::word(11, 20)),
    (Layout::word(15, 16), Layout::word(15, 16)),
    (Layout::word(17, 14), Layout::word(17, 14)),
];

pub struct Trace {
    format: Layout,
    state: Layout,
    /// The plant's output at each sample.
    pub y: Vec<f64>,
    /// The time of the first overflow, and its step.
    pub first_overflow: Option<(f64, usize)>,
    /// The time at which the run was given up.
    pub lost: Option<f64>,
}

impl Trace {
    pub fn formats(&self) -> String {
        if self.format == self.state {
            return format!("{} for everything", self.format);
        }
        format!("{}, states in {}", self.format, self.state)
    }

    pub fn outcome(&self) -> String {
        match (self.first_overflow, self.lost) {
            (None, None) => "no overflow".into(),
            (None, Some(lost)) => format!("no overflow, plant lost at {lost:.2} s"),
            (Some((time, _)), None) => format!("overflows at {time:.4} s, keeps the plant"),
            (Some((time, _)), Some(lost)) => format!("overflows at {time:.4} s, plant lost at {lost:.2} s"),
        }
    }
}

/// x' = [1, 1; 1, 0] x + [2; 0] input, over one sample with the input held. Three terms of the
/// Taylor series leave a relative error below 1e-12.
fn advance(x: [f64; 2], input: f64) -> [f64; 2] {
    let times_a = |v: [f64; 2]| [v[0] + v[1], v[0]];
    let first = [x[0] + x[1] + 2.0 * input, x[0]];
    let (second, third) = (times_a(first), times_a(times_a(first)));
    [0, 1].map(|i| x[i] + H * (first[i] + H / 2.0 * (second[i] + H / 3.0 * third[i])))
}

/// Runs the loop from x = [0, 1] and z = 0, with negative feedback.
pub fn simulate(format: Layout, state: Layout, seconds: f64) -> Result<Trace, Refusal> {
    let controller = controller::step(format, state)?;
    let (mut x, mut z, mut u) = ([0.0f64, 1.0], [0.0; 4], 0.0);
    let mut trace = Trace { format, state, y: Vec::new(), first_overflow: None, lost: None };
    for sample in 0..(seconds / H).round() as usize {
        let (time, y) = (sample as f64 * H, 0.5 * (x[0] + x[1]));
        if y.abs() > LOST {
            trace.lost = Some(time);
            break;
        }
        trace.y.push(y);
        x = advance(x, -u);
        let run = controller.run(&[z[0], z[1], z[2], z[3], y])?;
        trace.first_overflow = trace.first_overflow.or(run.first_dirty().map(|step| (time, step)));
        z.copy_from_slice(&run.results()[..4]);
        u = run.results()[4];
    }
    Ok(trace)
}
