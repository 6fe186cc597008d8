"""Ways to join blocks around a plant, with gains from Skogestad's tuning rule times `boost`.

Each gives what the plant is given. A signal is its origin and an index, and a sum is a list of a factor and a signal.
"""

import math

import numpy as np

from .parts import Custom, Filter, Pid, Ramp, Space
from .plants import short


def reference(index=0):
    return [(1, ("reference", index))]


def measurement(index=0):
    return [(1, ("measurement", index))]


def times(factor, terms):
    return [(short(factor * own, 12), signal) for own, signal in terms]


class Wiring:
    def __init__(self, dice, traits, plant, boost):
        self.dice, self.pick, self.traits, self.plant, self.boost, self.parts = dice, dice.choice, traits, plant, boost, []
        self.lag = plant.delay + plant.fast + 1
        self.drive = getattr(self, traits.wiring)()

    def chance(self, p):
        return self.dice.random() < p

    def call(self, name, part, *arguments):
        part.name, part.arguments = f"{name}{len(self.parts)}", list(arguments)
        self.parts.append(part)
        return [(1, (part, 0))]

    def gains(self, slope=None, slow=None, lag=None):
        """The proportional gain, and the integral gain for one sample."""
        plant, lag = self.plant, lag or self.lag
        span = lag * self.dice.uniform(2, 4) + (slow or plant.slow) * self.pick([0, 0.1, 0.3])
        if self.traits.nature == "unstable" and not slow:
            span = min(span, max(1.7 * lag, plant.slow / 2.5))
        kp = 1 / ((slope or plant.slope) * span)
        reset = min(slow or plant.slow, 4 * span) if slow or self.traits.nature == "stable" else span * self.dice.uniform(5, 10)
        return self.boost * kp, self.boost * kp / reset

    def regulator(self, wanted, measured, gains=None):
        (kp, ki), period = gains or self.gains(), self.plant.period
        keys = {"kp": short(kp), "ki": short(ki / period) * (self.traits.wiring == "alone" or self.chance(0.85)), "period": period}
        if self.traits.derivative and not gains:
            time = self.lag * self.dice.uniform(0.1, 0.4)
            keys |= {"kd": short(kp * time * period), "filter": short(time * period * self.pick([0.1, 0.3, 1] + [0] * (time < 5)), 2)}
            keys["derivative_weight"] = self.pick([1, 0, 0, 0.5])
        keys["setpoint_weight"] = self.pick([1, 1, 1, 0.6, 0, 1.2])
        return self.tuned(self.call("Pid", Pid(keys), wanted, measured))

    def tuned(self, output):
        part = output[0][1][0]
        names = [key for key in part.names() if part.keys.get(key)]
        for key in self.dice.sample(names, min(len(names), self.traits.tuned if len(self.parts) < 3 else 0)):
            shares = self.pick([(0.8, 1.2), (0.5, 1), (0.9, 1.1)] + [(0, 1)] * (key != "kp") + [(-0.3, 1)] * (key == "kd"))
            part.tune(key, shares, self.pick([3, 5, 8, 12]))
        return output

    def smooth(self, terms, time):
        """A low-pass filter with a gain of one."""
        pole, saturate = math.exp(-1 / time), self.pick([None, None, None, "output", "state"])
        shape = self.pick(["lag", "lag", "pair", "mean", "space"])
        if shape == "space":
            return self.call("Lag", Space([[pole]], [[1 - pole]], [[1]], [[0]], saturate), terms)
        if shape == "mean":
            return self.call("Mean", Filter([0.25, 0.5, 0.25], [1], saturate and "output"), terms)
        a = [1, -pole] if shape == "lag" or time > 12 else [1, -2 * pole**2, pole**4]
        return self.call("Smooth", Filter([sum(a)], a, saturate), terms)

    def of_error(self, error, shape=None):
        (kp, ki), shape = self.gains(), shape or self.pick(["pi", "pi", "lead", "space", "custom"])
        saturate = self.pick(["output", "output", None])
        if shape == "integrator":
            gain = self.boost / (self.plant.gain * (self.plant.slow + self.lag) * self.dice.uniform(1.5, 4))
            return self.tuned(self.call("Sum", Pid({"gain": short(gain / self.plant.period), "period": self.plant.period}), error))
        if shape == "custom":
            return self.call("Own", Custom(kp, ki), error)
        if shape == "pi":
            return self.call("Pi", Filter([kp + ki, -kp], [1, -1], "state"), error)
        if shape == "space":
            return self.call("Pi", Space([[1]], [[ki]], [[1]], [[kp]], "state"), error)
        pole, zero = math.exp(-4 / self.lag), math.exp(-2.5 / self.lag)
        return self.call("Lead", Filter(kp * (1 - pole) / (1 - zero) * np.array([1, -zero]), [1, -pole], saturate), error)

    def alone(self):
        return [self.regulator(reference(), measurement())]

    def error(self, shape=None):
        return [self.of_error(reference() + times(-1, measurement()), shape)]

    def custom(self):
        return self.error("custom")

    def integrator(self):
        return self.error("integrator")

    def chain(self):
        time = max(1, self.lag * self.dice.uniform(0.1, 0.4))
        self.lag += time
        wanted = self.pick([reference, reference, lambda: self.call("Ramp", Ramp(), reference()), lambda: self.smooth(reference(), 3 * time)])()
        output = self.regulator(wanted, self.smooth(measurement(), time) if self.chance(0.7) else measurement())
        return [self.call("Ramp", Ramp(), output) if self.chance(0.7) else self.smooth(output, time)]

    def forward(self):
        """With feed-forward, a sensor's offset, and a bias."""
        one = lambda size: [(short(size * self.traits.size * self.dice.uniform(-1, 1), 2), ("one", 0))] * self.chance(0.6)
        measured = measurement() + one(0.5)
        output = self.regulator(reference(), measured) if self.chance(0.4) else self.of_error(reference() + times(-1, measured))
        ahead = reference() if self.chance(0.6) else self.smooth(reference(), self.lag)
        return [output + times(short(self.dice.uniform(0.1, 0.8) / self.plant.gain, 2), ahead) + one(0.3 / self.plant.gain)]

    def cascade(self):
        inner = self.gains(self.plant.gain / self.plant.fast, self.plant.fast, self.plant.delay + 1)
        self.lag = 3 * (self.plant.delay + 1) + self.plant.fast / 3
        outer = self.regulator(reference(), measurement(0), self.gains(1 / self.plant.slow))
        return [self.regulator(outer, measurement(1), inner)]

    def pair(self):
        return [self.regulator(reference(i), measurement(i)) for i in range(2)]

    def matrix(self):
        (kp, ki), errors = self.gains(), [reference(i) + times(-1, measurement(i)) for i in range(2)]
        mixed = np.array([[1, self.dice.uniform(-0.2, 0.2)], [self.dice.uniform(-0.2, 0.2), 1]])
        lag = Space(np.eye(2) / 2, kp * mixed / 4, np.eye(2), kp * mixed / 2, self.pick([None, "output"]))
        self.call("Both", self.pick([lag] + [Space(np.eye(2), ki * mixed, np.eye(2), kp * mixed, "state")] * 2), *errors)
        return [[(1, (self.parts[0], i))] for i in range(2)]

    def split(self):
        """Two controllers of one output, each with its own input of the plant."""
        self.lag += self.plant.slow / 10
        output = self.regulator(reference(), measurement())
        # Two integrals of one error could drift apart for ever.
        first = self.parts[0]
        copy = self.call("Pid", Pid(first.keys | {"ki": 0}), reference(), measurement())
        return [output, self.call("Ramp", Ramp(), copy) if self.chance(0.5) else times(0.8, copy)]
