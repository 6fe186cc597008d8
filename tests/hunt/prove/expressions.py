"""Writes random expressions. Most guard their divisors, domains, casts and indices; a reckless program does not always.

A kind is "real", "bool", an integer type, the name of a struct or an enum, `("array", kind, count)`,
`("tuple", kind, kind)`, `("option", kind)`, or a `Span` for a declared real.
"""

import random
from typing import NamedTuple

INTEGERS = "u8 i8 u16 i16 u32 i32 u64 i64".split()
LITERALS = "0.0 1.0 2.0 0.5 0.25 0.1 0.3 1.5 3.0 0.01 0.75 7.0 1.7 10.0 0.999".split()
PLAIN = "abs floor ceil round trunc fract signum sin cos atan tanh to_radians".split()


class Span(NamedTuple):
    name: str
    low: float
    high: float


class Variable(NamedTuple):
    code: str
    kind: object
    access: str = ""  # "inner" or "declared" if it may be assigned, and "input" if it is known to fit its type


def ends(type):
    bits = 64 if type == "usize" else int(type[1:])
    return (0, 2**bits - 1) if type[0] == "u" else (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)


def is_integer(kind):
    return kind in INTEGERS or kind == "usize"


def inner(kind):
    """The kind of a value that was read from a declared type."""
    return "real" if isinstance(kind, Span) else tuple(map(inner, kind)) if isinstance(kind, tuple) else kind


