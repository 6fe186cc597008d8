//! Lists as their tools print them. Those marked NumPy, SciPy or python-control are real output.

use surefix::prelude::*;

type X = Fix<Word<U1, U14>, range!(-1, 1)>;
type Y = Fix<Word<U3, U20>>;
type Pair = Vector<Word<U1, U14>, U2, range!(-1, 1)>;

macro_rules! step_response {
    ($block:ident) => {{
        let mut block = $block::new();
        [(); 41].map(|()| block.step(X::MAX).to_f64())
    }};
}

/// Each filter must give the bits of the first.
macro_rules! alike {
    ($($test:ident [$clean:tt $($pasted:tt)*])*) => {$(
        #[test]
        fn $test() {
            filter! { struct Clean(X) -> Y $clean }
            $({
                filter! { struct Pasted(X) -> Y $pasted }
                assert_eq!(step_response!(Pasted), step_response!(Clean), "{}", Pasted::PROOF);
            })*
        }
    )*};
}

alike! {
    numpy_prints_a_fraction [
        { b: [0.02008337, 0.04016673, 0.02008337], a: [1, -1.56101808, 0.64135154] }
        { b: [0.02008337 0.04016673 0.02008337], a: [ 1.         -1.56101808  0.64135154] }
        { b: array([0.02008337, 0.04016673, 0.02008337]), a: array([ 1.        , -1.56101808,  0.64135154]) }
        { num: array([0.02008337, 0.04016673, 0.02008337], dtype=float32), den: [ 1.         -1.56101808  0.64135154] }
    ]
    numpy_lists_its_scalars [
        { b: [0.020083365564211232, 0.040166731128422464, 0.020083365564211232] }
        { b: [np.float64(0.020083365564211232), np.float64(0.040166731128422464), np.float64(0.020083365564211232)] }
        { b: (0.020083365564211232, 0.040166731128422464, 0.020083365564211232) }
    ]
    numpy_wraps_its_lines [
        { b: [-0.0016179, 0.00378242, 0.02902978, 0.08717475, 0.16331498, 0.21831598, 0.21831598, 0.16331498,
            0.08717475, 0.02902978, 0.00378242, -0.0016179] }
        { b: [-0.0016179   0.00378242  0.02902978  0.08717475  0.16331498  0.21831598
              0.21831598  0.16331498  0.08717475  0.02902978  0.00378242 -0.0016179 ] }
        { b: array([-0.0016179 ,  0.00378242,  0.02902978,  0.08717475,  0.16331498,
                    0.21831598,  0.21831598,  0.16331498,  0.08717475,  0.02902978,
                    0.00378242, -0.0016179 ]) }
    ]
    numpy_prints_exponents [
        { b: [0.00001, 1] }
        { b: [1.e-05 1.e+00] }
    ]
    scipy_prints_sections [
        { sos: [
            [8.53159526e-10, 1.70631905e-9, 8.53159526e-10, 1, -1.88191355, 0.885634416],
            [1, 2, 1, 1, -1.91119707, 0.914975835],
            [1, 2, 1, 1, -1.96413357, 0.968017003],
        ] }
        { sos: [[ 8.53159526e-10  1.70631905e-09  8.53159526e-10  1.00000000e+00
              -1.88191355e+00  8.85634416e-01]
             [ 1.00000000e+00  2.00000000e+00  1.00000000e+00  1.00000000e+00
              -1.91119707e+00  9.14975835e-01]
             [ 1.00000000e+00  2.00000000e+00  1.00000000e+00  1.00000000e+00
              -1.96413357e+00  9.68017003e-01]] }
        { sos: array([[ 8.53159526e-10,  1.70631905e-09,  8.53159526e-10,
                     1.00000000e+00, -1.88191355e+00,  8.85634416e-01],
                   [ 1.00000000e+00,  2.00000000e+00,  1.00000000e+00,
                     1.00000000e+00, -1.91119707e+00,  9.14975835e-01],
                   [ 1.00000000e+00,  2.00000000e+00,  1.00000000e+00,
                     1.00000000e+00, -1.96413357e+00,  9.68017003e-01]]) }
    ]
    python_control_holds_falling_powers [
        { b: [0, 0, 0.5], a: [1, -0.5] }
        { num: [[array([0.5])]], den: [[array([ 1. , -0.5,  0. ])]] }
        { zeros: [], poles: [0.5+0.j 0. +0.j], gain: 0.5 }
        { zeros: array([], dtype=float64), poles: [0, 0.5], gain: np.float64(0.5) }
    ]
    matlab_leaves_out_zeros_and_commas [
        { b: [1, 2, 0.5, -0.25] }
        { b: [1 2 .5 -.25] }
        { b: [4 8 2 -1]/4 }
        { b: [1; 2; .5; -.25] }
        { b: [1 2 ...
              .5 -.25] }
    ]
    matlab_shows_a_factor_and_headings [
        { b: [0.0000312, 0.000125, 0.0001874] }
        { b: 1.0e-03 * [0.0312 0.1250 0.1874] }
        { b: [
           1.0e-03 *

          Columns 1 through 2

            0.0312    0.1250

          Column 3

            0.1874
        ] }
    ]
    matlab_splits_sections_by_lines [
        { sos: [[0.0625, 0.125, 0.0625, 1, -0.5, 0.25], [0.5, -1, 0.5, 1, 0.5, 0.25]] }
        { sos: [
            1.0000    2.0000    1.0000    1.0000   -0.5000    0.2500
            0.5000   -1.0000    0.5000    1.0000    0.5000    0.2500
        ], gain: 0.0625 }
        { sos: [1 2 1 1 -.5 .25; 1 -2 1 1 .5 .25], gain: [0.0625; 0.25; 2] }
    ]
    a_spreadsheet_gives_rows_and_columns [
        { b: [0.25, -0.5, 0.001125] }
        { b: [0.25	-0.5	1.125E-03] }
        { b: [0.25,-0.5,1.125E-03] }
        { b: [0.25;-0.5;1.125E-03] }
        { b: ["0.25","-0.5","1.125E-03"] }
        { b: [0.25
              -0.5
              1.125E-03] }
    ]
    c_has_braces_and_suffixes [
        { sos: [[0.5, 0.25, 0, 1, -0.5, 0], [1, 0, 0, 1, 0.25, 0]] }
        { sos: {{0.5f, 0.25f, 0.f, 1.0f, -.5f, 0}, {1.F, 0, 0, 1e0f, 0.25f, 0}} }
        { sos: {
            0.5f, 0.25f, 0.0f, 1.0f, -0.5f, 0.0f, /* the first */
            1.0f, 0.0f,  0.0f, 1.0f, 0.25f, 0.0f, // the second
        } }
    ]
}

