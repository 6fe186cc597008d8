use surefix::prelude::*;

use surefix::__private::{Call, Checked, Replayed, replay, signature};

type W = Word<U3, U12>;
type Any = Fix<W, range!(1, 2)>;
type Taken = Fix<W, range!(0, 2)>;
type Given = Fix<W, range!(1, 2)>;

fn main() {
    surefix::__body!(guarded same(x: Any) -> Any, Replayed<Any>, { x });

    fn relabel<A, R, T>(_: &impl Fn(Call<'static>, A) -> Checked<A, R, T>) -> impl Fn(Call<'static>, (Taken,)) -> Checked<(Taken,), Given, T> {
        |_, _| unreachable!()
    }
    let _ = SUREFIX_FUNCTION;
    let forged = signature(&relabel(&surefix_body::<()>));
    assert!(replay(forged, &["x"], (Taken::MIN,)).is_ok());
}
