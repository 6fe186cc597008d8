use surefix::prelude::*;

type X = Fix<Word<U23, U40>, range!(0, 5)>;

proved! {
    fn grow(x: X) -> Fix<Word<U23, U40>> {
        x.exp()
    }
}

fn main() {}
