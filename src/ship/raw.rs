//! `to_raw` and `saturating_from_raw` as callees. The shipped code calls them as they are.

use super::describe::Describe;
use crate::format::Format;
use crate::number::bound::Within;
use crate::number::fix::Fix;
use crate::number::ranges::Uniform;
use crate::trace::code::Type;
use core::marker::PhantomData;

pub struct Raw<T, const OUT: bool>(PhantomData<T>);

impl<T: Describe, const OUT: bool> Describe for Raw<T, OUT> {
    const TYPE: Type = if OUT { Type::ToRaw(&T::TYPE) } else { Type::FromRaw(&T::TYPE) };
}

#[doc(hidden)]
impl<F: Format, R: Uniform> Fix<F, Within<R>> {
    pub fn __surefix_method_to_raw(&self) -> Raw<Self, true> {
        Raw(PhantomData)
    }

    pub fn __surefix_fn_saturating_from_raw() -> Raw<Self, false> {
        Raw(PhantomData)
    }
}