#[test]
fn zeros_and_poles_give_the_step_response_of_scipy() {
    filter! {
        struct Elliptic(X) -> Y {
            zeros: [-0.13495636+0.99085154j  0.57047203+0.82131703j -0.13495636-0.99085154j
                     0.57047203-0.82131703j],
            poles: [0.75440392-0.24394796j 0.76210085-0.55012191j 0.75440392+0.24394796j
                    0.76210085+0.55012191j],
            gain: 0.019674359744325104,
        }
        struct Butterworth(X) -> Y {
            zeros: array([-1., -1., -1.]),
            poles: array([0.82377611+0.2318013j, 0.72654253+0.j       ,
                          0.82377611-0.2318013j]),
            gain: np.float64(0.00289819463372143),
        }
        struct Listed(X) -> Y {
            zeros: [-1.0, -1.0, -1.0],
            poles: [(0.8237761078519955+0.23180129724620013j), (0.726542528005361+0j),
                    (0.8237761078519955-0.23180129724620013j)],
            gain: 0.00289819463372143,
        }
        struct Delayed(X) -> Y {
            zeros: 0.3,
            poles: [0.5000 + 0.0000i
                    0.1000 + 0.6000i
                    0.1000 - 0.6000i
                   -0.4000 + 0.0000i
                    0.8000 + 0.0000i],
            gain: 0.1,
        }
    }
    let butterworth = [0.0028982, 0.0184734, 0.0585532, 0.1280969, 0.9045054, 1.0020765];
    for (found, expected) in [
        (step_response!(Elliptic), [0.0196744, 0.0622099, 0.1495159, 0.2801178, 1.0769756, 0.9053787]),
        (step_response!(Butterworth), butterworth),
        (step_response!(Listed), butterworth),
        (step_response!(Delayed), [0.0, 0.0, 0.0, 0.0, 0.3412105, 0.4272418]),
    ] {
        let found = [0, 1, 2, 3, 10, 40].map(|t| found[t]);
        assert!(found.iter().zip(expected).all(|(x, y)| (x - y).abs() < 2e-6), "{found:?} for {expected:?}");
    }
}

