//! The designs run here at run time, which is far quicker than a compilation for each. `ui-tests`
//! shows how a fault reaches the user.

mod random;
mod refusals;

use super::sheet::Sheet;
extern crate std;
use std::string::String;

fn fault(sheet: &Sheet) -> Option<String> {
    sheet.fault.as_ref().map(|text| text.as_str().into())
}

pub fn on_a_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(64 << 20).spawn(test).unwrap().join().unwrap();
}
