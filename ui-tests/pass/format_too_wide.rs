use surefix::prelude::*;

type Long = Fix<Word<U31, U32>, range!(-1, 1)>;

proved! {
    fn cube(x: Long) -> Long {
        (x.wide() * x).narrow::<Long>().wide() * x
    }
}

fn main() {}
