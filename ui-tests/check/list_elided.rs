use surefix::prelude::*;

type Unit = Fix<Word<U1, U14>, range!(-1, 1)>;
type Out = Fix<Word<U7, U8>>;

filter! {
    struct Block(Unit) -> Out { b: [ 5.00387488e-20 -1.57764963e-05 -3.00791748e-05 ... -3.00791748e-05
 -1.57764963e-05  5.00387488e-20] }
}

fn main() {}
