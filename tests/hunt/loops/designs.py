"""A seeded random loop: its kind, its plant and blocks, what drives it, and types that just hold it or just do not."""

import itertools
import math
import random
from types import SimpleNamespace

import numpy as np
from ports import Port
from values import MODES, Format

from . import linear
from .parts import Custom, Ramp, Tuned
from .plants import FORMS, Plant, short, text
from .wirings import Wiring

PORTS = {"cascade": (1, 2), "pair": (2, 2), "matrix": (2, 2), "split": (2, 1)}
WIRINGS = ["alone", "alone", "error", "error", "custom", "integrator", "chain", "chain", "forward", *PORTS]
KICKED = dict(form="space", saturates=True, kicked=True, tuned=0, edge=None, ranges=[0, 0, 1], spread=[0, 0, 0.05])
# What each kind fixes. Its other traits are left to chance, and a list is a choice.
KINDS = {
    "gain": dict(wiring="alone", spread=0.2, ranges=0, tuned=0, saturates=False, edge=None, room=3),
    "limits": dict(wiring="alone", saturates=True, nature="stable", edge=None),
    "chain": dict(wiring="chain", edge=None),
    "edge": dict(edge=[0.9, 0.97, 1.02, 1.1], spread=[0.05, 0.2]),
    "cascade": dict(wiring="cascade"),
    "tuned": dict(wiring=["alone", "alone", "chain"], tuned=[1, 2, 3], ranges=[0, 0, 1]),
    "matrix": dict(wiring=["matrix", "pair", "split"]),
    "forward": dict(wiring="forward"),
    "custom": dict(wiring=["custom", "error", "integrator"]),
    "recovery": dict(nature=["unstable", "unstable", "integrating", "stable"], delay=[0, 0, 0, 1, 4], **KICKED),
    "ranges": dict(ranges=[2, 3, 4], edge=None),
    "coarse": dict(bits=[8, 10, 12], room=1.5, size=[1, 3], edge=None),
}


def traits_of(dice, kind, is_light):
    choices = dict(
        wiring=WIRINGS,
        form=FORMS,
        held=[True, False],
        nature=["stable"] * 4 + ["integrating", "unstable"],
        delay=[0] * 5 + [1, 2, dice.randint(3, 10), dice.randint(11, 40), dice.randint(11, 40), dice.randint(41, 300)],
        spread=[0, 0, 0, 0.1, 0.2],
        ranges=[0, 0, 0, 1, 2],
        tuned=[0] * 7 + [1],
        derivative=[True, False],
        saturates=[True, False],
        kicked=False,
        edge=[None] * 7 + [0.5, 0.8],
        size=[1, 1, 0.05, 100],
        room=1,
        bits=None,
    )
    traits = SimpleNamespace(**{key: dice.choice(each) if isinstance(each, list) else each for key, each in (choices | KINDS[kind]).items()})
    if is_light:
        traits.ranges, traits.spread, traits.delay = 2 * (kind == "ranges"), traits.spread * (kind in ("gain", "edge")), min(traits.delay, 13)
    traits.ports = PORTS.get(traits.wiring, (1, 1))
    traits.form = traits.form if traits.ports == (1, 1) else "space"
    traits.nature = "stable" if traits.wiring == "integrator" else traits.nature
    traits.delay //= traits.ports[0] * (4 if traits.wiring == "cascade" else 1)
    return traits


