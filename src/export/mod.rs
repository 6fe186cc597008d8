//! A proved function and its claims, for other provers.
