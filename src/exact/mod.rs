//! The exact backend, and the paper's bit-stream model.
