//! `proved!` functions and blocks as callees.

use super::describe::Describe;
use crate::arith::interval::Interval;
use crate::blocks::certificate::BlockCertificate;
use crate::proof::certificate::Certificate;
use crate::trace::code::Type;

pub enum Proof {
    Function(Certificate),
    Block(BlockCertificate),
}

pub trait Certified {
    const PROOF: Proof;
}

/// It is generic, so that a certificate is summed up only if a body calls its function.
pub struct Callee<T>(pub T);

impl<T: Certified> Describe for Callee<T> {
    const TYPE: Type = {
        let ((lo, hi), error) = match T::PROOF {
            Proof::Function(proof) => (proof.range(), proof.error()),
            // A block's error bound is for exact inputs at every step, of which a body sees only one.
            Proof::Block(proof) => (proof.range(), None),
        };
        Type::Certified(Interval { lo, hi }, if let Some(error) = error { error } else { f64::INFINITY })
    };
}
