//! Prints the table of `docs/tightness.md`: our bounds beside Gappa's, on published kernels.
//!
//! With the argument `search`, it prints instead the worst input that it finds for each. That wants `--release`.

mod kernels;
mod search;
mod table;

fn main() {
    if std::env::args().any(|argument| argument == "search") {
        for kernel in &kernels::KERNELS {
            println!("{}: {:?}", kernel.proof.name(), search::worst_input(&kernel.proof.algorithm().unwrap()));
        }
    } else {
        print!("{}", table::markdown());
    }
}
