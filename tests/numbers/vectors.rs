//! Vectors and matrices.

use crate::oracle::{Declared, Judge, Q, dyadic, value};
use surefix::prelude::*;

type W = Word<U3, U4>;
type State = Vector<W, U2, range!([-1, 1], [-0.5, 2])>;
type Gains = Matrix<W, U2, U3, range!(-1, 1)>;
type Long = Vector<Word<U1, U14>, U256, range!(-1, 1)>;

proved! {
    fn advance(x: State, u: Fix<W, range!(-1, 1)>) -> (State, Fix<W>) {
        ((k!([[0.9, 0.1], [-0.2, 0.5]]) * x + k!([0, 1]) * u).saturate::<State>(), k!([1, -1]).dot(x))
    }

    fn gram(m: Gains) -> Matrix<W, U2, U2> {
        m * m.transpose()
    }

    fn elements(x: State) -> (Vector<W, U2>, Fix<W>, Vector<W, U2>) {
        (-x / k!(2) - x, (x - x).at::<U1>(), vector![x.at::<U1>(), x.at::<U0>() * x.at::<U0>()])
    }

    fn long_dot(a: Long, b: Long) -> Fix<Word<U9, U6>> {
        a.wide().dot(b)
    }

    /// Every product overflows the format, and the sum does not.
    fn cancelling(x: Vector<W, U2, range!(7, 7.5)>) -> Fix<W> {
        x.dot(k!([7, -7]))
    }
}

#[test]
fn a_state_space_step_reads_like_its_equation() {
    let (next, output) = advance(State::try_from_f64([1.0, 2.0]).unwrap(), Fix::MIN);
    assert_eq!((next.to_string(), output.to_f64()), ("[1, -0.1875]".into(), -1.0));
    let ranges = [0, 1, 2].map(|i| advance::PROOF.result(i).range());
    assert_eq!(ranges, [(-0.9375, 1.0), (-0.5, 2.0), (-3.0, 1.5)]);
    advance::PROOF.verify();
}

#[test]
fn matrices_multiply_and_transpose() {
    let m = Gains::try_from_f64([1.0, 0.5, 0.0, -1.0, 0.5, 0.25]).unwrap();
    assert_eq!(gram(m).to_string(), "[1.25, -0.75; -0.75, 1.3125]");
    assert_eq!(
        (m.transpose().to_string(), m.row::<U1>().to_string()),
        ("[1, -1; 0.5, 0.5; 0, 0.25]".into(), "[-1, 0.5, 0.25]".into())
    );
    assert_eq!([0, 1].map(|i| gram::PROOF.result(i).range()), [(0.0, 3.0), (-3.0, 3.0)]);
    gram::PROOF.verify();
}

#[test]
fn each_element_keeps_its_range_and_history() {
    let ranges = [0, 1, 2, 3, 4].map(|i| elements::PROOF.result(i).range());
    assert_eq!(ranges, [(-1.5, 1.5), (-3.0, 0.75), (0.0, 0.0), (-0.5, 2.0), (0.0, 1.0)]);
    assert_eq!(elements(State::try_from_f64([-0.5, 2.0]).unwrap()).2.to_string(), "[2, 0.25]");
    assert!(elements::PROOF.verify().is_exhaustive());
}

#[test]
fn each_element_is_checked_on_the_way_in() {
    let error = State::try_from_f64([-1.0, -1.0]).unwrap_err();
    assert_eq!(
        (error.element(), error.to_string()),
        (Some(1), "element 1: -1.0 is outside the range [-0.5, 2]".into())
    );
    assert_eq!([[17, 0], [16, 33]].map(|raws| State::try_from_raw(raws).unwrap_err().element()), [Some(0), Some(1)]);
    assert!(State::try_from_f64([f64::NAN, 0.0]).is_err());
    let scalars = [Fix::MIN, Fix::MAX];
    assert!(Vector::<W, U2, range!(-1, 2)>::from_elements(scalars).iter().eq(scalars));
}

#[test]
fn a_dot_product_of_256_terms_is_rounded_once() {
    let mut judge = Judge::new(long_dot::PROOF);
    let patterns: [fn(usize) -> i16; 4] =
        [|_| 16384, |_| -16384, |i| (i * i * 37 % 32768) as i16 - 16384, |i| i as i16];
    for (a, b) in patterns.iter().flat_map(|a| patterns.iter().map(move |b| (a, b))) {
        let exact = dyadic((0..256).map(|i| i128::from(a(i)) * i128::from(b(i))).sum(), 28);
        let [a, b] = [a, b].map(|pattern| Long::try_from_raw::<256>(core::array::from_fn(pattern)).unwrap());
        judge.check(long_dot(a, b), &exact, &exact);
    }
    judge.expect_attained();
    assert_eq!(long_dot::PROOF.error(), Some(1.0 / 128.0));
}

#[test]
fn only_the_sum_of_a_dot_product_must_fit() {
    let mut judge = Judge::new(cancelling::PROOF);
    for (a, b) in Fix::all().flat_map(|a| Fix::all().map(move |b| (a, b))) {
        let exact: Q = (value(a) - value(b)) * dyadic(7, 0);
        judge.check(cancelling(Vector::from_elements([a, b])), &exact, &exact);
    }
    judge.expect_attained();
}

#[test]
fn a_named_list_may_depend_on_cfg() {
    constants! {
        #[cfg(test)]
        const GAINS = [1, 2];
        /// Never built.
        #[cfg(not(test))]
        const GAINS = [3, 4];
    }
    assert_eq!(format!("{GAINS:?}"), "[1, 2]");
}
