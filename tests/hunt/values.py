"""What the generator knows of a value: its Rust name, its type, and its size on a few inputs.

The floats only steer the generator towards programs that are nearly safe. Nothing is judged by them.
"""

from dataclasses import dataclass
from fractions import Fraction

POINTS = 24
MODES = ["Nearest", "NearestEven", "Floor", "TowardZero"]


@dataclass(frozen=True)
class Format:
    q: int
    p: int
    mode: str | None  # None for Wide

    def __str__(self):
        return f"Word<U{self.q}, U{self.p}, {self.mode}>" if self.mode else f"Wide<U{self.q}, U{self.p}>"

    def grown(self, other, op):
        """The result's format, roughly as the library finds it."""
        if self.mode and other.mode:
            return self
        if op == "*":
            return Format(self.q + other.q + 1, self.p + other.p, None)
        return Format((self.q + other.p if op == "/" else max(self.q, other.q)) + 1, max(self.p, other.p), None)


@dataclass
class Value:
    code: str
    format: Format
    points: list  # for each sample input, the elements row by row
    size: tuple | None = None  # rows and columns; None for a scalar
    is_constant: bool = False

    def ends(self, element=None):
        values = [x for point in self.points for x in (point if element is None else [point[element]])]
        return min(values), max(values)

    def type(self, format, bound):
        if not self.size:
            return f"Fix<{format}{bound}>"
        return f"Matrix<{format}, U{self.size[0]}, U{self.size[1]}{bound}>"


def lift(f, *values):
    """The points of an elementwise operation. A scalar stands for every element."""
    count = max(len(value.points[0]) for value in values)
    return [[f(*(xs[i % len(xs)] for xs in point)) for i in range(count)] for point in zip(*(v.points for v in values))]


def product(a, b):
    (rows, inner), columns = a.size, b.size[1]
    cell = lambda x, y, i, j: sum(x[i * inner + k] * y[k * columns + j] for k in range(inner))
    return [[cell(x, y, i, j) for i in range(rows) for j in range(columns)] for x, y in zip(a.points, b.points)]


def decimal(x):
    """A float or a fraction as a literal of at most 38 digits, exact where that is possible."""
    x = Fraction(x)
    return f"{x.numerator}/{x.denominator}" if x.denominator < 2**63 and abs(x.numerator) < 10**37 else repr(float(x))
