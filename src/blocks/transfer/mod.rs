//! A transfer function, in each of the forms that design tools give.

pub mod arrange;
pub mod cascade;
mod deflation;
pub mod forms;
mod laguerre;
pub mod residual;
pub mod roots;

#[cfg(test)]
mod tests;
