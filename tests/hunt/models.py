"""Ideal linear systems in 200-digit decimals. They share nothing with the library."""

import decimal
from decimal import Decimal

decimal.setcontext(decimal.Context(prec=200, traps=[decimal.InvalidOperation, decimal.DivisionByZero]))
ZERO, ONE, TWO = Decimal(0), Decimal(1), Decimal(2)


def written(x):
    """A number, a list or a table, with the digits that Python prints."""
    return [written(part) for part in x] if isinstance(x, (list, tuple)) else Decimal(str(x))


def clamp(x, low, high):
    return min(max(x, low), high)


def convolve(a, b):
    return [sum(a[i] * b[k - i] for i in range(len(a)) if 0 <= k - i < len(b)) for k in range(len(a) + len(b) - 1)]


def identity(n):
    return [[Decimal(i == j) for j in range(n)] for i in range(n)]


def transposed(a):
    return [list(column) for column in zip(*a)]


def apply(a, v):
    return [sum((x * y for x, y in zip(row, v) if x), ZERO) for row in a]


def times(a, b):
    columns = transposed(b)
    return [apply(columns, row) for row in a]


def plus(a, b, factor=1):
    return [[x + factor * y for x, y in zip(*rows)] for rows in zip(a, b)]


def beside(a, b):
    return [left + right for left, right in zip(a, b)]


def power(a, doublings):
    for _ in range(doublings):
        a = times(a, a)
    return a


def solve(a, v):
    rows = [row + [x] for row, x in zip(a, v)]
    for k in range(len(rows)):
        rows[k:] = sorted(rows[k:], key=lambda row: -abs(row[k]))
        pivot = rows[k]
        rows = [row if row is pivot or not row[k] else [x - row[k] / pivot[k] * y for x, y in zip(row, pivot)] for row in rows]
    return [row[-1] / row[k] for k, row in enumerate(rows)]


class System:
    """`x' = a x + b u` and `y = c x + d u`."""

    def __init__(self, a, b, c, d):
        self.a, self.b, self.c, self.d = a, b, c, d
        self.next, self.out = beside(a, b), beside(c, d)
        self.rest, self.inputs, self.outputs = [ZERO] * len(a), len(d[0]), len(d)

    @staticmethod
    def fraction(b, a):
        """The observer form of `b / a`, in powers of 1/z; or in falling powers of s, if they are equally long."""
        n = max(len(a), len(b), 2) - 1
        b, a = ([x / a[0] for x in part] + [ZERO] * (n + 1 - len(part)) for part in (b, a))
        shift = [[-a[i + 1]] + [Decimal(j == i + 1) for j in range(1, n)] for i in range(n)]
        return System(shift, [[b[i + 1] - a[i + 1] * b[0]] for i in range(n)], [[ONE] + [ZERO] * (n - 1)], [[b[0]]])

    def step(self, x, u):
        return apply(self.next, x + u), apply(self.out, x + u)

    def steady(self, u):
        return solve(plus(identity(len(self.a)), self.a, -1), apply(self.b, u))

    def response(self, source, length):
        """For each sample, the outputs after an impulse."""
        x, samples = self.rest, []
        for n in range(length):
            x, y = self.step(x, [Decimal(n == 0 and j == source) for j in range(self.inputs)])
            samples.append(y)
        return samples

    def held(self, period):
        """Sampled with a zero-order hold."""
        n, size = len(self.a), len(self.a) + self.inputs
        small = [[x * period / 2**40 for x in row] for row in self.next] + [[ZERO] * size] * self.inputs
        total = term = identity(size)
        for k in range(1, 12):
            term = [[x / k for x in row] for row in times(term, small)]
            total = plus(total, term)
        rows = power(total, 40)[:n]
        return System([row[:n] for row in rows], [row[n:] for row in rows], self.c, self.d)


def gradient_step(a, b, q, r, horizon):
    """The tables of `U = (I - s H) U - s F x` for a predictive controller with diagonal weights."""
    n, m = len(a), len(r)
    free, forced = identity(n), [[ZERO] * (horizon * m)] * n
    h, f = [[x * r[i % m] for x in row] for i, row in enumerate(identity(horizon * m))], [[ZERO] * n] * (horizon * m)
    for k in range(horizon):
        free, forced = times(a, free), [row[: k * m] + new + row[k * m + m :] for row, new in zip(times(a, forced), b)]
        weighted = transposed([[x * weight for x in row] for row, weight in zip(forced, q)])
        h, f = plus(h, times(weighted, forced)), plus(f, times(weighted, free))
    step = 1 / (max(sum(map(abs, row)) for row in h) or ONE)
    return plus(identity(horizon * m), h, -step), [[-step * x for x in row] for row in f]
