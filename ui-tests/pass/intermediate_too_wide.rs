use surefix::prelude::*;

type Fine = Fix<Word<U27, U60>, range!(-1, 1)>;

proved! {
    fn product(a: Fine, b: Fine) -> Fine {
        a * b
    }
}

fn main() {}
