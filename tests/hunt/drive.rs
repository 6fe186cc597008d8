// Follows `harness.rs` in each generated program, and drives its blocks.

use surefix::{BlockCertificate, Bounds, Breach};

type Table = &'static [&'static [f64]];
/// One step: the outputs, and whether a limit acted. `None` if an input is outside its range.
type Step = Box<dyn FnMut(&[f64]) -> Option<(Vec<f64>, bool)>>;

const LENGTH: usize = 300;

/// `x' = a x + b u` and `y = c x + d u`.
struct Model {
    a: Table,
    b: Table,
    c: Table,
    d: Table,
}

impl Model {
    fn step(&self, x: &mut Vec<f64>, u: &[f64]) -> Vec<f64> {
        let dot = |row: &[f64], v: &[f64]| row.iter().zip(v).map(|(a, b)| a * b).sum::<f64>();
        let apply = |left: Table, right: Table| left.iter().zip(right).map(|(l, r)| dot(l, x) + dot(r, u)).collect();
        let (next, y) = (apply(self.a, self.b), apply(self.c, self.d));
        *x = next;
        y
    }
}

fn outcome<T: std::fmt::Display + Copy>(step: Result<T, Breach<T>>) -> (Vec<f64>, bool) {
    let text = step.unwrap_or_else(Breach::output).to_string();
    (text.trim_matches(['[', ']']).split(", ").map(|y| y.parse().unwrap()).collect(), step.is_err())
}

fn inside(what: &str, value: f64, bounds: Bounds) -> Result<(), String> {
    let (low, high) = bounds.range();
    if low - 1e-12 <= value && value <= high + 1e-12 { Ok(()) } else { Err(format!("{what} is {value}, outside {bounds}")) }
}

/// For each sample and source, how far up its range it is: the two signals that drive each output
/// furthest, given `responses[source][sample][output]`, and then some arbitrary ones.
fn signals(responses: &[Vec<Vec<f64>>]) -> Vec<Vec<Vec<f64>>> {
    let signal = |level: &dyn Fn(usize, usize) -> f64| (0..LENGTH).map(|n| (0..responses.len()).map(|i| level(n, i)).collect()).collect();
    let scatter = |n: usize, i: usize, seed: usize| ((n * n * 7919 + i * 104_729 + n * seed) % 1009) as f64 / 1008.0;
    let mut all = Vec::new();
    for (output, up) in (0..responses[0][0].len()).flat_map(|output| [(output, true), (output, false)]) {
        all.push(signal(&|n, i| f64::from((responses[i][LENGTH - 1 - n][output] > 0.0) == up)));
    }
    all.extend((0..3).flat_map(|seed| [signal(&|n, i| scatter(n, i, seed)), signal(&|n, i| scatter(n / 9, i, seed).round())]));
    all
}

/// Holds a block to its range, its error and its limit cycle, from rest and from a steady state.
fn linear(
    proof: BlockCertificate,
    ideal: Model,
    (low, high, grid): (f64, f64, f64),
    limits: (f64, f64),
    start: fn(&[f64]) -> Step,
) -> Result<String, String> {
    let (inputs, rest) = (ideal.b[0].len(), vec![0.0; ideal.a.len()]);
    let response = |i| {
        let (mut x, pulse) = (rest.clone(), |n| (0..inputs).map(|j| f64::from(n == 0 && j == i)).collect::<Vec<_>>());
        (0..LENGTH).map(|n| ideal.step(&mut x, &pulse(n))).collect()
    };
    for (run, signal) in signals(&(0..inputs).map(response).collect::<Vec<_>>()).iter().enumerate() {
        let level = |part: &f64| ((low + part * (high - low)) / grid).round() * grid;
        let (steady, mut x) = (vec![[0.0, low, high][run % 3]; if run % 3 == 0 { 0 } else { inputs }], rest.clone());
        (0..1000 * steady.len().min(1)).for_each(|_| _ = ideal.step(&mut x, &steady));
        let silence = vec![vec![0.0; inputs]; if low <= 0.0 && 0.0 <= high && run < 3 { 1200 } else { 0 }];
        let mut step = start(&steady);
        for (n, u) in signal.iter().map(|parts| parts.iter().map(level).collect()).chain(silence).enumerate() {
            let (outputs, _) = step(&u).ok_or("an input was refused")?;
            for (i, (y, exact)) in outputs.into_iter().zip(ideal.step(&mut x, &u)).enumerate() {
                inside("an output", y, proof.result(i))?;
                // The margin is for the model's own rounding.
                let error = (y - exact.clamp(limits.0, limits.1)).abs() - 1e-10;
                if Some(error) > proof.result(i).error() || (n > 1400 && Some(y.abs()) > proof.limit_cycle()) {
                    return Err(format!("in run {run}, sample {n} is {y} and should be {exact}, against {proof}"));
                }
            }
        }
    }
    Ok(String::new())
}

/// Holds a loop to its ranges. The sources are the reference, the disturbance and the noise.
fn closed(
    proof: BlockCertificate,
    plant: Model,
    sources: [(f64, f64); 3],
    first: f64,
    start: fn(&[f64]) -> Step,
) -> Result<String, String> {
    let simulate = |signal: &[Vec<f64>], first: f64| -> Result<Vec<Vec<f64>>, String> {
        let (mut step, mut x, mut trace) = (start(&[]), vec![first, 0.0], Vec::new());
        for parts in signal {
            let [reference, disturbance, noise] = [0, 1, 2].map(|i| sources[i].0 + parts[i] * (sources[i].1 - sources[i].0));
            let y = plant.step(&mut x.clone(), &[0.0])[0];
            let Some((u, false)) = step(&[reference, y + noise]) else { return Err(format!("a limit acted, against {proof}")) };
            inside("the controller's output", u[0], proof.result(0))?;
            inside("the plant's output", y, proof.plant_output(0))?;
            inside("the plant's state", x[0], proof.plant_state(0))?;
            plant.step(&mut x, &[u[0] + disturbance]);
            trace.push(vec![u[0], y]);
        }
        Ok(trace)
    };
    let pulse = |i| (0..LENGTH).map(|n| (0..3).map(|j| f64::from(n == 0 && j == i)).collect()).collect::<Vec<_>>();
    let (still, mut responses) = (simulate(&pulse(3), 0.0)?, Vec::new());
    for i in 0..3 {
        responses.push(simulate(&pulse(i), 0.0)?.iter().zip(&still).map(|(a, b)| vec![a[0] - b[0], a[1] - b[1]]).collect());
    }
    for signal in signals(&responses) {
        simulate(&signal, first)?;
        simulate(&signal[LENGTH - 4..], -first)?;
    }
    Ok(String::new())
}
