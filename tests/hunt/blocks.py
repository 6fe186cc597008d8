"""Seeded random blocks and loops. Each has its source, and the trial that judges it once it compiles."""

import functools
import math
import random

import trials
from models import ONE, TWO, ZERO, System, clamp, convolve, gradient_step, identity, written
from ports import Port
from trials import doubtful_sum, significant
from values import MODES, Format

WIDTHS = [8, 12, 16, 16, 16, 24, 31, 32, 32, 33, 48, 63, 64]


def listed(keys):
    return ", ".join(f"{key}: {value}" for key, value in keys.items() if value is not None)


class Block:
    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.pick = self.dice.choice
        kinds = [self.filter] * 4 + [self.state_space] * 3 + [self.loop] * 3 + [self.regulator] * 2
        self.pick(kinds + [self.clamped_filter, self.clamped_state_space, self.mpc, self.ramp])()

    def chance(self, p):
        return self.dice.random() < p

    def number(self, scale=1.0):
        kind = self.pick(["short"] * 6 + ["long"] * 6 + ["binary"] * 3 + ["zero", "zero", "tiny"] * self.chance(0.5))
        x = self.dice.uniform(-1, 1)
        x = {"short": round(x, 2), "long": x, "binary": round(8 * x) / 8, "zero": 0, "tiny": x * 10 ** -self.pick([4, 9, 17])}[kind]
        return float(f"{x * scale:.15g}")

    def matrix(self, rows, columns, scale=1.0):
        return [[self.number(scale) for _ in range(columns)] for _ in range(rows)]

    def scale(self):
        return self.pick([1] * 8 + [0.125, 0.01, 30, 1e-4, 1e4, 1e-9, 1e9])

    def format(self, size, widths=WIDTHS):
        """One that holds this size, if 64 bits do."""
        q = clamp(math.frexp(size)[1] + self.pick([0, 0, 0, 1, 4]), 0, 63)
        return Format(q, max(0, self.pick(widths) - 1 - q), self.pick(MODES))

    def source(self, count=1):
        size = self.pick([0.9, 0.9, 3, 100, 4095, 1e9])
        format, low = self.format(size), self.dice.uniform(-size, size)
        shapes = [(-size, size)] * 4 + [(-1e30, 1e30)] * 3 + [(0, size), (-size, 0), (size / 2, size), (low, size), (-size, low)]
        shapes += [(low, low), (-size * 1e-4, size * 1e-4), (-1e-30, 1e-30)] + [(0, 0)] * self.chance(0.3)
        return Port.between(format, [self.pick(shapes) for _ in range(count)] if self.chance(0.5) else [self.pick(shapes)] * count)

    def limits(self, size, count=1):
        shapes = [(-size, size)] * 3 + [(-1e30, 1e30), (0, size), (-size, size / 3), (size / 3, size), (-size, -size / 2)]
        return Port.between(self.format(size), [self.pick(shapes + [(size, size)] * self.chance(0.2)) for _ in range(count)])

    def define(self, macro, keys, source, result, trial, methods=None, bounds=None, proof="B::PROOF", more=""):
        """`methods` has the code for each call that the trial makes, and `bounds` the signals that it reads."""
        arguments = source.read("In") + (f", {source.read('In', 1)}" if macro == "pid" else "")
        step = {"step": f"return outcome(b.try_step({arguments}), {result.write()})", "reset": "b.reset()"}
        arms = "".join(f'"{name}" => {{ {code}; }} ' for name, code in (step | (methods or {})).items())
        signals = ", ".join(f"{proof}.{name}({i})" for name, count in [("result", len(result.ends))] + (bounds or []) for i in range(count))
        head = "B(sum: In, e: In)" if macro == "block" else "B(In)"
        self.items = f"type In = {source}; type Out = {result}; {macro}! {{ struct {head} -> Out {{ {keys} }} }} {more}"
        self.check = f"describe({proof}, &[{signals}]); serve::<B>(|b, method, x| {{ match method {{ {arms} _ => panic!() }} vec![] }})"
        self.trial = lambda link: trial(link, self.dice, source, result)

    def stable(self, macro, keys, ideal, has_state=True):
        source = self.source(ideal.inputs)
        responses = [ideal.response(i, 60) for i in range(ideal.inputs)]
        gains = [ideal.step(ideal.steady(u), u)[1] for u in identity(ideal.inputs)]
        gain = lambda j: sum(max(abs(rest[j]), sum(abs(y[j]) for y in response)) for rest, response in zip(gains, responses))
        size = min(1e30, source.size() * float(max(map(gain, range(ideal.outputs))))) or 1
        if self.chance(0.25):
            result, keys["saturate"] = self.limits(size * self.pick([1e-3, 0.3, 1]), ideal.outputs), "output"
        else:
            size *= self.pick([1.001, 1.1, 3, 3, 100])
            result = Port.between(self.format(size), [self.pick([(-size, size), (-1e30, 1e30)])] * ideal.outputs)
        if self.chance(0.2):
            result.budget = written(float(result.step) * self.pick([1, 1.5, 3, 30, 1000]))
        if self.chance(0.1):
            source.budget = written(float(source.step) * self.pick([1e-25, 0.5, 2]))
        if self.chance(0.2):
            keys["coefficients"] = self.format(self.pick([3, 20]))
        if has_state and self.chance(0.25):
            keys["state"] = self.format(size * self.pick([1, 4, 50]))
        trial = functools.partial(trials.stable, ideal=ideal)
        self.define(macro, listed(keys), source, result, trial, {"steady": f"*b = B::steady({source.read('In')})"})

    def radius(self):
        return self.pick([0.3, 0.5, 0.7, 0.9, 0.9, 0.96, 0.99, 0.999, 0.99999, 1 - 1e-8, 1e-6])

    def poles(self):
        radius, angle = self.radius(), self.pick([0, math.pi, math.pi / 2, 0.01] + [self.dice.uniform(0, math.pi)] * 5)
        return [1, -radius, 0] if self.chance(0.2) else [1, round(-2 * radius * math.cos(angle), 14), radius * radius]

    def numerator(self, count, scale):
        b, mirror = self.matrix(1, count, scale)[0], self.pick([0, 0, 1, -1])
        return [x + mirror * y for x, y in zip(b, reversed(b))]

    def filter(self):
        kind, scale = self.pick(["fir", "direct", "direct", "sos", "sos"]), self.scale()
        if kind == "fir":
            b = self.numerator(self.pick([1, 2, 3, 8, 33, 40]), scale)
            return self.stable("filter", {"b": b}, System.fraction(written(b), [ONE]), has_state=False)
        first, lead = self.poles(), self.pick([1, 1, 1, 2, -3, 1e-5])
        poles = [first] + [first if self.chance(0.3) else self.poles() for _ in range(self.pick([0, 0, 1] if kind == "direct" else [0, 1, 1, 2, 3]))]
        if kind == "direct":
            b, a = self.numerator(self.pick([1, 2, 3, 5, 11]), scale * lead), [lead * x for x in functools.reduce(convolve, poles)]
            return self.stable("filter", {"b": b, "a": a}, System.fraction(written(b), written(a)))
        sections = [[lead * x for x in self.numerator(3, scale if i == 0 else 1) + a] for i, a in enumerate(poles)]
        b, a = (functools.reduce(convolve, [written(section[at : at + 3]) for section in sections]) for at in (0, 3))
        self.stable("filter", {"sos": sections}, System.fraction(b, a))

    def contraction(self, n):
        """No row's magnitudes add up to 1 before the states are scaled, so it is stable."""
        radius, scales = self.radius(), [self.pick([1] * 6 + [100, 1e-4]) for _ in range(n)]
        rows = [[x * (j >= i or self.chance(0.6)) for j, x in enumerate(row)] for i, row in enumerate(self.matrix(n, n))]
        return [[radius * x / (sum(map(abs, row)) or 1) * scales[i] / scales[j] for j, x in enumerate(row)] for i, row in enumerate(rows)]

    def matrices(self, a):
        inputs, outputs = self.pick([1, 1, 2, 3]), self.pick([1, 1, 2])
        return a, self.matrix(len(a), inputs, self.scale()), self.matrix(outputs, len(a)), self.matrix(outputs, inputs, self.pick([0, 1]))

    def state_space(self):
        if self.chance(0.15):
            d = self.matrix(self.pick([1, 2]), self.pick([1, 2, 8]), self.scale())
            ideal = System(*written(([[0]], [[0] * len(d[0])], [[0]] * len(d), d)))
            return self.stable("state_space", {"d": d}, ideal, has_state=False)
        matrices = self.matrices(self.contraction(self.pick([1, 1, 2, 2, 3, 5, 9])))
        self.stable("state_space", dict(zip("abcd", matrices)), System(*written(matrices)))

    def overrides(self, keys, size, result):
        """Perhaps adds formats. Gives how far a coefficient, and a state with limits of this size, may be off."""
        keys["coefficients"], keys["state"] = (self.format(each) if self.chance(0.25) else None for each in (self.pick([3, 40]), 2 * size))
        misfit = lambda c: abs(c) * TWO**-15 + TWO ** -(keys["coefficients"].p if keys["coefficients"] else 29)
        return misfit, TWO ** -keys["state"].p if keys["state"] else max(result.step, written(size) * TWO**-60)

    def clamped_filter(self):
        source, b = self.source(), self.numerator(self.pick([1, 2, 3]), self.scale())
        a = self.pick([[1, -1], [1, -2, 1], [1, -1.3, 0.3], [1, 1.5], self.poles(), self.poles()])
        result, keys = self.limits(source.size() * max(map(abs, b)) * self.pick([0.1, 5, 100]) or 1), {"b": b, "a": a, "saturate": "state"}
        (misfit, grain), row = self.overrides(keys, result.size(), result), written(b + [-x for x in a[1:]])

        def step(state, u):
            inputs, outputs = [(u[0], 0)] + state[0][:-1], state[1]
            y, doubt = doubtful_sum(row, inputs + outputs, misfit)
            y = clamp(y, *result.values(result.ends[0])), doubt + grain
            return (inputs, [y] + outputs[:-1]), [y]

        trial = functools.partial(trials.clamped, start=([(0, 0)] * len(b), [(0, 0)] * (len(a) - 1)), step=step)
        self.define("filter", listed(keys), source, result, trial)

    @staticmethod
    def advance(rows, signals, limits, misfit, grain):
        sums = [doubtful_sum(row, signals, misfit) for row in rows]
        return [(clamp(x, *ends), doubt + grain) for (x, doubt), ends in zip(sums, limits)]

    def clamped_state_space(self):
        n = self.pick([1, 2, 3])
        matrices = self.matrices(self.pick([self.contraction(n), self.matrix(n, n, 2), [[int(i == j) for j in range(n)] for i in range(n)]]))
        ideal = System(*written(matrices))
        source = self.source(ideal.inputs)
        size = float(f"{source.size() * self.pick([0.01, 1, 20]) or 1:.3g}")
        limits, result = [self.pick([[-size, size], [0, size], [-size / 8, size / 4]]) for _ in range(n)], self.limits(size, ideal.outputs)
        keys = dict(zip("abcd", matrices), saturate="state", limits=limits)
        misfit, grain = self.overrides(keys, size, result)

        def step(x, u):
            signals = x + [(u, 0) for u in u]
            return self.advance(ideal.next, signals, written(limits), misfit, grain), [doubtful_sum(row, signals, misfit) for row in ideal.out]

        self.define("state_space", listed(keys), source, result, functools.partial(trials.clamped, start=[(0, 0)] * n, step=step))

    def mpc(self):
        n, m, horizon, iterations = self.pick([1, 2, 3]), self.pick([1, 1, 2]), self.pick([1, 2, 4]), self.pick([1, 2, 5])
        a, b = self.matrix(n, n, 1.2), self.matrix(n, m, self.scale())
        q, r = ([abs(x) for x in self.matrix(1, count, self.scale())[0]] for count in (n, m))
        source = self.source(n)
        result = self.limits(source.size() * self.pick([0.01, 1, 20]) or 1, m)
        keep, pull = gradient_step(*written((a, b, q, r)), horizon)
        rows, limits = [x + y for x, y in zip(keep, pull)], [result.values(ends) for ends in result.ends] * horizon
        misfit, grain = max(1, *(abs(x) for row in pull for x in row)) * TWO**-26, written(result.size()) * TWO**-27

        def step(plan, x):
            for _ in range(iterations):
                plan = self.advance(rows, plan + [(x, 0) for x in x], limits, lambda _: misfit, grain)
            return plan, plan[:m]

        keys = listed({"a": a, "b": b, "q": q, "r": r, "horizon": horizon, "iterations": iterations})
        self.define("mpc", keys, source, result, functools.partial(trials.clamped, start=[(0, 0)] * len(rows), step=step))

    def regulator(self):
        whole, source, period = self.chance(0.75), self.source(), self.pick([1, 1, 0.01, 0.000125, 3])
        names, lag = ["kp", "ki", "kd"] if whole else [None, "gain", None], self.pick([0, 0, 1e-7, 0.5, 4, 1000]) * period * whole
        values = [self.number(self.scale()) * (self.chance(0.7) or name != "kd") if name else 0 for name in names]
        weights = [self.pick([1, 1, 0, 0.6, -2, 1e-3]) if whole and term != 1 else 1 for term in range(3)]
        scales, format = [ONE, written(period), 1 / (written(period) + written(lag))], self.format(50, [8, 16, 24, 32]) if self.chance(0.15) else None
        keys, tuned, gains = {"period": period, "coefficients": format}, {}, []
        for term, (name, value, scale) in enumerate(zip(names, values, scales)):
            nearest = lambda x, p: (x * 2**p).to_integral_value("ROUND_HALF_UP") / 2**p
            keys[name] = value if name else None
            gains.append(nearest(written(value) * scale, format.p) if format else significant(written(value) * scale))
            if name and self.chance(0.25):
                size = 2 * abs(value) or 1
                tuned[term] = Port.between(self.format(size, [8, 16, 16, 32]), [self.pick([(-size, size), (min(0, value), max(0, value))])])
                keys[name] = f"G{term} = {value}"
                gains[term] = clamp(nearest(written(value), tuned[term].format.p), *tuned[term].values(tuned[term].ends[0])) * significant(scale)
        keys |= {"filter": lag, "setpoint_weight": weights[0], "derivative_weight": weights[2]} if whole else {}
        result = self.limits(source.size() * float(max(map(abs, gains))) * self.pick([0.01, 1, 5, 100]) or 1)
        setters = "".join(f"if x[0] == {term} {{ b.set_{names[term]}({port.read(f'G{term}', 1)}) }}" for term, port in tuned.items())
        track = f"b.track({source.read('In')}, {source.read('In', 1)}, " if whole else "b.set("
        model = dict(gains=gains, scales=scales, tuned=tuned, weights=[*map(significant, written(weights))], whole=whole)
        trial = functools.partial(trials.regulator, leak=significant(scales[1] * scales[2]), **model)
        types = "".join(f"type G{term} = {port};" for term, port in tuned.items())
        methods = {"tune": setters, "track": f"{track}{result.read('Out', 2)})"}
        self.define("pid" if whole else "integrator", listed(keys), source, result, trial, methods, [("state", 1)], more=types)

    def ramp(self):
        source, period = self.source(), self.pick([1, 0.01, 3])
        rise, fall = (float(f"{(source.size() or 1) * self.pick([1e-9, 0.01, 0.125, 0.3, 5, 1e40]):.6g}") for _ in range(2))
        result = source if self.chance(0.3) else Port.between(self.format(source.size()), [source.values(source.ends[0])])
        trial = functools.partial(trials.ramp, rise=written(rise) * written(period), fall=written(fall) * written(period))
        keys = listed({"rise": rise, "fall": fall, "period": period})
        self.define("rate_limiter", keys, source, result, trial, {"steady": f"*b = B::steady({source.read('In')})"})

    def plant(self, p):
        """Two lags for each of `p` channels, with a gain near 1: its keys, its model, and whether it has states."""
        pole, lag, coupling = self.pick([0.3, 0.7, 0.9, 0.99, 1, 1.02]), self.pick([0, 0.1, -0.3, 0.4]), self.number(0.02)
        form = self.pick(["space", "space", "held"] + ["fraction", "held fraction"] * (p == 1))
        if form == "fraction":
            b, a = [0] + self.pick([[0.5], [0, 0.5], [0.3, 0.2]]), [2, -2 * (pole + lag), 2 * pole * lag]
            return {"b": b, "a": a}, System.fraction(*written((b, a))), False
        if form == "held fraction":
            b, a = self.pick([[20], [0.5, 20]]), convolve([1, 10 * (1 - pole)], [self.pick([1, 0.01]), 9])
            return {"b": b, "a": a, "hold": 0.1}, System.fraction(*written(([0] * (3 - len(b)) + b, a))).held(written(0.1)), False
        unit = self.pick([1, 1, 1000, 1e-5])
        own = [[pole, 0], [(1 - lag) * unit, lag]] if form == "space" else [[pole - 1, 0], [3 * unit, -3]]
        a = [[own[i % 2][j % 2] if i // 2 == j // 2 else coupling * (i % 2 == j % 2) for j in range(2 * p)] for i in range(2 * p)]
        b = [[0.25 * (i == 2 * j) for j in range(p)] for i in range(2 * p)]
        c = [[[0.5, 0.5 / unit][j % 2] * (j // 2 == i) for j in range(2 * p)] for i in range(p)]
        plant = System(*written((a, b, c, [[0] * p] * p)))
        return {"a": a, "b": b, "c": c, "hold": 1 if form == "held" else None}, plant.held(ONE) if form == "held" else plant, True

    def loop(self):
        kind = self.pick(["pid", "pid", "integrator", "filter", "filter", "state_space", "state_space", "block", "block"])
        p, size = 2 if kind == "state_space" and self.chance(0.5) else 1, self.pick([1, 1, 0.01, 300])
        wiring = "both" if kind == "pid" else self.pick(["error", "error", "measurement"])
        sign = -1 if wiring == "measurement" else 1
        kp, ki = sign * round(self.dice.uniform(0.3, 1.2), 2), sign * self.pick([0.002, 0.02, 0.05, 0.125])
        reach = size * self.pick([2, 6, 6, 20])
        source = Port.between(self.format(2 * reach), [(-reach, reach)] * p)
        result = Port.between(source.format if kind == "block" else self.format(2 * reach), [(-2 * reach, 1.7 * reach)] * p)
        diagonal = lambda x: [[x * (i == j) for j in range(p)] for i in range(p)]
        if kind == "pid":
            extras = {"kd": 0.3, "filter": self.pick([1.5, 40]), "setpoint_weight": 0.6, "derivative_weight": 0}
            keys = {"kp": kp, "ki": self.pick([ki, ki, 0])} | {key: value for key, value in extras.items() if self.chance(0.5)}
        elif kind == "integrator":
            keys = {"gain": ki}
        elif kind == "filter":
            pi, lead = {"b": [kp + ki, -kp], "a": [1, -1], "saturate": "state"}, {"b": [kp, -kp / 2], "a": [1, -0.3], "saturate": "output"}
            keys = self.pick([pi, pi, lead, {"b": [kp / 2, kp / 4, kp / 8]}, {"sos": [[kp, 0, 0, 1, -0.1, 0], [1, -0.5, 0.1, 1, -0.3, 0.1]]}])
        else:
            keys = {"a": diagonal(1), "b": diagonal(ki), "c": diagonal(1), "d": diagonal(kp), "saturate": "state", "limits": [-reach, reach]}
            keys = {"d": diagonal(kp), "saturate": "output"} if self.chance(0.2) else keys
        if kind in ("filter", "state_space") and "a" in keys and self.chance(0.3):
            keys["state"] = self.format(4 * reach)
        offset = self.pick(["", f" + k!({size / 4}, {source.format})"])
        body = f"((sum + k!({ki}, Word<U0, U12>) * e).saturate::<In>(), (k!({kp}, Word<U1, U9>) * e + sum{offset}).saturate::<Out>())"
        plant_keys, plant, has_states = self.plant(p)
        ranges = lambda count, *shapes: [[size * end for end in self.pick(shapes)] for _ in range(count)]
        sources = {
            "reference": ranges(p, (-1, 1), (0, 1), (0.5, 0.5), (-1, -0.5), (0, 0)) if wiring != "measurement" else None,
            "noise": ranges(p, (-0.05, 0.05), (0.1, 0.1), (0, 0)),
            "disturbance": ranges(p, (-0.5, 0.25), (0.2, 0.3), (0, 0)),
        }
        initial = [ranges(1, (0, 0), (-1, 1), (0.5, 1), (1, 1))[0] if has_states and i % 2 == 0 else [0, 0] for i in range(len(plant.a))]
        loop = listed(sources | {"input": wiring, "initial": initial if has_states else None, "plant": f"{{ {listed(plant_keys)} }}"})
        ends = written([ends for each in sources.values() for ends in each or [[0, 0]] * p])
        trial = functools.partial(trials.closed, plant=plant, wiring=wiring, sources=ends, initial=written(initial))
        bounds = [("plant_state", len(plant.a)), ("plant_output", p), ("input", 2 if kind == "pid" else p)]
        more = f"closed_loop! {{ struct L(B) {{ {loop} }} }}"
        self.define(kind, body if kind == "block" else listed(keys), source, result, trial, None, bounds, "L::PROOF", more)
