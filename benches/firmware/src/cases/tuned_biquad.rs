//! Coefficients that change at run time, in a struct of the user's own. The clamp is the invariant.

twice! {
    {
        Sample = Fix<Word<U0, U15>, range!(-0.99, 0.99)>;
        Memory = Fix<Word<U1, U30>, range!(-0.99, 0.99)>;
        Radius = Fix<Word<U0, U15>, range!(0, 0.9)>;
        Cosine = Fix<Word<U1, U14>, range!(-0.1, 0.1)>;
    }

    #[derive(Default)]
    struct History {
        last: Memory,
        before: Memory,
    }

    #[derive(Default)]
    pub struct Unit {
        history: History,
    }

    impl Unit {
        pub fn step(&mut self, x: Sample, radius: Radius, cosine: Cosine) -> Sample {
            let feedback = 2.0 * radius * cosine * self.history.last - radius.powi(2) * self.history.before;
            let y = ((1.0 - radius) * x + feedback).clamp(-0.99, 0.99);
            self.history.before = self.history.last;
            self.history.last = y;
            y
        }
    }
}

mod hand {

    #[derive(Default)]
    pub struct Unit {
        last: i32,
        before: i32,
    }

    impl Unit {
        /// Each factor is exact, with 30 fraction bits.
        pub fn step(&mut self, x: i16, radius: i16, cosine: i16) -> i16 {
            const LIMIT: i32 = 1_063_004_405;
            let radius = radius as i32;
            let (first, second) = ((radius * cosine as i32) << 2, -radius * radius);
            let feedback = (first as i64 * self.last as i64 + second as i64 * self.before as i64 + (1 << 29)) >> 30;
            let y = (((1 << 15) - radius) * x as i32 + feedback as i32).clamp(-LIMIT, LIMIT);
            (self.before, self.last) = (self.last, y);
            ((y + (1 << 14)) >> 15) as i16
        }
    }
}

case!(tuned_biquad, [hand], |unit: Unit; x: Sample, radius: Radius, cosine: Cosine| unit.step(*x, *radius, *cosine));
