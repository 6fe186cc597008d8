//! Bodies that `#[prove]` must get right, each of a kind that is easy to get wrong. `.ci/hunt --prove` looks for more.

mod arrays;
mod certificates;
mod constants;
mod formats;
mod inference;
