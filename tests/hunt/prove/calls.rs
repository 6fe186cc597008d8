// The start of each generated crate. Each line of input names a function and gives its arguments as integers.
// The answer is a line with its certificate, and then its result and its `&mut` arguments as integers.

#![allow(warnings)]

use surefix::Certificate;
use surefix::prelude::*;

type Words = std::vec::IntoIter<i128>;

trait Wire {
    fn read(words: &mut Words) -> Self;
    fn write(&self, words: &mut Vec<i128>);
}

macro_rules! wire {
    ($type:ty, |$from:ident| $read:expr, |$this:ident, $to:ident| $write:expr $(, $($generics:tt)*)?) => {
        impl<$($($generics)*)?> Wire for $type {
            fn read($from: &mut Words) -> Self { $read }
            fn write(&self, $to: &mut Vec<i128>) { let $this = self; $write; }
        }
    };
}

macro_rules! integers {
    ($($type:ty)*) => { $(wire!($type, |w| w.next().unwrap().try_into().unwrap(), |x, w| w.push(*x as i128));)* };
}

macro_rules! record {
    ($type:ident $($field:ident)*) => { wire!($type, |w| $type { $($field: Wire::read(w)),* }, |x, w| { $(x.$field.write(w);)* }); };
}

macro_rules! variants {
    ($type:ident $($tag:literal $variant:ident { $($field:tt $name:ident)* })*) => {
        wire!(
            $type,
            |w| match w.next().unwrap() { $($tag => $type::$variant { $($field: Wire::read(w)),* },)* _ => unreachable!() },
            |x, w| match x { $($type::$variant { $($field: $name),* } => { w.push($tag); $($name.write(w);)* })* }
        );
    };
}

integers!(u8 u16 u32 u64 usize i8 i16 i32 i64);
wire!(bool, |w| w.next().unwrap() == 1, |x, w| w.push(*x as i128));
wire!((), |w| (), |x, w| ());
wire!((A, B), |w| (A::read(w), B::read(w)), |x, w| (x.0.write(w), x.1.write(w)), A: Wire, B: Wire);
wire!([T; N], |w| std::array::from_fn(|_| T::read(w)), |x, w| x.iter().for_each(|x| x.write(w)), T: Wire, const N: usize);
wire!(Option<T>, |w| bool::read(w).then(|| T::read(w)), |x, w| (x.is_some().write(w), x.as_ref().map(|x| x.write(w))), T: Wire);
wire!(
    Fix<F, surefix::Within<R>>,
    |w| Self::try_from_raw_int(w.next().unwrap()).unwrap(),
    |x, w| w.push(x.to_raw().into()),
    F: surefix::Format<Raw: Into<i128>>, R: surefix::RangeSpec
);

type Case = (&'static str, Certificate, fn(&mut Words, &mut Vec<i128>));

fn serve(cases: &[Case]) {
    std::panic::set_hook(Box::new(|_| ()));
    let mut verified = std::collections::BTreeSet::new();
    for line in std::io::stdin().lines().map(Result::unwrap) {
        let mut words = line.split_whitespace();
        let name = words.next().unwrap();
        let &(_, proof, call) = cases.iter().find(|case| case.0 == name).unwrap();
        let mut words = words.map(|word| word.parse().unwrap()).collect::<Vec<_>>().into_iter();
        let answer = std::panic::catch_unwind(move || {
            let mut outputs = Vec::new();
            call(&mut words, &mut outputs);
            outputs
        });
        let claim = |(low, high): (f64, f64), error: Option<f64>| format!("[{low:?}, {high:?}, {:?}]", error.unwrap_or(-1.0));
        let each = (0..proof.result_count()).map(|i| claim(proof.result(i).range(), proof.result(i).error()));
        let claims: Vec<_> = [claim(proof.range(), proof.error())].into_iter().chain(each).collect();
        let answer = answer.map_or("null".into(), |outputs| format!("{outputs:?}"));
        let lasting = proof.field("self.level").and_then(|level| level.error()).unwrap_or(-1.0);
        let breach = verified.insert(name.to_string()).then(|| proof.try_verify(60, 0).err()).flatten();
        let breach = breach.map_or(String::new(), |why| why.to_string().replace(['\n', '"', '…'], " "));
        println!("[[{}], {answer}, {lasting:?}, \"{breach}\"]", claims.join(", ").replace("inf", "1e999"));
    }
}
