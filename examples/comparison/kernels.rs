//! Published kernels, each in its given order at 16 fraction bits.
//!
//! The formulas are from FPBench (MIT) and Daisy (Apache-2.0). The references are the real
//! function's extremes by search, and what Gappa 1.4.1 proves with no hints. Two constants round to
//! zero at 16 fraction bits, and are written as 0.

use surefix::Certificate;
use surefix::prelude::*;

type W = Word<U15, U16>;
type Long = Word<U31, U16>;

proved! {
    /// FPBench: benchmarks/rosa.fpcore
    pub fn rigid_body1(
        x1: Fix<W, range!(-15, 15)>,
        x2: Fix<W, range!(-15, 15)>,
        x3: Fix<W, range!(-15, 15)>,
    ) -> Fix<W> {
        -(x1 * x2) - k!(2) * x2 * x3 - x1 - x3
    }
}

proved! {
    /// FPBench: benchmarks/rosa.fpcore
    pub fn sine_order3(x: Fix<W, range!(-2, 2)>) -> Fix<W> {
        k!(0.954929658551372) * x - k!(0.12900613773279798) * (x * x * x)
    }
}

proved! {
    /// Daisy: testcases/rosa/Bsplines.scala
    pub fn bspline0(u: Fix<W, range!(0, 1)>) -> Fix<W> {
        (k!(1) - u) * (k!(1) - u) * (k!(1) - u) / k!(6.0)
    }
}

proved! {
    /// Daisy: testcases/rosa/Bsplines.scala
    pub fn bspline1(u: Fix<W, range!(0, 1)>) -> Fix<W> {
        (k!(3) * u * u * u - k!(6) * u * u + k!(4)) / k!(6.0)
    }
}

proved! {
    /// FPBench: benchmarks/fptaylor-real2float.fpcore
    pub fn kepler0(
        x1: Fix<W, range!(4, 6.36)>,
        x2: Fix<W, range!(4, 6.36)>,
        x3: Fix<W, range!(4, 6.36)>,
        x4: Fix<W, range!(4, 6.36)>,
        x5: Fix<W, range!(4, 6.36)>,
        x6: Fix<W, range!(4, 6.36)>,
    ) -> Fix<W> {
        x2 * x5 + x3 * x6 - x2 * x3 - x5 * x6 + x1 * (-x1 + x2 + x3 - x4 + x5 + x6)
    }
}

proved! {
    /// FPBench: benchmarks/fptaylor-real2float.fpcore
    pub fn kepler2(
        x1: Fix<W, range!(4, 6.36)>,
        x2: Fix<W, range!(4, 6.36)>,
        x3: Fix<W, range!(4, 6.36)>,
        x4: Fix<W, range!(4, 6.36)>,
        x5: Fix<W, range!(4, 6.36)>,
        x6: Fix<W, range!(4, 6.36)>,
    ) -> Fix<W> {
        x1 * x4 * (-x1 + x2 + x3 - x4 + x5 + x6) + x2 * x5 * (x1 - x2 + x3 + x4 - x5 + x6) + x3 * x6 * (x1 +
            x2 - x3 + x4 + x5 - x6) - x2 * x3 * x4 - x1 * x3 * x5 - x1 * x2 * x6 - x4 * x5 * x6
    }
}

proved! {
    /// FPBench: benchmarks/fptaylor-extra.fpcore
    pub fn himmilbeau(x1: Fix<W, range!(-5, 5)>, x2: Fix<W, range!(-5, 5)>) -> Fix<W> {
        let a = x1 * x1 + x2 - k!(11);
        let b = x1 + x2 * x2 - k!(7);
        a * a + b * b
    }
}

proved! {
    /// Daisy: testcases/control/InvertedPendulum.scala
    pub fn inverted_pendulum(
        s1: Fix<W, range!(-50, 50)>,
        s2: Fix<W, range!(-10, 10)>,
        s3: Fix<W, range!(-0.785, 0.785)>,
        s4: Fix<W, range!(-0.785, 0.785)>,
    ) -> Fix<W> {
        k!(1.0000) * s1 + k!(1.6567) * s2 + k!(-18.6854) * s3 + k!(-3.4594) * s4
    }
}

proved! {
    /// Daisy: testcases/control/DCMotor.scala
    pub fn dc_motor_state2(
        s1: Fix<W, range!(-1, 1)>,
        s2: Fix<W, range!(-1, 1)>,
        s3: Fix<W, range!(-1, 1)>,
        y1: Fix<W, range!(-1, 1)>,
    ) -> Fix<W> {
        k!(-0.602449) * s1 + k!(0.899089) * s2 + k!(-0.013648) * s3 + k!(0.370000) * y1
    }
}

