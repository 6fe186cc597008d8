use surefix::Bound;

struct Mine;

impl Bound for Mine {
    type Scope = <surefix::Within as Bound>::Scope;
    type Term<F: surefix::Format, N: surefix::Nat> = <surefix::Within as Bound>::Term<F, N>;
}

fn main() {}
