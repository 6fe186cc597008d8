use surefix::prelude::*;

type W = Word<U3, U12>;

pub type X = Fix<W, range!(2)>;

fn main() {}
