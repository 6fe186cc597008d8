//! Newton's reciprocal and a CORDIC rotation: loops whose values must keep their history.

twice! {
    {
        Mantissa = Fix<Word<U1, U14>, range!(0.5, 1)>;
        Inverse = Fix<Word<U2, U13>, range!(0.99, 2.01)>;
        Radians = Fix<Word<U1, U14>, range!(-1.5, 1.5)>;
        Sine = Fix<Word<U2, U7>>;
    }

    const TURNS: [f64; 12] = [
        0.785398163, 0.463647609, 0.244978663, 0.124354995, 0.062418810, 0.031239833, 0.015623729, 0.007812341,
        0.003906230, 0.001953123, 0.000976562, 0.000488281,
    ];

    fn reciprocal(d: Mantissa) -> Inverse {
        let mut x = 48.0 / 17.0 - 32.0 / 17.0 * d;
        for _ in 0..3 {
            x *= 2.0 - d * x;
        }
        x
    }

    fn sine(angle: Radians) -> Sine {
        let (mut x, mut y, mut rest) = (0.607252935, 0.0, angle);
        let mut scale = 1.0;
        for turn in TURNS {
            let (dx, dy) = (y * scale, x * scale);
            if rest >= 0.0 {
                (x, y, rest) = (x - dx, y + dy, rest - turn);
            } else {
                (x, y, rest) = (x + dx, y - dy, rest + turn);
            }
            scale /= 2.0;
        }
        y
    }

    pub fn run(d: Mantissa, angle: Radians) -> (Inverse, Sine) {
        (reciprocal(d), sine(angle))
    }
}

case!(iterations, [], |d: Mantissa, angle: Radians| run(*d, *angle));
