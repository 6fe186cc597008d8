"""Random sets of plants in every form that `closed_loop!` takes, and each member as python-control has it."""

import math
from dataclasses import dataclass

import control
import numpy as np
from scipy import signal

FORMS = ["space", "powers", "delays", "roots"]


@dataclass
class Range:
    """A number that is roughly known, with the name that a refusal gives it."""

    name: str
    low: float
    high: float


def short(x, digits=4):
    return float(f"{x:.{digits}g}") + 0.0


def text(value):
    """A key's value as the macros read it."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key}: {text(each)}" for key, each in value.items() if each is not None) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(text, value))}]"
    if isinstance(value, complex):
        return f"{value.real!r}{value.imag:+}j"
    return f"{value.low!r}..{value.high!r}" if isinstance(value, Range) else str(value)


def chosen(value, point):
    """The same value, with the point's number for each range."""
    if isinstance(value, list):
        return [chosen(each, point) for each in value]
    return point[value.name] if isinstance(value, Range) else value


def written(numbers, digits):
    number = lambda x: complex(short(x.real, digits), short(x.imag, digits)) if abs(x.imag) > 1e-9 else short(x.real, digits)
    return [written(row, digits) if np.ndim(row) else number(complex(row)) for row in numbers]


class Plant:
    """Lags with perhaps a zero and a resonance. `slow`, `fast` and `slope` are what a tuning rule needs, in samples."""

    def __init__(self, dice, traits):
        self.dice, self.traits, self.ranges, pick = dice, traits, [], dice.choice
        self.inputs, self.outputs = traits.ports
        self.delay, self.period = traits.delay, pick([1, 1, 0.1, 0.01, 0.001])
        self.slow = dice.uniform(4, 60) + self.delay * (dice.uniform(6, 15) if traits.nature == "unstable" else pick([0.2, 1, 3]))
        lags = [self.slow * dice.uniform(0.02, 0.25) for _ in range(1 if self.outputs > self.inputs else pick([0, 1, 1, 2]))]
        lags = [lag / 3 for lag in lags] if traits.nature == "unstable" else lags
        first = {"stable": -1, "integrating": 0, "unstable": 1}[traits.nature] / self.slow
        self.gain = short(pick([1, 1, 1, -1]) * pick([1, 1, 0.05, 20]) * dice.uniform(0.5, 2), 2)
        self.slope, self.fast, self.lags = self.gain / self.slow, sum(lags), lags
        self.keys = self.several(first) if traits.ports != (1, 1) else self.single(first)
        self.keys |= {"hold": self.period if traits.held else None, "delay": self.delay or None}
        if traits.spread:
            gain = self.keys.get("gain", 1)
            self.keys["gain"] = self.between("gain", gain, abs(gain) * traits.spread)
        for _ in range(traits.ranges):
            self.blur()

    def single(self, first):
        poles, zeros = [first] + [-1 / lag for lag in self.lags], []
        if len(poles) < 3 and self.dice.random() < 0.25:
            rate, damping = self.dice.uniform(8, 25) / self.slow, self.dice.choice([0.1, 0.3, 0.7])
            poles += [min(rate, 1.5) * complex(-damping, side * math.sqrt(1 - damping**2)) for side in (1, -1)]
            self.fast += 1 / (min(rate, 1.5) * damping)
        if len(poles) > 1 and self.dice.random() < 0.3:
            zeros = [self.dice.choice([-1, 1]) * self.dice.uniform(6, 20) / self.slow]
            self.fast += max(0, 1 / zeros[0])
        gain = (self.slope * np.prod([-pole for pole in poles[1:]]) / np.prod([-zero for zero in zeros])).real
        if self.traits.form == "space":
            return self.space(*self.chain(poles, zeros))
        if self.traits.held:
            gain /= self.period ** (len(poles) - len(zeros))
            poles, zeros = ([root / self.period for root in roots] for roots in (poles, zeros))
        else:
            held = lambda roots: np.prod([np.expm1(root) / root if root else 1 for root in roots])
            gain, poles, zeros = (gain * held(poles) / held(zeros)).real, np.exp(poles), np.exp(zeros)
        if self.traits.form == "roots":
            return {"zeros": written(zeros, 5) or None, "poles": written(poles, 5), "gain": short(gain)}
        lead, digits = self.dice.choice([1, 1, -2, 0.05, 40]), 4 if self.traits.held else 14
        top, bottom = written(lead * gain * np.atleast_1d(np.poly(zeros)), digits), written(lead * np.poly(poles), digits)
        if self.traits.form == "powers":
            return {"num": top, "den": bottom}
        return {"b": [0] * (0 if self.traits.held else len(bottom) - len(top)) + top, "a": bottom}

    def chain(self, poles, zeros):
        """Each pole or pair follows the one before, with a gain of one."""
        n = len(poles)
        a, b, c = np.zeros((n, n)), np.eye(n, 1) * self.slope, np.eye(1, n, n - 1)
        for i, pole in enumerate(map(complex, poles)):
            if pole.imag > 0:
                a[i, [i, i + 1]] = 2 * pole.real, -abs(pole)
            elif pole.imag == 0:
                a[i, i] = pole.real
            if i > 0:
                a[i, i - 1] = abs(pole)
        return a, b, c - c @ a / zeros[0] if zeros else c

    def several(self, first):
        """A cascade's two outputs, two drives of one lag, or two channels that leak into each other."""
        leak = lambda size: size * self.dice.uniform(-0.25, 0.25)
        if self.outputs > self.inputs:
            rate = 1 / self.lags[0]
            return self.space([[first, 1 / self.slow], [0, -rate]], [[0], [self.gain * rate]], np.eye(2))
        self.fast = 0
        if self.outputs < self.inputs:
            return self.space([[first, 0.5 / self.slow], [0, -5 / self.slow]], [[self.slope / 2, 0], [0, 5 * self.slope]], [[1, 0]])
        a = [[first, leak(1 / self.slow) * (first != 0)], [leak(1 / self.slow), -self.dice.uniform(0.7, 2) / self.slow]]
        return self.space(a, [[self.slope, leak(self.slope)], [leak(self.slope), self.slope]], [[1, 0], [leak(1), 1]])

    def space(self, a, b, c):
        self.units = np.array([self.dice.choice([1, 1, 1, 100, 0.01]) for _ in a])
        a, b, c = self.units[:, None] * np.array(a) / self.units, self.units[:, None] * np.array(b), np.array(c) / self.units
        if self.traits.held:
            return {"a": written(a / self.period, 4), "b": written(b / self.period, 4), "c": written(c, 4)}
        sampled = control.sample_system(control.ss(a, b, c, 0), 1)
        return {"a": written(sampled.A, 7), "b": written(sampled.B, 4), "c": written(c, 4)}

    def between(self, name, middle, radius):
        self.ranges.append(Range(name, short(middle - radius, 14), short(middle + radius, 14)))
        return self.ranges[-1]

    def blur(self):
        """Makes one more number a range, of a width that moves the plant by a few parts in a hundred, or by a third."""
        key = self.dice.choice([key for key, value in self.keys.items() if isinstance(value, list)])
        table, share = self.keys[key], self.dice.choice([0.02, 0.05, 0.1, 0.1, 0.2, 0.3])
        i = self.dice.randrange(len(table))
        row, j = (table[i], self.dice.randrange(len(table[i]))) if "c" in self.keys else (table, i)
        value, is_square = row[j], row is not table and len(table) > 1 and len(row) > 1
        if not isinstance(value, float) or (value == 0 and key not in ("poles", "a")):
            return
        size = abs(value) or 1 / (self.slow * self.period) * (key == "poles" or (row is not table and i == j))
        if not self.traits.held and (key in ("zeros", "poles") or (key == "a" and row is not table and i == j)):
            size = max(abs(1 - value), 0.3 / self.slow)
        elif not self.traits.held and row is table:
            middles = [(x.low + x.high) / 2 if isinstance(x, Range) else x for x in table]
            size = abs(np.polyval(middles, 1 + 0.5j / self.slow))
        index = f"[{i}][{j}]" if is_square else f"[{i * len(row) + j if row is not table else i}]" * (np.size(table) > 1)
        if size:
            row[j] = self.between(key + index, value, short(size * share, 2))

    def system(self, point):
        """The sampled plant without its dead time. A transfer function is in observer form."""
        keys = {key: chosen(value, point) for key, value in self.keys.items() if value is not None}
        gain = keys.get("gain", 1)
        if "c" in keys:
            a, b, c = (np.array(keys[key], float) for key in "abc")
        else:
            if "poles" in keys:
                fraction, gain = control.zpk(keys.get("zeros", []), keys["poles"], gain), 1
            else:
                fraction = control.tf(keys.get("num", keys.get("b")), keys.get("den", keys.get("a")))
            # SciPy drops a leading coefficient that is tiny, so the numerator's size is taken out.
            top, bottom = np.real(fraction.num[0][0]), np.real(fraction.den[0][0])
            size = np.abs(top).max() / abs(bottom[0])
            a, c, b, _ = (matrix.T for matrix in signal.tf2ss(top / size, bottom))
            b = b * size
        if "hold" in keys:
            sampled = control.sample_system(control.ss(a, b, c, 0), keys["hold"], "zoh")
            a, b = sampled.A, sampled.B
        return control.ss(a, b, gain * c, 0, True)
