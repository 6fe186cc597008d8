//! The number type against exact rationals. Run it in debug and with `--release`.

mod constants;
mod convert;
mod edges;
mod false_proofs;
mod field;
mod layout;
mod oracle;
mod signatures;
mod sizes;
mod small;
mod text;
mod vectors;
