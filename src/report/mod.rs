//! A certificate as a table, and as a page for a design review.

mod explanation;
mod html;
mod response;
mod rows;
mod table;

pub use explanation::Explanation;
