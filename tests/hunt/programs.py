"""Seeded random bodies for `proved!`, over every operation, format and rounding mode."""

import math
import operator
import random
import re
from fractions import Fraction

from values import MODES, POINTS, Format, Value, lift, product

OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
METHODS = {"abs": abs, "sqrt": math.sqrt, "sin": math.sin, "cos": math.cos, "exp": math.exp, "ln": math.log, "recip": lambda x: 1 / x}


class Unsuitable(Exception):
    """The values at hand do not allow the step that was drawn."""


class Program:
    def __init__(self, seed):
        self.seed, self.dice = seed, random.Random(seed)
        self.word, self.values, self.lets, self.arguments = self.format(), [], [], []
        self.has_arrays = self.chance(0.35)
        for _ in range(self.pick([1, 1, 2, 2, 3])):
            self.argument()
        steps = self.pick([1, 2, 3, 4, 6, 8, 11])
        while len(self.lets) < steps:
            self.try_step()
        self.result = self.values[-1]
        self.result_format = self.result.format if self.result.format.mode and self.chance(0.6) else self.format(self.result)

    def chance(self, p):
        return self.dice.random() < p

    def pick(self, items):
        if not items:
            raise Unsuitable
        return self.dice.choice(items)

    def format(self, holding=None):
        """Mostly tiny, so that every input is tried, or exactly as wide as a machine integer."""
        q = max(0, math.frexp(max(map(abs, holding.ends())))[1]) + self.pick([0, 0, 1, 3]) if holding else self.pick([0, 1, 2, 3, 3, 4, 5, 7, 12])
        bits = self.pick([q + 2, q + 3, q + 4, q + 5, 7, 8, 15, 15, 16, 31, 31, 32, 47, 63, 64, 90, 127])
        return Format(min(q, 100), max(bits - min(q, 100), 0), self.pick(MODES))

    def number(self, scale, format):
        """Text for a number that does not vanish in the format, and its value."""
        while True:
            over = self.pick([1, 2, 4, 8, 3, 7, 10, 10, 100, 1000, 2 ** min(format.p + 1, 40)])
            x = Fraction(self.dice.randint(-int(scale * over), int(scale * over)), over)
            if x == 0 and self.chance(0.1) or abs(x) >= Fraction(1, 2 ** (format.p + 1)):
                return (repr(float(x)) if over in (4, 10, 100, 1000) else str(x)), float(x)

    def constant(self, beside, size=None):
        own = self.format() if self.chance(0.2) else None
        format = own or beside.format
        count = size[0] * size[1] if size else 1
        texts, xs = zip(*(self.number(min(2**format.q * 0.9, 2), format) for _ in range(count)))
        rows = ["[" + ", ".join(texts[i : i + size[1]]) + "]" for i in range(0, count, size[1])] if size else []
        text = texts[0] if not size else "[" + ", ".join(texts if size[1] == 1 else rows) + "]"
        shown = Format(format.q, format.p, None) if own and not beside.format.mode else beside.format
        return Value(f"k!({text}, {own})" if own else f"k!({text})", shown, [list(xs)] * POINTS, size, True)

    def budget(self, format):
        return f", error = {self.pick([0, 0.5, 1, 3, 20, 1000]) * 2.0**-format.p:.3g}" if self.chance(0.2) else ""

    def argument(self):
        size = self.pick([(1, 1), (2, 1), (2, 1), (3, 1), (2, 2), (2, 3)]) if self.has_arrays and self.chance(0.6) else None
        format = self.word if self.chance(0.85) else self.format() if self.chance(0.6) else Format(2, self.word.p % 20, None)
        count, top, step = size[0] * size[1] if size else 1, 2**format.q, 2.0**-format.p
        each, ranges = size and self.chance(0.5), []
        for _ in range(count if each else 1):
            scale = min(top - max(step, 0.01), self.pick([1, 2, 2, math.sqrt(top), top / 2, top]))
            a, b = sorted(round(self.dice.uniform(-scale, scale), self.pick([1, 2])) for _ in range(2))
            a, b = self.pick([(a, b), (a, b), (-max(-a, b), max(-a, b)), (0, max(-a, b))])
            b = min(b, round(top - max(step, 0.01), 2))
            ranges.append((max(min(a, round(b - max(1.1 * step, 0.01), 2)), -top), b))
        texts = [f"{a}, {b}{self.budget(format)}" for a, b in ranges]
        bound = ", range!(" + (", ".join(f"[{text}]" for text in texts) if each else texts[0]) + ")"
        if self.chance(0.1):
            ranges, bound = [(-top, top - step)], ""
        sample = lambda a, b: self.pick([a, b, self.dice.uniform(a, b)])
        points = [[sample(*ranges[i % len(ranges)]) for i in range(count)] for _ in range(POINTS)]
        value = Value(f"a{len(self.arguments)}", format, points, size)
        self.arguments.append((value.code, value.type(format, bound)))
        self.values.append(value)

    def operand(self, wanted=lambda value: not value.size):
        """Mostly one of the latest values, so that the program is deep and shares its parts."""
        values = [value for value in self.values if wanted(value)]
        return self.pick(values[-2:] if self.chance(0.6) else values)

    def partner(self, x, size=None):
        if self.chance(0.3):
            return self.constant(x, size)
        return self.operand(lambda y: y.size == size and (y.format == x.format or not (y.format.mode and x.format.mode)))

    def try_step(self):
        scalars = [self.arithmetic] * 7 + [self.method, self.choice, self.limit] * 2 + [self.scale, self.table, self.angle]
        arrays = [self.gather, self.elementwise, self.multiply, self.multiply, self.take] * 4 * self.has_arrays
        try:
            value = self.pick(scalars + arrays)()
        except (Unsuitable, ArithmeticError, ValueError):
            return
        (low, high), format = value.ends(), value.format
        fits = -(2**format.q) <= low and high < 2**format.q and format.q + format.p < 127
        if fits or (self.chance(0.02) and max(-low, high) < 1e9):
            name = f"v{len(self.lets)}"
            self.lets.append((name, value.code))
            self.values.append(Value(name, format, value.points, value.size))

    def binary(self, x, op, y):
        x, y = (y, x) if op != "/" and self.chance(0.4) else (x, y)
        if op == "/" and y.ends()[0] * y.ends()[1] <= 0:
            raise Unsuitable
        return Value(f"{x.code} {op} {y.code}", x.format.grown(y.format, op), lift(OPERATORS[op], x, y), x.size or y.size)

    def arithmetic(self):
        x = self.operand()
        y, op = self.partner(x), self.pick("++--***/")
        if y.is_constant and self.chance(0.15):
            z, fold = self.constant(x), self.pick("+-*/")
            y = Value(f"({y.code} {fold} {z.code})", x.format, lift(OPERATORS[fold], y, z))
        return self.binary(y, op, x) if self.chance(0.2) else self.binary(x, op, y)

    def method(self):
        x, name = self.operand(), self.pick([*METHODS, "neg", "pow", "atan2"])
        if name == "neg":
            return Value(f"-{x.code}", x.format.grown(x.format, "-"), lift(operator.neg, x))
        if name == "pow":
            n = self.pick([1, 2, 2, 3, 4, 5])
            format = x.format if x.format.mode else Format(n * x.format.q + n, n * x.format.p, None)
            return Value(f"{x.code}.pow::<U{n}>()", format, lift(lambda x: x**n, x))
        if name in ("sin", "cos", "exp", "ln", "atan2") and x.format.p > 47 or name == "recip" and x.ends()[0] * x.ends()[1] <= 0:
            raise Unsuitable
        if name == "ln" and x.ends()[0] <= 0:
            # Few values are positive by chance.
            floor = self.pick([0.25, 0.5, 0.7])
            return Value(f"{x.code}.max(k!({floor})).ln()", x.format, lift(lambda x: math.log(max(x, floor)), x))
        if name == "atan2":
            y = self.partner(x)
            return Value(f"{x.code}.atan2({y.code})", x.format.grown(y.format, "+"), lift(math.atan2, x, y))
        return Value(f"{x.code}.{name}()", x.format, lift(METHODS[name], x))

    def choice(self):
        x, kind = self.operand(), self.pick(["min", "max", "clamp", "below", "above", "bool"])
        y, z = self.partner(x), self.partner(x)
        if kind in ("min", "max"):
            return Value(f"{x.code}.{kind}({y.code})", x.format.grown(y.format, "+"), lift({"min": min, "max": max}[kind], x, y))
        if kind == "clamp":
            y, z = sorted([y, z], key=Value.ends)
            format = x.format.grown(y.format, "+").grown(z.format, "+")
            return Value(f"{x.code}.clamp({y.code}, {z.code})", format, lift(lambda x, y, z: min(max(x, y), z), x, y, z))
        a = self.operand()
        test = f"{a.code} < {y.code}" if kind == "bool" else f"{a.code}.{kind}({y.code})"
        points = lift(lambda a, y, x, z: x if (a > y) == (kind == "above") else z, a, y, x, z)
        return Value(f"select({test}, {x.code}, {z.code})", x.format.grown(z.format, "+"), points)

    def scale(self):
        x, n, up = self.operand(), self.pick([0, 1, 1, 2, 3, 7]), self.chance(0.4)
        format = x.format if x.format.mode else Format(x.format.q + n * up, x.format.p + n * (not up), None)
        return Value(f"{x.code}.{'shl' if up else 'shr'}::<U{n}>()", format, lift(lambda x: x * 2.0 ** (n if up else -n), x))

    def limit(self):
        x, how = self.operand(lambda _: True), self.pick(["wide", "wide", "narrow", "narrow", "saturate", "saturate", "lose"])
        if how == "wide":
            return Value(f"{x.code}.wide()", Format(x.format.q, x.format.p, None), x.points, x.size)
        format, (low, high) = self.word if self.chance(0.6) else self.format(x), x.ends()
        margin = (high - low) * (-0.2 if how == "saturate" else self.pick([0, 0.1, 1])) + 2.0**-format.p
        low, high = max(round(low - margin, 3), -(2**format.q)), min(round(high + margin, 3), 2**format.q - max(2.0**-format.p, 2**-8))
        type = x.type(format, "" if self.chance(0.3) else f", range!({low}, {high}{self.budget(format)})")
        code = f"identity::<{type}>({x.code}.narrow())" if how == "lose" else f"{x.code}.{how}::<{type}>()"
        return Value(code, format, lift(lambda x: min(max(x, low), high), x) if how == "saturate" else x.points, x.size)

    def table(self):
        x = self.operand()
        table = self.constant(x, (self.dice.randint(2, 6), 1))
        entries, (low, high) = table.points[0], x.ends()
        if self.chance(0.5):
            points = lift(lambda x: sum(c * x**i for i, c in enumerate(reversed(entries))), x)
            return Value(f"{x.code}.polyval({table.code})", x.format, points)
        low, high = math.floor(low * 4) / 4, math.ceil(high * 4) / 4
        points = lift(lambda x: entries[round((x - low) / (high - low) * (len(entries) - 1))], x)
        return Value(f"{x.code}.lookup({table.code}, k!({low}), k!({high})).narrow::<Fix<{self.word}>>()", self.word, points)

    def angle(self):
        x, y, int = self.operand(), self.operand(), self.pick(["i8", "i16", "i16", "i32", "i64"])
        sign, way = self.pick([0, 0, 1, -1]), self.pick(["sin", "cos", "to_radians", "to_turns"])
        code = f"Angle::<{int}>::from_radians({x.code})"
        code = f"({code} {'+-'[sign < 0]} Angle::<{int}>::from_turns({y.code}))" if sign else self.pick([code, f"(-(-{code}))"])
        out = METHODS.get(way, lambda x: math.remainder(x, math.tau) / (math.tau if way == "to_turns" else 1))
        return Value(f"{code}.{way}::<{self.word}>()", self.word, lift(lambda x, y: out(x + sign * math.tau * y), x, y))

    def gather(self):
        x = self.operand(lambda x: not x.size and x.format.mode)
        xs = [x] + [self.operand(lambda y: not y.size and y.format == x.format) for _ in range(self.pick([1, 1, 2]))]
        points = [sum(point, []) for point in zip(*(x.points for x in xs))]
        return Value(f"vector![{', '.join(x.code for x in xs)}]", x.format, points, (len(xs), 1))

    def elementwise(self):
        x, op = self.operand(lambda _: True), self.pick("+-*/n")
        if not x.size:
            return self.binary(x, "*", self.constant(x, (self.pick([2, 3]), 1)))
        if op == "n":
            return Value(f"-{x.code}", x.format, lift(operator.neg, x), x.size)
        return self.binary(x, op, self.partner(x, x.size if op in "+-" else None))

    def multiply(self):
        x, n = self.operand(lambda x: x.size), self.pick([1, 2, 2, 3])
        if x.size[1] == 1 and self.chance(0.5):
            y = self.partner(x, x.size)
            points = [[sum(point)] for point in lift(operator.mul, x, y)]
            x, y = (y, x) if self.chance(0.3) else (x, y)
            return Value(f"{x.code}.dot({y.code})", x.format.grown(y.format, "*"), points)
        a, b = (self.partner(x, (n, x.size[0])), x) if self.chance(0.6) else (x, self.partner(x, (x.size[1], n)))
        return Value(f"{a.code} * {b.code}", a.format.grown(b.format, "*"), product(a, b), (a.size[0], b.size[1]))

    def take(self):
        x = self.operand(lambda x: x.size)
        (rows, columns), i = x.size, self.dice.randrange(x.size[0])
        if self.chance(0.3):
            points = [[point[k % rows * columns + k // rows] for k in range(rows * columns)] for point in x.points]
            return Value(f"{x.code}.transpose()", x.format, points, (columns, rows))
        points = [point[i * columns : (i + 1) * columns] for point in x.points]
        if columns == 1:
            return Value(f"{x.code}.at::<U{i}>()", x.format, points)
        return Value(f"{x.code}.row::<U{i}>()", x.format, points, (columns, 1))

    def body(self):
        """Only the steps that lead to the result."""
        body = self.result.code
        for name, code in reversed(self.lets):
            if re.search(rf"\b{name}\b", body):
                body = f"let {name} = {code}; {body}"
        return body

    def signature(self, bound=""):
        arguments = ", ".join(f"{name}: {type}" for name, type in self.arguments)
        return f"({arguments}) -> {self.result.type(self.result_format, bound)}"

    def source(self, macro="proved", bound=""):
        return f"{macro}! {{ pub fn f{self.signature(bound)} {{ {self.body()} }} }}"

    def ordinary(self):
        return f"fn g{self.signature()} {{ {self.body()}.narrow() }}"

    def can_be_guarded(self):
        return not self.has_arrays and not re.search(r"identity|select|Angle|lookup|error", self.source())
