use surefix::prelude::*;

type W = Word<U7, U8>;
type Square = Matrix<W, U34, U34, range!(-1, 1)>;
type Row = Matrix<W, U1, U34, range!(-1, 1)>;

constants! {
    const WEIGHTS = [1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0];
}

proved! {
    pub fn product(row: Row, square: Square) -> Matrix<W, U34, U34> {
        WEIGHTS * (row * square)
    }
}

fn main() {}