class Expressions:
    def __init__(self, seed):
        self.random, self.scope, self.records, self.callees = random.Random(seed), {}, {}, []
        self.risk, self.pure = self.random.choice([0, 0, 0.05, 0.15, 0.4]), 0

    def pick(self, *options):
        return self.random.choice(options)

    def chance(self, odds):
        return self.random.random() < odds

    def either(self, *weighted):
        """Calls one of some functions, and another if that one has nothing to give."""
        while True:
            if code := self.random.choices(weighted[1::2], weighted[::2])[0]():
                return code

    def dares(self):
        return self.chance(self.risk)

    def within(self, bound, write, pure=0):
        """Writes in a scope that has more variables; if `pure`, without assignments."""
        outer, self.scope, self.pure = self.scope, self.scope | bound, self.pure + pure
        code = write()
        self.scope, self.pure = outer, self.pure - pure
        return code

    def name(self, *taken):
        return self.pick(*(name for name in "abcuvwxyz" if name not in taken))

    def parts(self, variable):
        yield variable
        match variable.kind:
            case Span():
                pass
            case ("array", element, count):
                yield from self.parts(variable._replace(code=f"{variable.code}[#{count}#]", kind=element))
            case ("tuple", *members):
                for i, member in enumerate(members):
                    yield from self.parts(variable._replace(code=f"{variable.code}.{i}", kind=member))
            case kind if kind in self.records:
                for key, field in self.records[kind].items():
                    yield from self.parts(Variable(f"{variable.code}.{key}", field, "declared" if variable.access in ("inner", "declared") else "input"))

    def find(self, test, depth=0):
        """A variable or a part of one that passes a test. Later variables are likelier."""
        found = [[part for part in self.parts(variable) if test(part)] for variable in self.scope.values() if variable]
        if not (found := [parts for parts in found if parts]):
            return None
        part = self.pick(*self.random.choices(found, [(i + 1) ** 2 for i in range(len(found))])[0])
        pieces = part.code.split("#")
        pieces[1::2] = [self.within({}, lambda: self.index(int(count), depth), 1) for count in pieces[1::2]]
        return part._replace(code="".join(pieces))

    def read(self, kind, depth=0):
        return (found := self.find(lambda part: inner(part.kind) == kind and part.code != "self", depth)) and found.code

    def index(self, count, depth):
        if depth <= 0 or self.chance(0.4):
            return str(self.random.randrange(count))
        x, over = self.make(self.pick("usize", "usize", "u8", "u16"), depth - 1), self.dares()
        return self.pick(f"({x}.rem_euclid({count + over}) as usize)", f"({x}.clamp(0, {count - 1 + over}) as usize)", f"({x} & {count - 1 + over}) as usize")

    def literal(self, kind, suffix=True):
        if kind == "real":
            text = self.pick("", "", "-") + self.pick(*LITERALS) + "f32" * suffix
        else:
            low, high = ends(kind)
            value = self.pick(*range(8), 10, 100, -1, -3, -100, high, low, high // 2 + 1, self.random.randint(low, high))
            text = str(value if low <= value <= high else 1) + kind * suffix
        return f"({text})" if text[0] == "-" else text

    def make(self, kind, depth):
        """An expression of a kind."""
        make = lambda kind: self.make(kind, depth - 1)
        if isinstance(kind, Span):
            return self.make("real", depth)
        if depth > 0 and self.chance(0.22):
            return self.compound(kind, depth - 1)
        if (depth <= 0 or self.chance(0.12 if kind in ("real", "bool") or is_integer(kind) else 0.5)) and self.chance(0.9):
            if found := self.read(inner(kind), depth + 1 if self.chance(0.4) else 0):
                return found
        match kind:
            case ("array", element, count):
                return f"[{make(element)}; {count}]" if self.chance(0.3) else f"[{', '.join(make(element) for _ in range(count))}]"
            case ("tuple", first, second):
                return f"({make(first)}, {make(second)})"
            case ("option", content):
                if is_integer(content) and self.chance(0.3):
                    return f"{make(content)}.checked_{self.pick('add', 'sub', 'mul')}({make(content)})"
                return f"(if {self.make('bool', max(depth - 1, 1))} {{ Some({make(content)}) }} else {{ None }})"
            case "bool":
                return self.truth(max(depth - 1, 0))
            case "real":
                return self.real(depth - 1) if depth > 0 else self.literal(kind)
            case _ if is_integer(kind):
                if depth <= 0 and (other := self.find(lambda part: is_integer(part.kind))) and self.chance(0.7):
                    return self.cast(other.code, other.kind, kind)
                return self.integer(kind, depth - 1) if depth > 0 else self.literal(kind)
        return self.record(kind, depth - 1)

    def fitted(self, kind, depth):
        """An expression that is meant to fit a declared type."""
        match kind:
            case Span(_, None):
                return self.make("real", depth)
            case Span(_, low, high):
                if self.chance(0.2) and (found := self.find(lambda part: part.kind == kind)):
                    return found.code
                return self.limited(self.make("real", depth), low, high + 0.5 * self.dares())
            case ("array", element, count):
                return f"[{', '.join(self.fitted(element, depth - 1) for _ in range(count))}]"
            case ("tuple", first, second):
                return f"({self.fitted(first, depth)}, {self.fitted(second, depth)})"
            case ("option", content):
                return f"(if {self.make('bool', 1)} {{ Some({self.fitted(content, depth)}) }} else {{ None }})"
        if not is_integer(kind) or self.dares():
            return self.make(kind, depth)
        x = self.make(kind, depth)
        return self.pick(f"{x}.wrapping_add(0)", f"{x}.wrapping_add(0)", f"{x}.saturating_add(0)", self.limited(x, *ends(kind)))

    def limited(self, x, low, high):
        v = self.name()
        return self.pick(
            f"{x}.clamp({low}, {high})",
            f"{x}.min({high}).max({low})",
            f"({{ let {v} = {x}; if {v} > {high} {{ {high} }} else if {v} < {low} {{ {low} }} else {{ {v} }} }})",
            f"({{ let {v} = {x}; if ({low}..={high}).contains(&{v}) {{ {v} }} else {{ {low} }} }})",
            f"({{ let mut {v} = {x}; if {low} >= {v} {{ {v} = {low}; }} if !({v} < {high}) {{ {v} = {high}; }} {v} }})",
        )

    def cast(self, x, source, to):
        low, high = max(ends(source)[0], ends(to)[0]), min(ends(source)[1], ends(to)[1])
        if self.dares():
            return f"({x} as {to})"
        x = self.pick(f"({x} & {high})", f"{x}.rem_euclid({min(high, self.pick(7, 100, 1000))})", f"{x}.clamp({low}, {high})")
        return f"({x} as {to})"

    def guarded(self, kind, depth, tests, use):
        """Uses a value only where a test holds of it."""
        v = self.name()
        x, test = self.make(kind, depth), "true" if self.dares() else self.pick(*tests).replace("$", v)
        then, otherwise = (self.within({v: Variable(v, kind)}, write) for write in (lambda: use(v), lambda: self.make(kind, 0)))
        return f"({{ let {v} = {x}; " + self.pick(f"if {test} {{ {then} }} else {{ {otherwise} }}", f"if !({test}) {{ {otherwise} }} else {{ {then} }}") + " })"

    def real(self, depth):
        x = lambda: self.make("real", depth)
        limit = lambda low, high: x() if self.dares() else f"{x()}.clamp({low}, {high})"
        positive = lambda: x() if self.dares() else self.pick(f"({x()}.abs() + 0.5)", f"{x()}.max(0.1)", f"({x()}.powi(2) + 1.0)")
        whole = lambda: self.make(self.pick(*INTEGERS), depth)
        small = lambda: self.pick(f"({whole()} % 10)", f"({whole()} & 7)", f"{whole()}.clamp(0, 20)")
        return self.either(
            9, lambda: f"({x()} {self.pick('+', '-', '*')} {x()})",
            3, lambda: f"({x()} {self.pick('+', '-', '*', '*')} {self.literal('real', False)})",
            1, lambda: f"(-{x()})",
            1, lambda: f"({x()} {self.pick('/', '/', '%')} {self.pick(*LITERALS[1:], '-0.7')})",
            1, lambda: f"({x()} {self.pick('/', '/', '/', '%')} {positive()})",
            1, lambda: self.guarded("real", depth, ["$.abs() > 0.1", "$ < -0.25 || $ >= 0.5", "$ * $ >= 0.04", "$ - 0.3 > 0.0"], lambda v: f"{x()} / {v}"),
            1, lambda: self.guarded("real", depth, ["$ > 0.05", "0.5 <= $", "$ * 3.0 > 1.0 && $ < 9.0"], lambda v: f"{v}.{self.pick('sqrt', 'ln', 'recip')}()"),
            4, lambda: f"{x()}.{self.pick(*PLAIN)}()",
            2, lambda: f"{x()}.{self.pick('min', 'max', 'min', 'max', 'hypot')}({x()})",
            1, lambda: self.pick(limit(-1.0, 1.0), limit(0.1, 0.3), f"{x()}.clamp(-0.5, {positive()})"),
            1, lambda: f"{positive()}.{self.pick('sqrt', 'ln', 'log2', 'log10', 'recip')}()",
            1, lambda: self.pick(f"{limit(-3.0, 2.0)}.{self.pick('exp', 'exp2')}()", f"{limit(-1.2, 1.0)}.{self.pick('tan', 'to_degrees')}()"),
            0.5, lambda: f"{limit(*self.pick((-0.9, 0.9), (-1.0, 1.0)))}.{self.pick('asin', 'acos')}()",
            0.5, lambda: self.pick(f"{x()}.abs().sqrt()", f"{x()}.sin_cos().{self.pick(0, 1)}", f"{x()}.rem_euclid({self.pick('1.0', '0.3', '-2.0')})"),
            0.5, lambda: f"{x()}.atan2({self.pick(positive, lambda: f'(-{positive()})', x)()})",
            0.5, lambda: f"{x()}.mul_add({x()}, {x()})",
            1, lambda: self.pick(f"{x()}.powi({self.pick(0, 1, 2, 3)})", f"{positive()}.powi(-2)", f"{limit(0.2, 3.0)}.powf({limit(-1.0, 2.0)})"),
            2, lambda: f"({small()} as f32)",
            0.5, lambda: f"({self.make(self.pick('u8', 'i8', 'i16'), 0)} as f32 / {self.pick('128.0', '1000.0')})",
        )  # fmt: skip

    def integer(self, kind, depth):
        x, signed, (low, high) = lambda: self.make(kind, depth), kind[0] == "i", ends(kind)
        y = lambda: self.literal(kind, False) if self.chance(0.4) else x()
        divisor = lambda: x() if self.dares() else self.pick(str(self.pick(1, 2, 3, 7, 16, 100)), f"{x()}.max(1)", f"({x()} | 1)", *["(-1)", "(-5)"] * signed)
        count = lambda: self.pick(str(self.random.randrange(high.bit_length())), "1", f"({self.make('u8', depth)} & 7)")
        other = ("u" if signed else "i") + kind[1:]
        source = self.pick(*INTEGERS, "usize")
        narrower = lambda part: part.access == "input" and part.kind in INTEGERS and low <= ends(part.kind)[0] and ends(part.kind)[1] <= high
        return self.either(
            6, lambda: f"({x()} {self.pick(*'++--*&|^')} {y()})",
            2, lambda: f"({x()} {self.pick('/', '%')} {divisor()})",
            1, lambda: self.guarded(kind, depth, ["$ != 0", "$ > 0", "$ >= 2 || $ == 1"], lambda v: f"{x()} {self.pick('/', '%')} {v}"),
            2, lambda: f"({x()} {self.pick('<<', '>>', '>>')} {count()})",
            1, lambda: f"{x()}.{self.pick('rem', 'div')}_euclid({divisor()})",
            2, lambda: f"{x()}.{self.pick('min', 'max')}({y()})",
            2, lambda: f"{x()}.{self.pick('wrapping', 'saturating')}_{self.pick('add', 'sub', 'mul')}({y()})",
            1, lambda: self.pick(f"(!{x()})", f"{x()}.wrapping_neg()", f"({x()} % 50).pow({self.pick(0, 2, 3)})"),
            0.5, lambda: f"{x()}{'' if self.dares() else '.max(0)'}.isqrt()",
            1, lambda: signed and self.pick(f"(-{x()})", f"{x()}.abs()"),
            1, lambda: kind[0] == "u" and kind != "usize" and self.pick(f"{x()}.abs_diff({y()})", f"{self.make(other, depth)}.abs_diff({self.make(other, 0)})"),
            1, lambda: kind != "usize" and f"{self.make(other, depth)}.cast_{'signed' if signed else 'unsigned'}()",
            2, lambda: self.cast(self.make(source, depth), source, kind),
            1, lambda: kind != "usize" and (found := self.find(narrower)) and f"{kind}::from({found.code})",
            0.5, lambda: f"({self.make('bool', depth)} as {kind})",
            1.5, lambda: f"(({self.make('real', depth)} * 10.0){'' if self.dares() else f'.clamp({max(low, -100)}.0, 100.0)'}{self.pick('', '.round()')} as {kind})",
        )  # fmt: skip

    def truth(self, depth):
        kind = (found := self.find(lambda part: is_integer(part.kind))) and found.kind or "i32"
        compare = lambda kind, *tests: f"({self.make(kind, depth)} {self.pick('<', '<=', '>', '>=', *tests)} {self.literal(kind, False) if self.chance(0.6) else self.make(kind, depth)})"
        maybe = lambda part: isinstance(part.kind, tuple) and part.kind[0] == "option"
        return self.either(
            5, lambda: compare("real", *["==", "!="] * self.chance(0.3)),
            4, lambda: compare(kind, "==", "!="),
            3 * (depth > 0), lambda: f"({self.make('bool', depth)} {self.pick('&&', '||', '&&', '||', '&', '|', '^', '==')} {self.make('bool', depth)})",
            1 * (depth > 0), lambda: f"(!{self.make('bool', depth)})",
            1, lambda: self.read("bool"),
            1, lambda: f"({self.pick('0..5', '3..=100', '1..=1')}).contains(&{self.within({}, lambda: self.make(kind, depth), 1)})",
            0.5, lambda: f"matches!({self.make(kind, depth)}, 0 | 2..=9)",
            1, lambda: (found := self.find(maybe)) and f"{found.code}.{self.pick('is_some', 'is_none')}()",
        )  # fmt: skip