#[test]
fn a_state_space_takes_its_rows_from_lines() {
    state_space! {
        struct Clean(Pair) -> Y { a: [[0.5, -0.25], [0, 0.5]], b: [[1, 0], [0.5, 1]], c: [1, 0.5] }
        struct Matlab(Pair) -> Y {
            a: [.5 -.25
                 0   .5],
            b: [1,0
                0.5,1],
            c: [1 .5],
        }
    }
    let (mut clean, mut matlab, input) = (Clean::new(), Matlab::new(), Pair::try_from_f64([1.0, -0.25]).unwrap());
    assert!((0..9).all(|_| clean.step(input) == matlab.step(input)));
    let shown = "with a = [[0.5, -0.25], [0, 0.5]], b = [[1, 0], [0.5, 1]], c = [[1, 0.5]]";
    assert!(Matlab::PROOF.to_string().contains(shown), "{}", Matlab::PROOF);
}

#[test]
fn each_form_of_a_plant_gives_one_proof_and_is_printed_with_its_powers() {
    pid! {
        struct Law(X) -> Y { kp: 0.5 }
    }
    closed_loop! {
        struct Delays(Law) { plant: { b: [0 0 .5], a: [1 -.5 0] }, reference: [-.5 .5] }
        struct Powers(Law) { plant: { num: [0.5], den: [1, -0.5, 0] }, reference: [-0.5, 0.5] }
        struct Roots(Law) { plant: { poles: [0.5, 0], gain: 0.5 }, reference: [-0.5, 0.5] }
        struct Held(Law) { plant: { b: [2], a: [1, 2, 5], hold: 0.1 }, reference: [-0.5, 0.5] }
        struct HeldPowers(Law) { plant: { num: [0, 2], den: [1, 2, 5], hold: 0.1 }, reference: [-0.5, 0.5] }
        struct HeldRoots(Law) { plant: { poles: [-1+2j -1-2j], gain: 2, hold: 0.1 }, reference: [-0.5, 0.5] }
    }
    for (proof, like, shown) in [
        (Delays::PROOF, Powers::PROOF, "is 0.5 z^-2 / (1 - 0.5 z^-1)\n"),
        (Powers::PROOF, Roots::PROOF, "is 0.5 / (z^2 - 0.5 z)\n"),
        (Roots::PROOF, Delays::PROOF, "is 0.5 * 1 / ((z - 0.5) (z))\n"),
        (Held::PROOF, HeldPowers::PROOF, "is 2 / (s^2 + 2 s + 5), held and sampled every 0.1\n"),
        (HeldRoots::PROOF, Held::PROOF, "is 2 * 1 / ((s + 1 - 2j) (s + 1 + 2j)), held"),
    ] {
        assert_eq!(proof.plant_output(0).range(), like.plant_output(0).range());
        assert!(proof.to_string().contains(shown) && proof.to_string().contains("stays in [-0.5, 0.5]"), "{proof}");
    }
}

#[test]
fn a_block_prints_its_design_as_it_was_understood() {
    filter! {
        struct Taps(X) -> Y { b: [1 2 .5]/4 }
        struct Cascade(X) -> Y { sos: [1 0 -1 1 -.5 0; 1 1 0 2 0 .5], gain: .5 }
    }
    pid! {
        struct Tuned(X) -> Y { kp: X = np.float64(0.5), ki: .25f }
    }
    for (proof, shown) in [
        (Taps::PROOF, "(1/4 + 2/4 z^-1 + 0.5/4 z^-2)"),
        (Cascade::PROOF, "0.5 * (1 - z^-2) / (1 - 0.5 z^-1) * (1 + z^-1) / (2 + 0.5 z^-2)"),
        (Tuned::PROOF, "kp = 0.5 at first, ki = 0.25"),
    ] {
        assert!(proof.to_string().contains(&format!("its design is {shown}\n")), "{proof}");
    }
}

