//! A direction from an accelerometer. Each result is in [-1, 1] only because it is part of the norm.

twice! {
    {
        Gravity = Fix<Word<U3, U12>, range!(-4, 4)>;
        Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
    }

    pub fn run(a: [Gravity; 3]) -> Option<[Unit; 3]> {
        let [x, y, z] = a;
        let square = x * x + y * y + z * z;
        if square < 0.01 {
            return None;
        }
        let norm = square.sqrt();
        Some([x / norm, y / norm, z / norm])
    }
}

mod hand {

    pub fn run(a: [i16; 3]) -> Option<[i16; 3]> {
        let [x, y, z] = a.map(i32::from);
        let square = (x * x + y * y + z * z) as u32;
        if square < 167_773 {
            return None;
        }
        // The norm is scaled to 16 bits, and the parts with it.
        let shift = square.leading_zeros() / 2;
        let scaled = square << (2 * shift);
        let floor = scaled.isqrt();
        let norm = floor + (scaled - floor * floor > floor) as u32;
        let part = |part: i32| {
            let size = (((part.unsigned_abs() << (14 + shift)) + norm / 2) / norm) as i16;
            if part < 0 { -size } else { size }
        };
        Some([part(x), part(y), part(z)])
    }
}

case!(normalise, [hand], |a: [Gravity; 3]| run(*a));
