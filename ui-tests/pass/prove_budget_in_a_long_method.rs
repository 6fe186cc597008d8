use surefix::prelude::*;

pub struct Twice {
    first: fix!(i32, -1, 1, error = 2e-7),
    second: fix!(i32, -1, 1, error = 1e-6),
}

#[prove]
impl Twice {
    /// It has too many steps for the error of `first` to be worked out.
    pub fn step(&mut self, samples: &[fix!(i16, -1, 1); 400]) {
        let mean = samples.iter().sum::<f64>() / 400.0;
        self.first += 0.01 * (mean - self.first);
        self.second += 0.1 * (self.first - self.second);
    }
}

fn main() {
    let mut twice = Twice { first: Fix::default(), second: Fix::default() };
    twice.step(&[<fix!(i16, -1, 1)>::MAX; 400]);
    assert!((twice.second.to_f64() - 0.001).abs() < 1e-6);
}
