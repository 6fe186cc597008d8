//! The features that fit surefix to other crates. `docs/features.md` describes them.

mod errors;
mod logging;
mod stored;
mod strategies;
mod with_fixed;