class Loop:
    def __init__(self, seed, kind=None):
        self.seed, self.kind, self.dice = seed, kind or list(KINDS)[seed % len(KINDS)], random.Random(seed)
        self.traits = traits_of(self.dice, self.kind, seed < len(KINDS))
        self.plant = Plant(self.dice, self.traits)
        self.wire(1)
        if self.traits.edge:
            self.wire(self.traits.edge * self.margin())
        self.assume()
        self.declare()

    def wire(self, boost):
        wiring = Wiring(random.Random(f"{self.seed} blocks"), self.traits, self.plant, boost)
        self.parts, self.drive = wiring.parts, wiring.drive
        self.references = 2 if self.traits.ports == (2, 2) else 1
        self.tunings = [gain for part in self.parts for gain in part.tuned.values()]
        self.ranges = self.plant.ranges + self.tunings

    def point(self, shares):
        """The plant and the tuning that are these shares of the way along each range."""
        point = {}
        for each, share in zip(self.ranges, shares):
            value = each.low + share * (each.high - each.low)
            point[each.name] = round(value / float(each.port.step)) * float(each.port.step) if isinstance(each, Tuned) else value
        return point

    def corners(self, most):
        every = list(itertools.product([0, 1], repeat=len(self.ranges)))
        chosen = every if len(every) <= most else [every[0], every[-1], *random.Random(self.seed).sample(every[1:-1], most - 2)]
        return [self.point(shares) for shares in chosen]

    def margin(self):
        """Nearly the factor on the gains at which the first corner turns unstable."""
        low, high = 0.7, 12
        for _ in range(8):
            self.wire(middle := math.sqrt(low * high))
            is_stable = all(linear.radius(self, point) < 1 for point in self.corners(2 if self.plant.delay > 40 else 4))
            low, high = (middle, high) if is_stable else (low, middle)
        return math.sqrt(low * high)

    def assume(self):
        pick, size, plant = self.dice.choice, self.traits.size, self.plant
        rows = lambda count, scale, *shapes: [[short(scale * end, 3) for end in pick(shapes)] for _ in range(count)]
        calm = pick([0.01, 0.05, 0.15]) if self.traits.kicked else 1
        self.reference = rows(self.references, size * calm, (-1, 1), (-1, 1), (0, 1), (1, 1), (-1, -0.5), (-0.3, 1))
        if self.traits.kicked and self.dice.random() < 0.4:
            self.reference = rows(self.references, size, (0.5, 0.5), (-0.3, -0.3))
        self.noise = rows(plant.outputs, size * calm, (0, 0), (0, 0), (-0.01, 0.01), (-0.05, 0.03), (0.05, 0.05))
        self.disturbance = rows(plant.inputs, size * calm / abs(plant.gain), (0, 0), (0, 0), (-0.2, 0.2), (0.1, 0.3), (-0.3, -0.3))
        self.initial = None
        if "c" in plant.keys and (self.traits.kicked or self.dice.random() < 0.6):
            shapes = [(-0.5, 0.5), (0.2, 0.6), (-0.4, -0.4)]
            self.initial = [rows(1, size * unit, *shapes, *[(0, 0)] * (2 * (i > 0)))[0] for i, unit in enumerate(plant.units)]

    def starts(self):
        return self.initial or [[0, 0]] * self.plant.system(self.point(itertools.repeat(0.5))).nstates

    def sources(self):
        """The ranges of the references, the noise, the number one, the error in each block's input, and the disturbances."""
        steps = [float(part.given.step) if hasattr(part, "given") else 0 for part in self.parts for _ in part.arguments]
        return self.reference + self.noise + [[1, 1]] + [[-step, step] for step in steps] + self.disturbance

    def port(self, low, high, count=1, bits=None):
        size = max(-low, high)
        q = max(0, math.frexp(size * 1.01)[1])
        width = bits or self.traits.bits or self.dice.choice([16, 16, 24, 32] if size > 0.2 and not self.traits.edge else [24, 32])
        return Port.between(Format(q, max(0, width - 1 - q), self.dice.choice(MODES)), [(low, high)] * count)

    def declare(self):
        """Gives each block its types. A limit that is to act is inside the range that its signal has with no limits."""
        pick, saturates = self.dice.choice, self.traits.saturates
        points = [point for point in self.corners(2 if self.plant.delay > 40 else 4) if linear.radius(self, point) < 1]
        every = [linear.Responses(self, point).ends() for point in points] or [linear.Responses(self, self.point(itertools.repeat(0.5)), 1).ends()]
        sizes, floor = list(self.traits.room * np.minimum(np.abs(every).max((0, 2)), 1e4 * self.traits.size)), 1e-3 * self.traits.size
        for part in self.parts:
            given, inner, outputs = ([max(sizes.pop(0), floor) for _ in range(count)] for count in (len(part.arguments), part.inner, part.outputs))
            before = [origin for terms in part.arguments for _, (origin, _) in terms if not isinstance(origin, str)]
            size = max([max(given) * pick([3, 6, 20] if saturates else [1.1, 1.5, 2, 4])] + [1.02 * origin.result.size() for origin in before if saturates])
            part.given = self.port(-size, size, len(given) if part.macro == "state_space" else 1)
            if isinstance(part, Ramp):
                rate = inner[0] * pick([0.02, 0.2, 0.7, 1.5] if saturates or not before else [0.8, 1.3, 2])
                part.set_rates(rate, rate * pick([1, 1, 0.5, 3]), self.plant.period)
                part.result = pick([part.given, self.port(-1.01 * size, 1.01 * size)])
            elif part.has_limits:
                acts = saturates and (part is self.parts[-1] or self.dice.random() < 0.7)
                share = pick([0.5, 0.7, 0.9] if self.traits.kicked or self.traits.nature != "stable" else [0.1, 0.3, 0.6, 0.9])
                size = max(outputs) * share if acts else max(outputs + inner * (part.macro != "pid")) * pick([1.03, 1.3, 1.6, 2, 3])
                shapes = [(-1, 1)] * 4 + [(-1, 1.5)] + [(0, 1), (-1, 0), (-0.2, 1), (0.1, 1)] * (acts and self.traits.nature == "stable")
                low, high = pick(shapes)
                part.result = self.port(size * low, size * high, part.outputs, 32 if isinstance(part, Custom) else None)
            else:
                a, b, c, d = part.model({})
                size *= 1.1 * (np.abs(linear.powers(a, b, c, 24000)).sum((0, 2)) + np.abs(d).sum(1)).max()
                part.result = self.port(-size, size, part.outputs)

    def sum(self, terms):
        words = []
        for factor, (origin, index) in terms:
            if isinstance(origin, str):
                name, count = origin, {"reference": self.references, "measurement": self.plant.outputs, "one": 1}[origin]
            else:
                name, count = f"{origin.name}({', '.join(map(self.sum, origin.arguments))})", origin.outputs
            word = str(abs(factor)) if origin == "one" else f"{abs(factor)} * " * (abs(factor) != 1) + name + f"[{index}]" * (count > 1)
            words.append(f"{'-' if factor < 0 else '+'} {word}")
        return " ".join(words).removeprefix("+ ")

    def source(self):
        """The blocks and the loop, as a user would write them."""
        name, wiring = self.parts[0].name, self.traits.wiring
        if wiring == "matrix" and self.seed % 2:
            head, keys = "", {"control": f"{name}(reference - measurement)"}
        elif wiring == "matrix" or (wiring in ("alone", "error", "custom", "integrator") and self.seed % 5):
            head, keys = f"({name})", {"input": None if wiring == "alone" else "error"}
        else:
            sums = ", ".join(map(self.sum, self.drive))
            head, keys = "", {"control": f"[{sums}]" if len(self.drive) > 1 else sums}
        for key in ("reference", "noise", "disturbance"):
            rows = getattr(self, key)
            keys[key] = None if not np.any(rows) else rows if len(rows) > 1 else rows[0]
        keys |= {"initial": self.initial, "saturate": "output" if self.traits.saturates else None}
        return "".join(part.source() for part in self.parts) + f"closed_loop! {{ struct L{head} {text({'plant': self.plant.keys} | keys)} }}\n"
