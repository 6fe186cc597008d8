use surefix::prelude::*;

// Coefficients that change at run time, in a struct of the user's own. The clamp is the invariant.
type Sample = Fix<Word<U0, U15>, range!(-0.99, 0.99)>;
type Memory = Fix<Word<U1, U30>, range!(-0.99, 0.99)>;
type Radius = Fix<Word<U0, U15>, range!(0, 0.9)>;
type Cosine = Fix<Word<U1, U14>, range!(-0.1, 0.1)>;

#[derive(Default)]
struct History {
    last: Memory,
    before: Memory,
}

#[derive(Default)]
pub struct Unit {
    history: History,
}

#[prove]
impl Unit {
    pub fn step(&mut self, x: Sample, radius: Radius, cosine: Cosine) -> Sample {
        let feedback = 2.0 * radius * cosine * self.history.last - radius.powi(2) * self.history.before;
        let y = ((1.0 - radius) * x + feedback).min(0.99);
        self.history.before = self.history.last;
        self.history.last = y;
        y
    }
}

fn main() {}
