// Starts each generated library, and runs its blocks against a plant in floats. `program.py` adds the rest.

use surefix::{Breach, prelude::*};

/// The states that a block hides, worked out in floats from its inputs.
type Shadow = Box<dyn FnMut(&[f64], &mut Vec<f64>)>;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// An integrator has no measurement, and no derivative.
fn regulator([kp, ki, kd]: [f64; 3], kept: f64, &[b, c]: &[f64; 2], &[low, high]: &[f64; 2]) -> Shadow {
    let (mut integral, mut derivative, mut last) = (0.0f64, 0.0, 0.0);
    Box::new(move |x, seen| {
        let (r, y) = (x[0], *x.get(1).unwrap_or(&0.0));
        (derivative, last) = (kept * derivative + kd * (c * r - y - last), c * r - y);
        let rest = kp * (b * r - y) + derivative;
        integral = (integral + ki * (r - y)).clamp(integral.min(low - rest), integral.max(high - rest));
        seen.extend(&[integral, derivative][..x.len()]);
    })
}

fn fraction(b: &'static [f64], a: &'static [f64], &[low, high]: &[f64; 2]) -> Shadow {
    let (mut inputs, mut outputs) = ([0.0; 3], [0.0; 2]);
    Box::new(move |x, seen| {
        inputs = [x[0], inputs[0], inputs[1]];
        outputs = [(dot(b, &inputs) - dot(&a[1..], &outputs)).clamp(low, high), outputs[0]];
        seen.extend(&outputs[..usize::from(a.len() > 1)]);
    })
}

fn space(a: &'static [&[f64]], b: &'static [&[f64]], &[low, high]: &[f64; 2]) -> Shadow {
    let mut state = [0.0; 2];
    Box::new(move |x, seen| {
        let last = state;
        for i in 0..a.len() {
            state[i] = (dot(a[i], &last) + dot(b[i], x)).clamp(low, high);
            seen.push(state[i]);
        }
    })
}

fn ramp(rise: f64, fall: f64) -> Shadow {
    let mut state = 0.0;
    Box::new(move |x, seen| {
        let change = (x[0] - state).clamp(-fall, rise);
        state += change;
        seen.extend([change, state]);
    })
}

/// One sample of the blocks.
struct Sample {
    /// Each signal so far, in the certificate's order.
    seen: Vec<f64>,
    /// The samples so far, with this one, and as many as there were when each block last gave a `Breach`.
    count: usize,
    breaches: [usize; BLOCKS],
}

impl Sample {
    /// Rounds an input up or down, as `side` says. One that is out of range is seen as it is, and then cut.
    fn give(&mut self, value: f64, side: f64, step: f64, low: f64, high: f64) -> i128 {
        let raw = if side > 0.0 { (value / step).ceil() } else { (value / step).floor() };
        self.seen.push(raw * step);
        raw.clamp(low, high) as i64 as i128
    }

    fn follow(&mut self, shadow: &mut Shadow, count: usize) {
        let mut inputs = [0.0; 2];
        inputs[..count].copy_from_slice(&self.seen[self.seen.len() - count..]);
        shadow(&inputs[..count], &mut self.seen);
    }

    fn take<T: Copy>(&mut self, block: usize, step: Result<T, Breach<T>>) -> T {
        if step.is_err() {
            self.breaches[block] = self.count;
        }
        step.unwrap_or_else(Breach::output)
    }
}

/// `plant` has the rows of `a` and `b` side by side, and then those of `c`. Widens `ends` by each signal.
fn simulate(plant: &[f64], start: &[f64], tunings: &[f64], sources: &[f64], ends: &mut [[f64; 2]]) -> [usize; BLOCKS] {
    let (mut blocks, mut sample) = (blocks(tunings), Sample { seen: Vec::new(), count: 0, breaches: [0; BLOCKS] });
    let (mut x, mut line) = ([0.0; STATES], vec![[0.0; INPUTS]; DELAY + 1]);
    let (next, c) = plant.split_at(STATES * (STATES + INPUTS));
    x.copy_from_slice(start);
    for time in 0..sources.len() / SOURCES {
        let sources = &sources[time * SOURCES..][..SOURCES];
        let y: [f64; OUTPUTS] = std::array::from_fn(|i| dot(&c[i * STATES..], &x));
        sample.seen.clear();
        sample.count += 1;
        line[time % (DELAY + 1)] = blocks(&mut sample, sources, y);
        sample.seen.extend_from_slice(&x);
        sample.seen.extend_from_slice(&y);
        for (ends, &value) in ends.iter_mut().zip(&sample.seen) {
            *ends = [ends[0].min(value), ends[1].max(value)];
        }
        let (late, pushed) = (line[(time + 1) % (DELAY + 1)], &sources[SOURCES - INPUTS..]);
        x = std::array::from_fn(|i| {
            let (a, b) = next[i * (STATES + INPUTS)..].split_at(STATES);
            dot(a, &x) + dot(b, &late) + dot(b, pushed)
        });
    }
    sample.breaches
}

/// Whether it ends without a panic.
#[unsafe(no_mangle)]
unsafe extern "C" fn run(
    numbers: *const f64,
    sources: *const f64,
    samples: usize,
    ends: *mut [f64; 2],
    breaches: &mut [usize; BLOCKS],
) -> bool {
    use std::slice::{from_raw_parts, from_raw_parts_mut};
    let size = STATES * (STATES + INPUTS + OUTPUTS);
    let (plant, rest) = unsafe { from_raw_parts(numbers, size + STATES + TUNINGS) }.split_at(size);
    let (sources, ends) = unsafe { (from_raw_parts(sources, samples * SOURCES), from_raw_parts_mut(ends, SIGNALS)) };
    let call = std::panic::AssertUnwindSafe(|| simulate(plant, &rest[..STATES], &rest[STATES..], sources, ends));
    std::panic::catch_unwind(call).map(|last| *breaches = last).is_ok()
}

/// The certificate in words, and then a line with the ends of each bound. After a panic, `!` and its message.
#[unsafe(no_mangle)]
extern "C" fn describe() -> *const std::ffi::c_char {
    let words = || {
        let proof = proof();
        let ends = bounds(proof).into_iter().map(|each| format!("{:e} {:e} ", each.range().0, each.range().1));
        format!("{proof}\n{}", ends.collect::<String>())
    };
    std::panic::set_hook(Box::new(|_| {}));
    let outcome = std::thread::Builder::new().stack_size(1 << 28).spawn(words).unwrap().join();
    _ = std::panic::take_hook();
    let text = outcome.unwrap_or_else(|panic| match panic.downcast::<String>() {
        Ok(message) => format!("!{message}"),
        Err(panic) => format!("!{}", panic.downcast_ref::<&str>().unwrap_or(&"")),
    });
    std::ffi::CString::new(text).unwrap().into_raw()
}
