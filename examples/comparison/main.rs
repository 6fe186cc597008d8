//! Prints the table of `docs/tightness.md`: our bounds beside Gappa's, on published kernels.

mod kernels;
mod table;

fn main() {
    print!("{}", table::markdown());
}
