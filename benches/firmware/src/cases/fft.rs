//! A 16-point transform, in place, with no scaling by hand.

twice! {
    {
        Sample = Fix<Word<U0, U15>>;
        Bin = Fix<Word<U5, U10>, range!(-17, 17)>;
    }

    const REVERSED: [usize; 16] = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];
    const COS: [f64; 8] = [1.0, 0.923879533, 0.707106781, 0.382683432, 0.0, -0.382683432, -0.707106781, -0.923879533];
    const SIN: [f64; 8] = [0.0, 0.382683432, 0.707106781, 0.923879533, 1.0, 0.923879533, 0.707106781, 0.382683432];

    pub fn run(x: &[Sample; 16]) -> ([Bin; 16], [Bin; 16]) {
        let (mut re, mut im) = ([0.0; 16], [0.0; 16]);
        for i in 0..16 {
            re[i] = x[REVERSED[i]];
        }
        for stage in 0..4 {
            let half = 1 << stage;
            for start in (0..16).step_by(2 * half) {
                for k in 0..half {
                    let (a, b, w) = (start + k, start + k + half, k * 8 / half);
                    let turned_re = re[b] * COS[w] + im[b] * SIN[w];
                    let turned_im = im[b] * COS[w] - re[b] * SIN[w];
                    re[b] = re[a] - turned_re;
                    im[b] = im[a] - turned_im;
                    re[a] += turned_re;
                    im[a] += turned_im;
                }
            }
        }
        (re, im)
    }
}

mod hand {

    const REVERSED: [usize; 16] = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];
    const COS: [i32; 8] =
        [1_073_741_824, 992_008_094, 759_250_125, 410_903_207, 0, -410_903_207, -759_250_125, -992_008_094];
    const SIN: [i32; 8] =
        [0, 410_903_207, 759_250_125, 992_008_094, 1_073_741_824, 992_008_094, 759_250_125, 410_903_207];

    /// The values have 17 fraction bits, and the factors 30. With products that fit a word it errs by over a unit.
    pub fn run(x: &[i16; 16]) -> ([i16; 16], [i16; 16]) {
        let (mut re, mut im) = ([0; 16], [0; 16]);
        for i in 0..16 {
            re[i] = (x[REVERSED[i]] as i32) << 2;
        }
        for stage in 0..4 {
            let half = 1 << stage;
            for start in (0..16).step_by(2 * half) {
                for k in 0..half {
                    let (a, b, w) = (start + k, start + k + half, k << (3 - stage));
                    let (x, y, cos, sin) = (re[b] as i64, im[b] as i64, COS[w] as i64, SIN[w] as i64);
                    let turned_re = ((x * cos + y * sin) >> 30) as i32;
                    let turned_im = ((y * cos - x * sin) >> 30) as i32;
                    re[b] = re[a] - turned_re;
                    im[b] = im[a] - turned_im;
                    re[a] += turned_re;
                    im[a] += turned_im;
                }
            }
        }
        (re.map(|bin| ((bin + 64) >> 7) as i16), im.map(|bin| ((bin + 64) >> 7) as i16))
    }
}

case!(fft, [hand], |x: [Sample; 16]| run(x));