proved! {
    /// Daisy: testcases/control/Traincar1.scala
    pub fn traincar1_state1(
        s0: Fix<W, range!(0, 4.6)>,
        s1: Fix<W, range!(0, 10)>,
        s2: Fix<W, range!(0, 10)>,
        y0: Fix<W, range!(0, 10)>,
        y1: Fix<W, range!(0, 10)>,
    ) -> Fix<W> {
        k!(0.99992292212695999) * s0 + k!(0.067987387059578006) * s1 + k!(-0.057849982690687002) * s2 +
            k!(-0.067093068270769995) * y0 + k!(0.056868444245656999) * y1 + k!(0) * k!(4516.5916241610748)
    }
}

proved! {
    /// FPBench: benchmarks/rosa.fpcore
    pub fn doppler1(
        u: Fix<Long, range!(-100, 100)>,
        v: Fix<Long, range!(20, 20000)>,
        t: Fix<Long, range!(-30, 50)>,
    ) -> Fix<Long> {
        let t1 = k!(331.4) + k!(0.6) * t;
        -t1 * v / ((t1 + u) * (t1 + u))
    }
}

proved! {
    /// FPBench: benchmarks/rosa.fpcore
    pub fn turbine1(
        v: Fix<W, range!(-4.5, -0.3)>,
        w: Fix<W, range!(0.4, 0.9)>,
        r: Fix<W, range!(3.8, 7.8)>,
    ) -> Fix<W> {
        k!(3) + k!(2) / (r * r) - k!(0.125) * (k!(3) - k!(2) * v) * (w * w * r * r) / (k!(1) - v) - k!(4.5)
    }
}

proved! {
    /// FPBench: benchmarks/rosa.fpcore
    pub fn verhulst(x: Fix<W, range!(0.1, 0.3)>) -> Fix<W> {
        let r = k!(4.0);
        let k = k!(1.11);
        r * x / (k!(1) + x / k)
    }
}

proved! {
    /// FPBench: benchmarks/rosa.fpcore
    #[allow(deprecated, reason = "the published format makes the error gross")]
    pub fn carbon_gas(v: Fix<Long, range!(0.1, 0.5)>) -> Fix<Long> {
        let p = k!(35000000);
        let a = k!(0.401);
        let b = k!(0.0000427);
        let t = k!(300);
        let n = k!(1000);
        let k = k!(0);
        (p + a * (n / v) * (n / v)) * (v - n * b) - k * n * t
    }
}

proved! {
    /// FPBench: benchmarks/rosa.fpcore
    pub fn jet_engine(x1: Fix<W, range!(-5, 5)>, x2: Fix<W, range!(-20, 5)>) -> Fix<W> {
        let t = k!(3) * x1 * x1 + k!(2) * x2 - x1;
        let t2 = k!(3) * x1 * x1 - k!(2) * x2 - x1;
        let d = x1 * x1 + k!(1);
        let s = t / d;
        let s2 = t2 / d;
        x1 + ((k!(2) * x1 * s * (s - k!(3)) + x1 * x1 * (k!(4) * s - k!(6))) * d + k!(3) * x1 * x1 * s + x1 *
            x1 * x1 + x1 + k!(3) * s2)
    }
}

proved! {
    /// FPBench: benchmarks/rosa.fpcore
    pub fn triangle(
        a: Fix<W, range!(9.0, 9.0)>,
        b: Fix<W, range!(4.71, 4.89)>,
        c: Fix<W, range!(4.71, 4.89)>,
    ) -> Fix<W> {
        let s = (a + b + c) / k!(2);
        (s * (s - a) * (s - b) * (s - c)).sqrt()
    }
}

/// A kernel and its references.
pub struct Kernel {
    /// Our proof.
    pub proof: Certificate,
    /// The real function's extremes.
    pub true_range: (f64, f64),
    /// The range that Gappa proves.
    pub gappa_range: (f64, f64),
    /// The error bound that Gappa proves.
    pub gappa_error: f64,
    /// The term that is written as 0 here, and that Gappa counts as error.
    pub dropped: f64,
    /// The raw input with the largest error that `search.rs` found.
    pub worst_input: &'static [i128],
}