#[test]
fn constants_and_ranges_have_the_same_reader() {
    constants! {
        const TAPS = array([0.25, 0.5 ], dtype=float32);
        const HALF = .5f, Word<U0, U7>;
        const TURN = [0 -1
                      1  0];
    }
    let v = Pair::try_from_f64([1.0, 0.5]).unwrap();
    assert_eq!(format!("{TAPS:?} {HALF:?} {:?}", k! {[1 2 .5]}), "[0.25, 0.5] 0.5 [1, 2, 0.5]");
    assert_eq!((TURN * v).to_f64()[..], [-0.5, 1.0]);
    assert_eq!(v.dot(k!([1 2]/4, Word<U0, U7>)).to_f64(), 0.5);

    type W = Word<U1, U14>;
    let _: Fix<W, range!(-0.5, 0.50)> = Fix::<W, range!([-.5 .5])>::MAX;
    type Each = Vector<W, U2, range!([-1, 1], [0, 0.5])>;
    let _: Each = Vector::<W, U2, range!([-1 1; 0 .5])>::default();
}

#[test]
fn numbers_may_pass_through_other_macros() {
    macro_rules! shown {
        (literals $($x:literal)*) => { shown!(tokens [$($x)*]) };
        (expressions $($x:expr),*) => { shown!(tokens [$(-$x/2),*]) };
        (trees $($x:tt)*) => { shown!(tokens [1, $(-$x),*]) };
        (halves [$($x:tt)*] [$($y:tt)*]) => { shown!(tokens [$($x)* $($y)*]) };
        (parts $whole:literal $places:literal) => { shown!(tokens $whole.$places) };
        (whole $x:expr) => { shown!(tokens $x) };
        (inside $x:literal) => { shown!(tokens [1 -2 .5 $x -$x]) };
        (tokens $($text:tt)*) => { format!("{:?}", k!($($text)*)) };
    }
    assert_eq!(shown! { tokens [1 -2 .5] }, "[1, -2, 0.5]");
    assert_eq!(shown! { literals 1 -2 3 }, "[1, -2, 3]");
    assert_eq!(shown! { expressions 1, -3, 1/3 }, "[-1/2, 3/2, -1/6]");
    assert_eq!(shown! { trees 2 3 }, "[1, -2, -3]");
    assert_eq!(shown! { parts 1 05 }, "1.05");
    assert_eq!(shown! { whole [1 -2] }, "[1, -2]");
    assert_eq!(shown! { inside 3 }, "[1, -2, 0.5, 3, -3]");
    let joined = shown! { halves [1 2]
    [3 4] };
    assert_eq!(joined, "[1, 2, 3, 4]");

    macro_rules! lag {
        ($name:ident, $pole:expr, $taps:expr, $mode:ident, $format:ty) => {
            filter! { struct $name(X) -> Y { b: $taps, a: [1, -$pole], saturate: $mode, coefficients: $format } }
        };
    }
    lag!(Lag, 1 / 2, [0.25, 0.25], output, Word<U1, U14>);
    assert_eq!(step_response!(Lag)[..2], [0.25, 0.625]);
}

#[test]
fn a_gain_of_one_is_not_rounded_past_the_type() {
    type Q31 = Fix<Word<U0, U31>>;
    type Q63 = Fix<Word<U0, U63, Floor>>;
    filter! {
        struct Mean(Q31) -> Q31 { b: [0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1] }
        struct Fine(Q63) -> Q63 { b: [1 1 1 1 1]/5 }
        struct Lag(Q31) -> Q31 { b: [0.1], a: [1, -0.9] }
    }
    assert!([Mean::PROOF, Fine::PROOF, Lag::PROOF].iter().all(|proof| proof.error().unwrap() < 1e-7));
    for end in [Q31::MIN, Q31::MAX] {
        assert!((Mean::steady(end).step(end).to_f64() - end.to_f64()).abs() <= Mean::PROOF.error().unwrap());
        assert!((Lag::steady(end).step(end).to_f64() - end.to_f64()).abs() <= Lag::PROOF.error().unwrap());
    }
}
