//! Gives a block's certificate the shipped code, for `verify`. Without the feature `exact` it gives nothing.

use crate::blocks::certificate::BlockCertificate;
use crate::blocks::closed::control::Code;
use crate::blocks::design::custom::Custom;
use crate::proof::certificate::Certificate;

/// The certificate of the block whose state is `C`.
#[cfg(not(feature = "exact"))]
pub const fn driven<C>(certificate: BlockCertificate) -> BlockCertificate {
    certificate
}

#[cfg(feature = "exact")]
pub use exact::driven;

/// The code that a block's certificate has.
#[cfg_attr(not(feature = "exact"), expect(unused_variables))]
pub const fn code(certificate: BlockCertificate) -> Code {
    #[cfg(feature = "exact")]
    return certificate.subject;
    #[cfg(not(feature = "exact"))]
    Code::Unknown
}

/// The certificate of a loop whose blocks have this code.
#[cfg_attr(not(feature = "exact"), expect(unused_variables))]
pub const fn driven_loop(certificate: BlockCertificate, codes: &'static [Code]) -> BlockCertificate {
    BlockCertificate {
        #[cfg(feature = "exact")]
        subject: Code::Loop(codes),
        ..certificate
    }
}

impl Custom {
    /// The certificate of a design that `prove` accepts, whose step has the certificate `step`.
    #[cfg_attr(not(feature = "exact"), expect(unused_variables))]
    pub const fn certificate(&'static self, step: &'static Certificate) -> BlockCertificate {
        BlockCertificate {
            #[cfg(feature = "exact")]
            subject: crate::blocks::driver::Subject::Custom(self, step),
            ..self.bounds.certificate()
        }
    }
}

#[cfg(feature = "exact")]
mod exact {
    use crate::blocks::certificate::BlockCertificate;
    use crate::blocks::driver::{Design, Shipped, Subject};
    use crate::blocks::run::filter::Filter;
    use crate::blocks::run::linear::Linear;
    use crate::blocks::run::pid::{Pid, PidBlock};
    use crate::blocks::run::port::Scalar;
    use crate::blocks::run::rate_limiter::{RateLimiter, RateLimiterBlock};
    use crate::blocks::run::state_space::StateSpace;
    use crate::proof::signature::Value;
    use alloc::boxed::Box;

    /// The state of a block whose code is the library's.
    pub trait Driven: Shipped + 'static {
        /// Its design.
        const DESIGN: Design;
        /// As the block's `new`.
        fn start() -> Box<dyn Shipped>;
    }

    /// The certificate of the block whose state is `C`.
    pub const fn driven<C: Driven>(certificate: BlockCertificate) -> BlockCertificate {
        BlockCertificate { subject: Subject::Designed(C::DESIGN, Some(C::start)), ..certificate }
    }

    fn give<Y: Value>((output, limited): (Y, bool), mut put: &mut dyn FnMut(i128)) -> Option<bool> {
        output.write(&mut put);
        Some(limited)
    }

    macro_rules! drivers {
        ($([$($generics:tt)*] $core:ty: $kind:ident, $rest:expr, { $($methods:tt)* })*) => {$(
            impl<$($generics)*> Driven for $core {
                const DESIGN: Design = Design::$kind(K::DESIGN);

                fn start() -> Box<dyn Shipped> {
                    Box::new($rest)
                }
            }

            impl<$($generics)*> Shipped for $core {
                $($methods)*
            }
        )*};
    }

    /// The methods of a block with one argument, whose `steady` is `$steady`.
    macro_rules! methods {
        ($steady:ident) => {
            fn step(&mut self, inputs: &[i128], put: &mut dyn FnMut(i128)) -> Option<bool> {
                give(Self::step(self, Value::read(inputs)?), put)
            }

            fn steady(&mut self, inputs: &[i128]) {
                if let Some(input) = Value::read(inputs) {
                    *self = Self::$steady(input);
                }
            }
        };
    }

    drivers! {
        [K: Linear<Input: Scalar, Output: Scalar> + 'static, const N: usize, const R: usize, const P: usize]
        Filter<K, N, R, P>: Linear, Self::rest(), { methods!(settled); }

        [K: Linear + 'static, const N: usize] StateSpace<K, N>: Linear, Self::rest(), { methods!(settled); }

        [K: RateLimiterBlock + 'static] RateLimiter<K>: Ramp, Self::REST, { methods!(steady); }

        [K: PidBlock + 'static, const N: usize] Pid<K, N>: Pid, Self::REST, {
            fn step(&mut self, inputs: &[i128], put: &mut dyn FnMut(i128)) -> Option<bool> {
                // An integrator has one input, which stands for both.
                give(Self::step(self, Value::read(inputs)?, Value::read(&inputs[inputs.len() - 1..])?), put)
            }

            fn tune(&mut self, term: usize, raw: i128) {
                if const { N > 0 } {
                    [Self::set_gain::<0>, Self::set_gain::<1>, Self::set_gain::<2>][term](self, raw);
                }
            }
        }
    }
}
