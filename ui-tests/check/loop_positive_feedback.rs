use surefix::prelude::*;

type W = Word<U12, U19>;
type Miss = Fix<W, range!(-1, 1)>;
type Drive = Fix<W, range!(-7, 7)>;
type State = Vector<W, U4, range!([-1, 1], [-0.6, 0.6], [-3, 3], [-2, 2])>;

block! {
    struct Controller(z: State, e: Miss) -> Drive {
        let a = k!([
            [-1.03, -0.5, 0, 0],
            [1, 0, 0, 0],
            [0.0511, 0.0216, -513.9303, 510.7020],
            [0.0314, 0.0122, -315.2434, 316.2515],
        ]);
        let b = k!([5, 0, -1023.4, -632.5]);
        let c = k!([0.0002, 0.001, -1.6189, -1.0018]);
        ((z + k!(0.0001) * (a * z + b * e)).saturate::<State>(), c.dot(z))
    }
}

closed_loop! {
    struct Loop(Controller) {
        plant: { a: [[1, 1], [1, 0]], b: [2, 0], c: [0.5, 0.5], hold: 0.0001 },
        input: measurement,
        initial: [[0], [1]],
    }
}

fn main() {}
