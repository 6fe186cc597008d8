use surefix::prelude::*;

#[prove]
fn next(code: Option<u8>, count: u8) -> u8 {
    match code {
        Some(0 | 1) | None => count,
        Some(_) => count + 1,
    }
}

fn main() {}
