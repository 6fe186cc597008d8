"""What each operator and method of a number means: reals are fractions, and integers are unbounded.

A `run` says where the shipped code may differ from real arithmetic: see `Run` in runs.py.
"""

import decimal
import math
import operator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

decimal.getcontext().prec = 70
HALF = Fraction(1, 2)


class Failure(Exception):
    """The body does what the proof must rule out."""


class Unclear(Exception):
    """The evaluator cannot tell what the body gives."""


class Real(NamedTuple):
    value: Fraction
    plain: bool = False  # an input or a constant, which is compared exactly


class Int(NamedTuple):
    value: int
    type: str | None


def require(holds, why):
    if not holds:
        raise Failure(why)


def limits(type):
    bits = 64 if type.endswith("size") else int(type[1:])
    return (0, 2**bits - 1) if type[0] == "u" else (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)


def wrap(value, type):
    low, high = limits(type)
    return Int((value - low) % (high - low + 1) + low, type)


def real(value):
    if abs(value) > 2**400:
        raise Unclear("a vast number")
    return Real(value if value.denominator.bit_length() < 900 else Fraction(round(value * 2**300), 2**300))


def precisely(function, x):
    return Fraction(function(Decimal(x.numerator) / x.denominator))


def series(term, ratio):
    total, n = term, 0
    while abs(term) > Decimal("1e-72"):
        n += 1
        term *= ratio(n)
        total += term
    return total


def arctangent(x):
    if abs(x) > Decimal("0.1"):
        return 2 * arctangent(x / (1 + (1 + x * x).sqrt()))
    return series(x, lambda n: -x * x * (2 * n - 1) / (2 * n + 1))


PI = Fraction(4 * arctangent(Decimal(1)))


def wave(x, odd):
    return precisely(lambda x: series(x if odd else Decimal(1), lambda n: -x * x / ((2 * n + odd) * (2 * n + odd - 1))), x - 2 * PI * round(x / (2 * PI)))


def atan2(y, x):
    if x == 0:
        return PI / 2 * ((y > 0) - (y < 0))
    return precisely(arctangent, y / x) + (0 if x > 0 else PI if y >= 0 else -PI)


def sqrt(x):
    require(x >= 0, "the root of a negative number")
    exact = Fraction(math.isqrt(x.numerator), math.isqrt(x.denominator))
    return exact if exact * exact == x else precisely(Decimal.sqrt, x)


def ln(x):
    require(x > 0, "the logarithm of a number that is not positive")
    return precisely(Decimal.ln, x)


def exp(x):
    if x > 200:
        raise Unclear("a vast number")
    return precisely(Decimal.exp, max(x, Fraction(-300)))


def divide(x, y):
    require(y != 0, "a division by zero")
    return Fraction(x) / y


def clamp(x, low, high):
    require(low <= high, "the limits of a clamp are the wrong way round")
    return min(max(x, low), high)


def asin(x):
    return atan2(x, sqrt(1 - x * x))


SMOOTH = {
    "abs": abs, "min": min, "max": max, "clamp": clamp, "sqrt": sqrt, "ln": ln, "exp": exp, "asin": asin,
    "recip": lambda x: divide(1, x),
    "mul_add": lambda x, y, z: x * y + z,
    "powi": lambda x, n: x**n if n >= 0 else divide(1, x**-n),
    "powf": lambda x, y: Fraction(0) if x == 0 and y > 0 else exp(y * ln(x)),
    "hypot": lambda x, y: sqrt(x * x + y * y),
    "exp2": lambda x: Fraction(2) ** x if x.denominator == 1 and abs(x) < 200 else exp(x * ln(Fraction(2))),
    "log2": lambda x: ln(x) / ln(Fraction(2)),
    "log10": lambda x: ln(x) / ln(Fraction(10)),
    "sin": lambda x: wave(x, 1),
    "cos": lambda x: wave(x, 0),
    "tan": lambda x: wave(x, 1) / wave(x, 0),
    "acos": lambda x: PI / 2 - asin(x),
    "atan": lambda x: atan2(x, 1),
    "tanh": lambda x: 1 - 2 / (exp(2 * min(x, Fraction(99))) + 1),
    "to_degrees": lambda x: x * 180 / PI,
    "to_radians": lambda x: x * PI / 180,
}  # fmt: skip
ROUNDINGS = {"floor": math.floor, "ceil": math.ceil, "trunc": math.trunc, "round": lambda x: math.trunc(x + (HALF if x >= 0 else -HALF))}
COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne}
RING = {"+": operator.add, "-": operator.sub, "*": operator.mul, "&": operator.and_, "|": operator.or_, "^": operator.xor}


