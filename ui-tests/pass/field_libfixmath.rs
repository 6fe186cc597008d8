use surefix::prelude::*;

fn main() {
    let rounded = Fix::<Word<U15, U16>>::MAX.to_int::<i32>();
    assert_eq!(i64::from(rounded), 32768);
}
