"""The blocks of a random loop. Each has its keys, its linear model, and a model in floats of the states that it hides."""

import math
from dataclasses import dataclass

import numpy as np
from ports import Port
from scipy import signal
from values import Format

from .plants import Range, chosen, short, text


@dataclass
class Tuned(Range):
    """A tunable gain, which has a type."""

    port: Port
    first: float


def exact(numbers, bits=14):
    """The nearest numbers that a block stores without rounding."""
    unit = 2.0 ** (math.frexp(np.abs(numbers).max())[1] - bits)
    return (np.round(np.array(numbers) / unit) * unit + 0.0).tolist()


def rust(value):
    if isinstance(value, list):
        return f"&[{', '.join(map(rust, value))}]"
    return "f64::MAX" if value == math.inf else "f64::MIN" if value == -math.inf else repr(float(value))


class Part:
    """`arguments` are sums, each a list of a factor and a signal. `inner` counts the states that the certificate lists.

    `model` gives the matrices whose outputs are those states, and then the block's outputs. The types come later.
    """

    outputs, inner, has_limits, tuned = 1, 1, True, {}

    def limits(self):
        return [float(end) for end in self.result.values(self.result.ends[0])]

    def body(self):
        return text(self.keys)

    def source(self):
        name = self.name
        head = f"sum: {name}Out, e: {name}In" if self.macro == "block" else f"{name}In"
        gains = "".join(f"type {name}{key.title()} = {gain.port};\n" for key, gain in self.tuned.items())
        types = f"type {name}In = {self.given};\ntype {name}Out = {self.result};\n{gains}"
        return f"{types}{self.macro}! {{ struct {name}({head}) -> {name}Out {self.body()} }}\n"


class Pid(Part):
    def __init__(self, keys):
        self.keys, self.tuned = keys, {}
        self.macro, self.inner = ("integrator", 1) if "gain" in keys else ("pid", 2)

    def tune(self, key, shares, bits):
        """Lets a gain be set anywhere between these shares of its value."""
        ends = sorted(self.keys[key] * share for share in shares)
        places = bits - math.frexp(max(map(abs, ends)))[1]
        port = Port.between(Format(max(0, bits - places) + 1, max(0, places), "Nearest"), [ends])
        low, high = map(float, port.values(port.ends[0]))
        self.tuned[key] = Tuned(f"{self.name}.{key}", low, high, port, max(low, high, key=abs))

    def body(self):
        return text(self.keys | {key: f"{self.name}{key.title()} = {gain.first!r}" for key, gain in self.tuned.items()})

    def numbers(self):
        """The factors from the gains to those of one step, the part of the derivative that stays, and the weights."""
        period, lag = self.keys["period"], self.keys.get("filter", 0)
        return [1, period, 1 / (period + lag)], lag / (period + lag), [self.keys.get(f"{term}_weight", 1) for term in ("setpoint", "derivative")]

    def names(self):
        return ["kp", "gain" if self.inner == 1 else "ki", "kd"]

    def model(self, point):
        scales, kept, (b, c) = self.numbers()
        kp, ki, kd = (scale * chosen(self.tuned.get(key, self.keys.get(key, 0)), point) for key, scale in zip(self.names(), scales))
        terms = np.array([[ki, -ki], [kd * c, -kd], [kp * b + ki + kd * c, -kp - ki - kd]])[:, : self.inner]
        rows = [0, 1, 2] if self.inner == 2 else [0, 2]
        return np.diag([ki != 0, kept]), terms[:2] * [[1], [kept - 1]], np.array([[1, 0], [0, 1], [1, 1]])[rows], terms[rows]

    def shadow(self, places):
        scales, kept, weights = self.numbers()
        gain = lambda key: f"tunings[{places[self.tuned[key].name]}]" if key in self.tuned else rust(self.keys.get(key, 0))
        gains = ", ".join(f"{gain(key)} * {rust(scale)}" for key, scale in zip(self.names(), scales))
        return f"regulator([{gains}], {rust(kept)}, {rust(weights)}, {rust(self.limits())})"


class Filter(Part):
    macro = "filter"

    def __init__(self, b, a, saturate):
        self.b, self.a, self.saturate = exact(b), [1.0] + (exact(a[1:], 12) if a[1:] else []), saturate
        self.keys = {"b": self.b, "a": self.a if a[1:] else None, "saturate": saturate}
        self.inner, self.has_limits = int(len(a) > 1), saturate is not None

    def model(self, _):
        n, size = max(len(self.b), len(self.a), 2), abs(self.b[0])
        a, b, c, d = signal.tf2ss(np.array(self.b + [0] * (n - len(self.b))) / size, self.a + [0] * (n - len(self.a)))
        return a, b * size, np.vstack([c] * (self.inner + 1)), np.vstack([d * size] * (self.inner + 1))

    def shadow(self, _):
        return f"fraction({rust(self.b)}, {rust(self.a)}, {rust(self.limits() if self.saturate == 'state' else [-math.inf, math.inf])})"


class Space(Part):
    macro = "state_space"

    def __init__(self, a, b, c, d, saturate):
        self.matrices = [exact(matrix) if np.any(matrix) else np.array(matrix, float).tolist() for matrix in (a, b, c, d)]
        self.keys, self.saturate = dict(zip("abcd", self.matrices), saturate=saturate), saturate
        self.inner, self.outputs, self.has_limits = len(a), len(c), saturate is not None

    def model(self, _):
        a, b, c, d = map(np.array, self.matrices)
        return a, b, np.vstack([a, c]), np.vstack([b, d])

    def body(self):
        return text(self.keys | {"limits": self.walls() if self.saturate == "state" else None})

    def walls(self):
        low, high = self.limits()
        return [min(low, 0), max(high, 0)] if self.saturate == "state" else [-math.inf, math.inf]

    def shadow(self, _):
        return f"space({rust(self.matrices[0])}, {rust(self.matrices[1])}, {rust(self.walls())})"


class Custom(Part):
    """A PI controller as a `block!`. Its state can be read, so it needs no model in floats."""

    macro = "block"

    def __init__(self, kp, ki):
        self.kp, self.ki = exact([kp], 10)[0], exact([ki], 10)[0]

    def model(self, _):
        return np.eye(1), np.array([[self.ki]]), np.ones((2, 1)), np.array([[self.ki], [self.kp]])

    def body(self):
        word = lambda x: f"k!({x!r}, Wide<U{max(0, math.frexp(x)[1]) + 1}, U{max(0, 10 - math.frexp(x)[1])}>)"
        kept = f"saturate::<{self.name}Out>()"
        return f"{{ (({word(self.ki)} * e.wide() + sum.wide()).{kept}, ({word(self.kp)} * e.wide() + sum.wide()).{kept}) }}"


class Ramp(Part):
    macro, inner, has_limits = "rate_limiter", 2, False

    def model(self, _):
        return np.zeros((1, 1)), np.ones((1, 1)), np.array([[-1], [0], [0]]), np.ones((3, 1))

    def set_rates(self, rise, fall, period):
        self.keys = {"rise": short(rise / period), "fall": short(fall / period), "period": period}

    def shadow(self, _):
        return f"ramp({rust(self.keys['rise'] * self.keys['period'])}, {rust(self.keys['fall'] * self.keys['period'])})"
