use surefix::prelude::*;

type Stick = fix!(i16, -1, 1);
type Ratio = fix!(i16, -100, 100);

pub struct Inner {
    value: Stick,
}

pub struct Outer(Inner);

impl std::ops::Deref for Outer {
    type Target = Inner;

    fn deref(&self) -> &Inner {
        &self.0
    }
}

#[prove]
pub fn ratio(given: &Inner) -> Ratio {
    1.0 / given.value.max(0.01)
}

fn main() {}
