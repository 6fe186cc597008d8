"""The freedom that the shipped code has, as choices in a run of the evaluator.

A declared type rounds up or down, and a rounded value that is near a threshold falls on either side of it.
The shipped code must agree with one of the runs. The ideal run has no freedom, and rounds nothing.
"""

import math
from fractions import Fraction

from .arithmetic import Failure, Real, Unclear, require

NEAR = Fraction(1, 64)
TIE = Fraction(1, 10**50)
MOST_RUNS = 24


class Stored:
    """A real in a declared type. Its rounding is chosen when it is first read."""

    def __init__(self, value, type, rounded=None):
        self.value, self.type, self.rounded = value, type, rounded


class Run:
    def __init__(self, script=None):
        self.ideal, self.script, self.counts = script is None, script or [], []
        self.seen = {}  # the least and greatest values that met each named type

    def choose(self, options):
        options = list(dict.fromkeys(options))
        if len(options) == 1:
            return options[0]
        self.counts.append(len(options))
        return options[self.script[len(self.counts) - 1] if len(self.counts) <= len(self.script) else 0]

    def jump(self, function, x, near=NEAR):
        """A function that has steps, of a value that may have been rounded."""
        if x.plain:
            return function(x.value)
        if not self.ideal:
            return self.choose(function(x.value + by) for by in (0, -near, near))
        if x.value.denominator > 2**150 and function(x.value - TIE) != function(x.value + TIE):
            raise Unclear("a tie that the digits cannot settle")
        return function(x.value)

    def compare(self, test, a, b):
        gap, near = a.value - b.value, NEAR * max(1, abs(a.value), abs(b.value))
        if self.ideal and 0 < abs(gap) < TIE:
            raise Unclear("a tie that the digits cannot settle")
        if self.ideal or (a.plain and b.plain) or abs(gap) > near:
            return test(gap, 0)
        return self.choose([test(gap, 0), True, False])

    def require(self, holds, why):
        """That a value fits a type. The ideal run goes on, since a rounding may have kept the shipped one inside."""
        require(holds or self.ideal, why)

    def store(self, x, type):
        low, high = self.seen.get(type.name, (x, x))
        self.seen[type.name] = min(low, x), max(high, x)
        self.require(type.low - type.unit < x < type.high + type.unit, f"{float(x)} is a unit or more outside {type.name}")
        return Stored(x, type)

    def read(self, stored):
        type = stored.type
        if self.ideal:
            return Real(stored.value, stored.rounded is not None)
        if stored.rounded is None:
            if type.budget is not None:
                raise Unclear("a value that has a budget is read")
            raws = (min(max(way(stored.value / type.unit), type.least), type.most) for way in (round, math.floor, math.ceil))
            stored.rounded = self.choose(raws) * type.unit
        return Real(stored.rounded, True)


def outcomes(evaluate):
    """What each run gives: its outputs, a `Failure`, or an `Unclear`, which also stands for the runs past the limit."""
    scripts = [[]]
    for _ in range(MOST_RUNS):
        run = Run(scripts.pop(0))
        try:
            yield evaluate(run)
        except (Failure, Unclear) as why:
            yield why
        for at in range(len(run.script), len(run.counts)):
            scripts += [run.script + [0] * (at - len(run.script)) + [option] for option in range(1, run.counts[at])]
        if not scripts:
            return
    yield Unclear("too many runs")
