"""The declared types of a random block's inputs, outputs and gains."""

import math
from dataclasses import dataclass
from decimal import Decimal

from values import Format


@dataclass
class Port:
    format: Format
    ends: list  # the least and the greatest raw value of each element
    budget: Decimal | None = None

    @staticmethod
    def between(format, ranges, budget=None):
        """The ranges are snapped outward, and then cut to the format."""
        top = 2 ** (format.q + format.p)
        raw = lambda x, snap: max(-top, min(top - 1, snap(Decimal(x) * 2**format.p)))
        return Port(format, [(raw(low, math.floor), raw(high, math.ceil)) for low, high in ranges], budget)

    @property
    def step(self):
        return Decimal(2) ** -self.format.p

    def values(self, raws):
        step = self.step
        return [raw * step for raw in raws]

    def size(self):
        return float(max(abs(end) for ends in self.ends for end in ends) * self.step)

    def __str__(self):
        budget = "" if self.budget is None else f", error = {self.budget}"
        ranges = [f"{low}/{2**self.format.p}, {high}/{2**self.format.p}{budget}" for low, high in self.ends]
        bound = f"range!({ranges[0]})" if len(set(ranges)) == 1 else f"range!({', '.join(f'[{each}]' for each in ranges)})"
        return f"Fix<{self.format}, {bound}>" if len(ranges) == 1 else f"Vector<{self.format}, U{len(ranges)}, {bound}>"

    def read(self, name, first=0):
        """Code for a value of the type `name`, from the raw integers `x`."""
        if len(self.ends) == 1:
            return f"{name}::try_from_raw_int(x[{first}]).unwrap()"
        return f"{name}::try_from_raw([{', '.join(f'x[{first + i}] as _' for i in range(len(self.ends)))}]).unwrap()"

    def write(self):
        """Code for a function from a value to its raw integers."""
        return "|y| vec![y.to_raw().into()]" if len(self.ends) == 1 else "|y| y.as_raw().iter().map(|&y| y.into()).collect()"
