"""Holds a proof to simulations of the shipped blocks, and both proofs and refusals to python-control's poles."""

import itertools
import re

import numpy as np

from . import linear

# A pole this near the unit circle may be on either side, since the blocks round their coefficients.
DOUBT = 1e-6
CAUSES = {
    "is not stable": "unstable",
    "does not settle quickly enough": "settles too slowly",
    "is too sensitive": "too sensitive",
    "is not proved over all of its ranges": "undecided",
    "is not proved to recover": "no recovery",
    "can leave its range": "an input's range",
    "can reach its limit": "a limit",
}


class Fault(Exception):
    pass


def refusal(loop, errors):
    """Its cause. It must be one error with a remedy, and a plant that it calls unstable must be so."""
    error = errors[0]
    if not error.startswith("evaluation panicked") or "\nhelp: " not in error:
        raise Fault(f"an unexpected error: {error}")
    if errors[1:]:
        raise Fault(f"a second error: {errors[1]}\nafter: {error}")
    if "`L`" not in error.splitlines()[0]:
        return "a block by itself"
    cause = next((cause for words, cause in CAUSES.items() if words in error.splitlines()[0]), "another cause")
    if cause == "unstable":
        named = dict(re.findall(r"`([\w.\[\]]+)` = ([-+\d.e]+)", error))
        point = {each.name: float(named.get(each.name) or named[each.name.split(".")[-1]]) for each in loop.ranges}
        if any(not each.low - 2e-5 * abs(each.low) <= point[each.name] <= each.high + 2e-5 * abs(each.high) for each in loop.ranges):
            raise Fault(f"it names a plant that is not in the set: {error}")
        if (radius := linear.radius(loop, point)) < 1 - DOUBT:
            raise Fault(f"the loop that it names is stable, with a radius of {radius}: {error}")
    return cause


def grid(loop):
    """As many points of the set as time allows: a lattice that has the corners, and some at random."""
    count, n = int(min(130, max(12, 2e8 / (loop.plant.delay * loop.plant.inputs + 1) ** 3))), len(loop.ranges)
    if n == 0:
        return [{}]
    lattice = itertools.product(np.linspace(0, 1, max(2, int(count ** (1 / n)))), repeat=n)
    return [loop.point(shares) for shares in [*lattice, *np.random.default_rng(loop.seed).random((count // 4, n))]]


def stability(loop):
    """The point of the grid that has the slowest pole."""
    radius, point = max(((linear.radius(loop, point), point) for point in grid(loop)), key=lambda each: each[0])
    if radius > 1 + DOUBT:
        raise Fault(f"it is proved, but has a pole of radius {radius} at {point}")
    return point


def nasty(dice, responses, recovery):
    """Starts and sources that are not worked out for a signal: square waves, and switching at random."""
    (length, _, count), sources = responses.forced.shape, responses.sources
    length = min(max(length, 600), 6000) + recovery
    ends = lambda ranges, is_high: np.where(is_high, ranges[:, 1], ranges[:, 0])
    for period in np.geomspace(1, length / 2, 10) * dice.uniform(1, 1.5, 10):
        square = (np.arange(length)[:, None] + dice.integers(2, size=count) * int(period)) // int(period) % 2
        for is_high in (square, (dice.random((length, count)) < 1 / period).cumsum(0) % 2):
            yield ends(responses.initial, dice.integers(2, size=len(responses.initial))), ends(sources, is_high)


class Trial:
    """`seen` has the least and the greatest value of each signal, and `breached` says whether a limit acted."""

    def __init__(self, program, slowest):
        loop, dice = program.loop, np.random.default_rng(program.loop.seed)
        self.program, self.breached, self.seen = program, False, np.tile([np.inf, -np.inf], (len(program.signals), 1))
        listed = sum(" in [" in line and not line.startswith("  if ") for line in program.words.splitlines())
        if listed != sum(signal.role is not None for signal in program.signals):
            raise Fault(f"the certificate has other signals than were expected:\n{program.words}")
        clear = re.search(r", and ((?:`\w+`(?:, | and )?)+) never reach", program.words.splitlines()[0])
        self.clear = [clear is not None and f"`{part.name}`" in clear[1] for part in loop.parts]
        recovery = re.search(r"it recovers: .* first (\d+) samples", program.words)
        self.recovery = int(recovery[1]) if recovery else None
        inside = [loop.point(shares) for shares in [itertools.repeat(0.5), *dice.random((2, len(loop.ranges)))]]
        points = list({str(point): point for point in loop.corners(8) + inside + [slowest]}.values())
        cases = [(loop.plant.system(point), point, linear.Responses(loop, point)) for point in points]
        for plant, point, responses in cases:
            for start, sources in nasty(dice, responses, self.recovery or 0):
                self.run(plant, point, start, sources)
        for signal, side in itertools.product(range(len(program.signals)), (-1, 1)):
            for plant, point, responses in sorted(cases, key=lambda case: -case[2].reach[side][:, signal].max())[:2]:
                start, sources = responses.worst(signal, side)
                self.run(plant, point, start, sources)
                if self.recovery:
                    # The worst inputs for the first samples in which no limit may act.
                    for time in range(self.recovery, min(2 * self.recovery + 2, len(responses.forced)), self.recovery // 3 + 1):
                        self.run(plant, point, *responses.worst(signal, side, time))
                if not all(self.clear):
                    # The same after a long push the other way, which winds the blocks up.
                    other = responses.sources.sum(1) - sources[-min(len(sources), int(dice.integers(1, 200)))]
                    self.run(plant, point, start, np.vstack([np.tile(other, (len(sources), 1)), sources[-int(dice.integers(1, len(sources) + 1)) :]]))

    def run(self, plant, point, start, sources):
        program, ranges = self.program, np.array(self.program.loop.sources())
        outcome = program.run(plant, point, start, np.clip(sources, *ranges.T))
        where = f"for {point}, from {start}, in {len(sources)} samples"
        if outcome is None:
            raise Fault(f"a block panics {where}")
        ends, breaches = outcome
        for signal, (low, high), (least, most) in zip(program.signals, program.bounds, ends):
            size = max(-least, most)
            slack = 2 * signal.doubt + 2e-3 * size if signal.doubt else 1e-9 * size * signal.name.startswith("plant")
            if not (low - slack <= least and most <= high + slack):
                raise Fault(f"{signal.name} takes [{least}, {most}], but its bound is [{low}, {high}], {where}")
        for part, is_clear, last in zip(program.loop.parts, self.clear, breaches):
            if last > 0 if is_clear else self.recovery is not None and last > self.recovery and part.macro != "rate_limiter":
                raise Fault(f"{part.name} gives a Breach in step {last}, {where}")
        self.breached |= breaches.any()
        self.seen = np.array([np.minimum(self.seen[:, 0], ends[:, 0]), np.maximum(self.seen[:, 1], ends[:, 1])]).T

    def ratio(self):
        """The most by which the bound of an output, the plant's or the controller's, is above a peak that was seen."""
        rows = [i for i, signal in enumerate(self.program.signals) if signal.role in ("result", "plant_output")]
        bounds, peaks = (np.abs(ends[rows]).max(1) for ends in (self.program.bounds, self.seen))
        return max((bound / peak for bound, peak in zip(bounds, peaks) if peak > 0), default=1)