/// The whole corpus.
pub const KERNELS: [Kernel; 16] = [
    Kernel {
        proof: rigid_body1::PROOF,
        true_range: (-705.0, 705.0),
        gappa_range: (-705.0, 705.0),
        gappa_error: 1.52587890625e-05,
        dropped: 0.0,
        worst_input: &[430069, -617378, -941263],
    },
    Kernel {
        proof: sine_order3::PROOF,
        true_range: (-0.9999999999999998, 0.9999999999999999),
        gappa_range: (-2.94195556640625, 2.94195556640625),
        gappa_error: 8.184487281080212e-05,
        dropped: 0.0,
        worst_input: &[-130862],
    },
    Kernel {
        proof: bspline0::PROOF,
        true_range: (0.0, 0.16666666666666666),
        gappa_range: (0.0, 0.1666717529296875),
        gappa_error: 1.0172526041666668e-05,
        dropped: 0.0,
        worst_input: &[4052],
    },
    Kernel {
        proof: bspline1::PROOF,
        true_range: (0.16666666666666666, 0.6666666666666666),
        gappa_range: (-0.3333282470703125, 0.6666717529296875),
        gappa_error: 1.1444091796875e-05,
        dropped: 0.0,
        worst_input: &[64136],
    },
    Kernel {
        proof: kepler0::PROOF,
        true_range: (20.8608, 95.9088),
        gappa_range: (-35.778717041015625, 159.8166046142578),
        gappa_error: 3.814697265625e-05,
        dropped: 0.0,
        worst_input: &[413254, 413418, 416805, 262312, 416471, 416777],
    },
    Kernel {
        proof: kepler2::PROOF,
        true_range: (128.0, 514.518912),
        gappa_range: (-871.5894165039062, 1860.306411743164),
        gappa_error: 0.0006466656923294067,
        dropped: 0.0,
        worst_input: &[413946, 282882, 416761, 416808, 386145, 412137],
    },
    Kernel {
        proof: himmilbeau::PROOF,
        true_range: (0.0, 890.0),
        gappa_range: (0.0, 890.0),
        gappa_error: 0.0006561279878951609,
        dropped: 0.0,
        worst_input: &[-327499, 327532],
    },
    Kernel {
        proof: inverted_pendulum::PROOF,
        true_range: (-83.950668, 83.950668),
        gappa_range: (-83.95033264160156, 83.95033264160156),
        gappa_error: 0.00010517945699395441,
        dropped: 0.0,
        worst_input: &[-3276800, 654441, -51412, -51190],
    },
    Kernel {
        proof: dc_motor_state2::PROOF,
        true_range: (-1.885186, 1.885186),
        gappa_range: (-1.8851776123046875, 1.8851776123046875),
        gappa_error: 4.8161132812501165e-05,
        dropped: 0.0,
        worst_input: &[-65331, -62667, -65206, 62640],
    },
    Kernel {
        proof: traincar1_state1::PROOF,
        true_range: (-1.2485583132211346, 5.849075951229801),
        gappa_range: (-1.2493896484375, 5.8482666015625),
        gappa_error: 0.0009103433660914448,
        dropped: 0.000000193109421 * 4516.591624161075,
        worst_input: &[229376, 655235, 655334, 627749, 652995],
    },
    Kernel {
        proof: doppler1::PROOF,
        true_range: (-137.63857182634175, -0.03395181247626708),
        gappa_range: (-158.7195587158203, -0.029449462890625),
        gappa_error: 0.0005637623078861844,
        dropped: 0.0,
        worst_input: &[-6553296, 1310720000, -1966061],
    },
    Kernel {
        proof: turbine1::PROOF,
        true_range: (-18.525726890203813, -1.9916049357844372),
        gappa_range: (-58.32762145996094, -1.550537109375),
        gappa_error: 0.0009234582714375833,
        dropped: 0.0,
        worst_input: &[-19718, 57338, 508228],
    },
    Kernel {
        proof: verhulst::PROOF,
        true_range: (0.3669421487603306, 0.9446808510638298),
        gappa_range: (0.314910888671875, 1.10076904296875),
        gappa_error: 1.5483658590572076e-05,
        dropped: 0.0,
        worst_input: &[19450],
    },
    Kernel {
        proof: carbon_gas::PROOF,
        true_range: (4303230.0, 16739009.2),
        gappa_range: (1985025.480392456, 34110015.93847656),
        gappa_error: 231020.1977515892,
        dropped: 1.3806503e-23 * 1000.0 * 300.0,
        worst_input: &[6554],
    },
    Kernel {
        proof: jet_engine::PROOF,
        true_range: (-1660.5637996559956, 4817.307692307692),
        gappa_range: (-4162905.0, 4077195.0),
        gappa_error: 8240090.0,
        dropped: 0.0,
        worst_input: &[327570, 327131],
    },
    Kernel {
        proof: triangle::PROOF,
        true_range: (6.2582365727096, 8.611476354261214),
        gappa_range: (6.0080108642578125, 8.955917358398438),
        gappa_error: 0.00018291228313067393,
        dropped: 0.0,
        worst_input: &[589824, 308675, 308732],
    },
];
