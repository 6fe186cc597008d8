//! Each error works with `?`, `anyhow` and threads.

use static_assertions::assert_impl_all;
use std::error::Error;
use surefix::prelude::*;

assert_impl_all!(surefix::RangeError: core::error::Error, Send, Sync, Copy, defmt::Format);
assert_impl_all!(surefix::ParseError: core::error::Error, Send, Sync, Copy, defmt::Format);
assert_impl_all!(surefix::DomainError: core::error::Error, Send, Sync, Copy, defmt::Format);
assert_impl_all!(surefix::Breach<Fix<Word<U3, U4>>>: core::error::Error, Send, Sync, Copy, defmt::Format);
assert_impl_all!(surefix::study::Refusal: core::error::Error, Send, Sync);
assert_impl_all!(surefix::exact::Failure: core::error::Error, Send, Sync);

#[test]
fn a_boxed_error_keeps_its_text() {
    type Unit = Fix<Word<U3, U4>, range!(0, 1)>;
    fn read(text: &str) -> Result<Unit, Box<dyn Error + Send + Sync>> {
        Ok(Fix::try_from_raw(text.parse::<Fix<Word<U3, U4>>>()?.to_raw())?)
    }
    assert_eq!(read("2").unwrap_err().to_string(), "2 (raw 32) is outside the range [0, 1]");
    assert_eq!(read("two").unwrap_err().to_string(), "not a number: expected a decimal number");
}
