//! Tells the library the name of its target, since stable Rust has no `cfg` for an Arm core's instructions.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=SUREFIX_TARGET={}", std::env::var("TARGET").unwrap_or_default());
}
