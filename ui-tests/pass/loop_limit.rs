use surefix::prelude::*;

type Miss = Fix<Word<U3, U16>, range!(-4, 4)>;

filter! {
    struct Cruise(Miss) -> Fix<Word<U5, U14>, range!(-30, 30)> { b: [1.51, -1.3586], a: [1.0, -1.0], saturate: state }
}

closed_loop! {
    struct Loop(Cruise) {
        plant: { b: [0, 0.0264], a: [1.0, -0.9998] },
        input: error,
        reference: [-1, 1],
    }
}

fn main() {
    assert!(Loop::PROOF.range().1 > 0.0);
}
