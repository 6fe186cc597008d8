use surefix::Bound;

struct Mine;

impl Mine {
    fn accepts<B: Bound>() {}
}

fn main() {
    Mine::accepts::<surefix::Within>();
}
