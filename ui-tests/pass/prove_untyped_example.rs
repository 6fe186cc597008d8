use surefix::prelude::*;

#[prove]
fn next(code: Option<u8>, count: u8) -> u8 {
    match code {
        Some(0 | 1) | None => count,
        Some(_) => count.saturating_add(1),
    }
}

fn main() {
    assert_eq!(next(Some(2), 255), 255);
}
