//! The user's structs and enums, and methods that change them.

use crate::twin::twins;

twins! {
    nested_controllers(error, reset) Unit < 2, { X = fix!(i16, -1, 1); Sum = fix!(i32, -1, 1); }
    #[derive(Default, Clone, Copy)]
    pub struct Pi {
        integral: Sum,
    }

    impl Pi {
        const KI: f64 = 0.05;

        fn limit(x: f64) -> f64 {
            x.clamp(-1.0, 1.0)
        }

        pub fn update(&mut self, error: X) -> X {
            self.integral = Self::limit(self.integral + Self::KI * error);
            Self::limit(0.5 * error + self.integral)
        }

        pub fn new() -> Self {
            Self { integral: 0.25 }
        }
    }

    #[derive(Default)]
    pub struct Unit {
        loops: [Pi; 2],
    }

    impl Unit {
        pub fn step(&mut self, error: X, reset: u8) -> X {
            if reset < 2 {
                self.loops[reset as usize] = Pi::new();
            }
            let mut total = 0.0;
            for pi in &mut self.loops {
                total += pi.update(error);
            }
            total / 2.0
        }
    }
}

twins! {
    a_ring_buffer(x) Unit < 1, { X = fix!(i16, -1, 1); }
    #[derive(Default)]
    pub struct Unit {
        samples: [X; 8],
        next: usize,
    }

    impl Unit {
        pub fn step(&mut self, x: X) -> X {
            self.samples[self.next % 8] = x;
            self.next = (self.next % 8 + 1) % 8;
            self.samples.iter().sum::<f64>() / self.samples.len() as f64
        }
    }
}

twins! {
    variants_with_fields(x, stop) Unit < 1, { X = fix!(i16, -1, 1); Y = fix!(i16, -8, 8); }
    #[derive(Default, Clone, Copy)]
    pub enum Mode {
        #[default]
        Idle,
        Ramp { left: u8, level: X },
        Hold(X),
    }

    #[derive(Default)]
    pub struct Unit {
        mode: Mode,
        last: Option<X>,
    }

    impl Unit {
        pub fn step(&mut self, x: X, stop: bool) -> Y {
            let change = if let Some(last) = self.last { x - last } else { 0.0 };
            self.last = Some(x);
            if let Mode::Ramp { left, .. } = &mut self.mode {
                *left = left.saturating_sub(1);
            }
            self.mode = match self.mode {
                Mode::Idle => Mode::Ramp { left: 3, level: x },
                Mode::Ramp { left: 0, level } => Mode::Hold(-level),
                Mode::Hold(_) if stop => Mode::Idle,
                other => other,
            };
            match self.mode {
                Mode::Idle => change,
                Mode::Ramp { left, level } => level / (left as f64 + 1.0),
                Mode::Hold(level) => 4.0 * level + change,
            }
        }
    }
}

twins! {
    structs_as_values(x, y) < 1, { X = fix!(i16, -1, 1); Y = fix!(i32, -4, 4); }
    #[derive(Clone, Copy)]
    struct Point {
        x: Y,
        y: Y,
    }

    struct Gains {
        kp: f64,
    }

    const GAINS: Gains = Gains { kp: 1.5 };

    fn swap(point: &mut Point) {
        (point.x, point.y) = (point.y, point.x);
    }

    fn sum(point: &Point, extra: &[X; 2]) -> Y {
        let Point { x, y } = *point;
        ((x + y + extra[0]) / 4.0).clamp(-4.0, 4.0)
    }

    pub fn run(x: X, y: X) -> (Y, X) {
        let mut point = Point { x: GAINS.kp * x, y };
        let before = Point { y: 0.0, ..point };
        swap(&mut point);
        let extra = [x, y];
        (sum(&point, &extra) + before.x + point.y, point.x)
    }
}

twins! {
    a_guard_that_fails_narrows_the_next_arm(down) Unit < 1, {}
    #[derive(Default, Clone, Copy)]
    pub enum Unit {
        #[default]
        Up,
        Bouncing(u8),
    }

    impl Unit {
        pub const fn new() -> Self {
            Self::Up
        }

        pub fn step(&mut self, down: bool) -> bool {
            *self = match (*self, down) {
                (Self::Up, true) => Self::Bouncing(0),
                (Self::Bouncing(n), true) if n >= 3 => Self::Bouncing(3),
                (Self::Bouncing(n), true) => Self::Bouncing(n + 1),
                (_, false) => Self::Up,
            };
            matches!(*self, Self::Bouncing(3))
        }
    }
}

#[test]
fn a_trait_may_name_the_types() {
    use surefix::prelude::*;

    trait Stage {
        type Sample;
        fn process(&mut self, x: Self::Sample) -> Self::Sample;
    }

    struct Halve;

    #[prove]
    impl Stage for Halve {
        type Sample = fix!(i16, -1, 1);

        fn process(&mut self, x: Self::Sample) -> Self::Sample {
            x / 2.0
        }
    }
    assert_eq!(Halve.process(Fix::MAX).to_f64(), 0.5);
    assert_eq!(Halve::PROCESS_PROOF.range(), (-0.5, 0.5));
}
