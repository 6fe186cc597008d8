use surefix::prelude::*;

type W = Word<U3, U12>;
type State = Vector<W, U2, range!([-1, 1], [-2, 2])>;

proved! {
    fn advance(x: State) -> State {
        k!([[0.5, 0.25], [0, 0.5]]) * x
    }
}

fn main() {}
