//! No constructor makes a value with the type of a marked input.

use surefix::prelude::*;

type X = Fix<Word<U3, U12>, range!(-2, 2)>;

fn another<T: Default>(_: T) -> T {
    T::default()
}

proved! {
    fn nothing(x: X) -> Fix<Word<U3, U12>, range!(0, 0)> {
        x - another(x)
    }
}

fn main() {}
