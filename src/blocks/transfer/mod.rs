//! A transfer function, in each of the forms that design tools give.

pub mod forms;
pub mod roots;
