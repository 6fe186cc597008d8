use surefix::prelude::*;

type W = Word<U11, U20>;
type State = Vector<W, U4, range!([-1, 1], [-0.5, 0.5], [-3, 3], [-2, 2])>;

proved! {
    /// One forward-Euler step of the paper's controller.
    fn control(z: State, y: Fix<W, range!(-1, 1)>) -> (State, Fix<W, range!(-7, 7)>) {
        let a = k!([
            [-1.03, -0.5, 0, 0],
            [1, 0, 0, 0],
            [0.0511, 0.0216, -513.9303, 510.7020],
            [0.0314, 0.0122, -315.2434, 316.2515],
        ]);
        let b = k!([5, 0, -1023.4, -632.5]);
        let c = k!([0.0002, 0.001, -1.6189, -1.0018]);
        ((z + k!(0.0001) * (a * z + b * y)).saturate::<State>(), c.dot(z))
    }
}

fn main() {
    let (z, _) = control(State::default(), Fix::new(k!(0.5)));
    assert!((z.to_f64()[2] + 0.05117).abs() < 0.001);
    assert_eq!(control::PROOF.integer_bits(), Some(12));
}