def real_method(run, name, x, *rest):
    values = [x.value] + [argument.value for argument in rest]
    if name in SMOOTH:
        return real(SMOOTH[name](*values))
    if name in ROUNDINGS:
        return Real(Fraction(run.jump(ROUNDINGS[name], x)))
    if name == "sin_cos":
        return [Real(wave(x.value, 1)), Real(wave(x.value, 0))]
    if name == "signum":
        return Real(Fraction(run.jump(lambda x: -1 if x < 0 else 1, x)))
    if name == "fract":
        return Real(x.value - run.jump(math.trunc, x))
    if name == "rem_euclid":
        return real(x.value - abs(values[1]) * run.jump(math.floor, Real(divide(x.value, abs(values[1])))))
    assert name == "atan2", name
    if values[1] > 0:
        return Real(atan2(*values))
    # The angle jumps by a turn across the negative axis.
    angle, below = atan2(*values), run.jump(lambda y: y < 0, x)
    return Real(angle + 2 * PI * ((x.value < 0) - below))


def integer_method(name, x, *rest):
    values, type = [x.value] + [argument.value for argument in rest], x.type
    policy, _, operation = name.partition("_")
    if policy in ("wrapping", "saturating", "checked"):
        exact = getattr(operator, operation)(*values)
        if policy == "checked":
            return Int(exact, type) if limits(type)[0] <= exact <= limits(type)[1] else None
        return wrap(exact, type) if policy == "wrapping" else Int(clamp(exact, *limits(type)), type)
    if policy == "cast":
        return wrap(x.value, ("i" if operation == "signed" else "u") + type[1:])
    if name in ("abs_diff", "unsigned_abs"):
        return Int(abs(x.value - sum(values[1:])), "u" + type[1:])
    if name == "isqrt":
        require(x.value >= 0, "the root of a negative number")
        return Int(math.isqrt(x.value), type)
    if operation == "euclid":
        require(values[1] != 0, "a division by zero")
        remainder = x.value % abs(values[1])
        return Int(remainder if policy == "rem" else (x.value - remainder) // values[1], type)
    return Int({"abs": abs, "min": min, "max": max, "clamp": clamp, "pow": pow}[name](*values), type)


def binary(run, op, a, b):
    if isinstance(a, bool):
        return (COMPARISONS | RING)[op](a, b)
    x, y = a.value, b.value
    if op in COMPARISONS:
        return COMPARISONS[op](x, y) if isinstance(a, Int) else run.compare(COMPARISONS[op], a, b)
    if isinstance(a, Real):
        if op == "%":
            return real(x - y * run.jump(math.trunc, Real(divide(x, y))))
        return real(divide(x, y) if op == "/" else RING[op](x, y))
    if op in ("<<", ">>"):
        require(0 <= y <= 126, "a shift by a count that is out of range")
        return Int(x << y if op == "<<" else x >> y, a.type)
    if abs(x) > 2**400:
        raise Unclear("a vast number")
    value = RING[op](x, y) if op in RING else math.trunc(divide(x, y)) if op == "/" else x - y * math.trunc(divide(x, y))
    return Int(value, a.type or b.type)
