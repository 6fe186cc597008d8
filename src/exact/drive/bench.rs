//! What is known of the types in a signature, and the call of the shipped code.

use crate::trace::code::{Function, Key, Type};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{boxed::Box, rc::Rc, string::String, string::ToString, vec, vec::Vec};
use core::any::{Any, TypeId, type_name};

pub type Boxed = Box<dyn Any>;
pub type Visit<'a> = &'a mut dyn FnMut(&mut dyn Any);
/// Visits a part of a value, unless the value is a variant that lacks it.
pub type Reach = Box<dyn Fn(&mut dyn Any, Visit)>;
pub type Build = Rc<dyn Fn(&Bench) -> Option<Boxed>>;
type Test = Box<dyn Fn(&dyn Any) -> bool>;
type Call = Box<dyn Fn(&mut [Option<Boxed>]) -> Boxed>;

/// The variants of an `Option` or a `Result`, under names that no other has.
pub const SIDES: [&str; 2] = ["?0", "?1"];

pub struct Variant {
    pub test: Test,
    /// It is missing if the body never names all the fields.
    pub build: Option<Build>,
}

/// Reads and sets a raw value.
#[derive(Clone, Copy)]
pub struct Number {
    pub get: fn(&dyn Any) -> i128,
    pub set: fn(&mut dyn Any, i128),
}

/// What is known of one type.
pub struct Shape {
    pub number: Option<Number>,
    pub fields: BTreeMap<String, Reach>,
    pub element: Option<fn(&mut dyn Any, usize, Visit)>,
    pub variants: BTreeMap<&'static str, Variant>,
    pub start: Option<Build>,
    pub assign: fn(&mut dyn Any, Boxed),
}

#[derive(Default)]
pub struct Bench {
    shapes: BTreeMap<TypeId, Shape>,
    /// The values that the user gave to start from.
    pub(crate) given: BTreeMap<TypeId, Build>,
    /// The type of each parameter, behind its reference, and that type's name.
    pub(crate) parameters: Vec<(TypeId, &'static str)>,
    /// It takes the arguments that are passed by value.
    pub(crate) call: Option<Call>,
}

pub fn cast<T: Any>(value: &mut dyn Any) -> &mut T {
    value.downcast_mut().expect("surefix: a shape serves only its own type")
}

pub fn unbox<T: Any>(value: Boxed) -> T {
    *value.downcast().expect("surefix: a shape builds only its own type")
}

impl Bench {
    /// Runs the drivers of a function's callees, and then its own.
    pub(crate) fn of(function: &'static Function) -> Self {
        let (mut bench, mut pending, mut seen) = (Self::default(), vec![function.types], BTreeSet::new());
        while let Some(kind) = pending.pop() {
            if let Type::Tuple(members) = kind {
                pending.extend(*members);
            } else if let Type::Function(callee) = kind
                && seen.insert(core::ptr::from_ref(callee.code))
            {
                pending.push(callee.types);
                callee.driver.inspect(|driver| driver(&mut bench));
            }
        }
        (bench.parameters, bench.call) = (Vec::new(), None);
        function.driver.inspect(|driver| driver(&mut bench));
        bench
    }

    /// The bench that a driver is handed.
    pub fn from_any(bench: &mut dyn Any) -> &mut Self {
        cast(bench)
    }

    pub fn parameter<T: Any + ?Sized>(&mut self, _: core::marker::PhantomData<T>) {
        self.parameters.push((TypeId::of::<T>(), type_name::<T>()));
    }

    pub fn calls<R: Any>(&mut self, call: impl Fn(&mut [Option<Boxed>]) -> R + 'static) {
        self.call = Some(Box::new(move |arguments| Box::new(call(arguments))));
    }

    pub(crate) fn learn<T: Any>(&mut self) -> &mut Shape {
        self.shapes.entry(TypeId::of::<T>()).or_insert_with(|| Shape {
            number: None,
            fields: BTreeMap::new(),
            element: None,
            variants: BTreeMap::new(),
            start: None,
            assign: |place, value| *cast::<T>(place) = unbox(value),
        })
    }

    pub(crate) fn shape(&self, of: &dyn Any) -> Option<&Shape> {
        self.shapes.get(&of.type_id())
    }

    /// Some value of a type: the user's, the default, or a variant that can be built.
    pub(crate) fn start(&self, kind: TypeId) -> Option<Boxed> {
        let shape = self.shapes.get(&kind);
        let variants = shape.iter().flat_map(|shape| shape.variants.values()).map(|variant| variant.build.as_ref());
        let ways = [self.given.get(&kind), shape.and_then(|shape| shape.start.as_ref())].into_iter().chain(variants);
        ways.flatten().find_map(|build| build(self))
    }

    pub fn make<T: Any>(&self) -> Option<T> {
        self.start(TypeId::of::<T>()).map(unbox)
    }

    /// Visits the part at the end of some keys, if it is there. False if there is no known way to it.
    pub(crate) fn reach(&self, value: &mut dyn Any, keys: &[Key], visit: Visit) -> bool {
        let [Key(index, name), rest @ ..] = keys else {
            visit(value);
            return true;
        };
        let (Some(shape), mut known) = (self.shape(value), true) else { return false };
        let inside = &mut |part: &mut dyn Any| known = self.reach(part, rest, visit);
        let field = match *name {
            "" | "[" => shape.fields.get(&index.to_string()),
            "?" => shape.fields.get(SIDES[*index as usize]),
            name => shape.fields.get(name),
        };
        match (shape.element, field) {
            (Some(element), _) => element(value, *index as usize, inside),
            (None, Some(field)) => field(value, inside),
            (None, None) => return false,
        }
        known
    }

    /// Whether a value is a variant, if there is a way to tell.
    pub(crate) fn is(&self, value: &dyn Any, variant: &str) -> Option<bool> {
        Some((self.shape(value)?.variants.get(variant)?.test)(value))
    }

    /// Makes a value a variant, if that can be built.
    pub(crate) fn turn(&self, value: &mut dyn Any, variant: &str) {
        if let Some(shape) = self.shape(value)
            && let Some(Variant { test, build: Some(build) }) = shape.variants.get(variant)
            && !test(value)
            && let Some(new) = build(self)
        {
            (shape.assign)(value, new);
        }
    }
}
