"""Seeded random filters, state spaces and closed loops, each with its ideal model in floats."""

import math
import random

from values import MODES, Format


def convolve(a, b):
    return [sum(a[i] * b[k - i] for i in range(len(a)) if 0 <= k - i < len(b)) for k in range(len(a) + len(b) - 1)]


def model(a, b, c, d):
    table = lambda rows: "&[" + ", ".join(f"&{[float(x) for x in row]}" for row in rows) + "]"
    return f"Model {{ a: {table(a)}, b: {table(b)}, c: {table(c)}, d: {table(d)} }}"


def observer_form(b, a):
    n = max(len(a), len(b)) - 1
    b, a = ([x / a[0] for x in part] + [0] * (n + 1 - len(part)) for part in (b, a))
    shift = [[-a[i + 1]] + [j == i + 1 for j in range(1, n)] for i in range(n)]
    return shift, [[b[i + 1] - a[i + 1] * b[0]] for i in range(n)], [[1] + [0] * (n - 1)], [[b[0]]]


class Block:
    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.pick = self.dice.choice
        self.items, self.check = self.pick([self.filter, self.filter, self.state_space, self.loop])()

    def chance(self, p):
        return self.dice.random() < p

    def numbers(self, count, scale=1.0):
        digits = self.pick([1, 2, 6])
        return [round(self.dice.uniform(-1, 1), digits) * scale or scale for _ in range(count)]

    def format(self, q):
        return Format(q, self.pick([max(1, 7 - q), 4, 15 - q, 15 - q, 23 - q, 31 - q, 40]), self.pick(MODES))

    def port(self, format, count, low, high, budget=""):
        bound = f"range!({low}, {high}{budget})"
        return f"Fix<{format}, {bound}>" if count == 1 else f"Vector<{format}, U{count}, {bound}>"

    def poles(self):
        radius, angle = self.pick([0.3, 0.7, 0.9, 0.96]) * self.dice.uniform(0.9, 1), self.dice.uniform(0, math.pi)
        return [1, round(-2 * radius * math.cos(angle), 5), round(radius * radius, 5)]

    def stepper(self, inputs, arguments=None):
        """Code for the block as a function of floats, from `new()` or from `steady(x)`."""
        one = "In::try_from_f64(x[0])" if inputs == 1 else f"In::try_from_f64([{', '.join(f'x[{i}]' for i in range(inputs))}])"
        start = "B::new()" if arguments else f"match x {{ [] => B::new(), x => B::steady({one}.unwrap()) }}"
        call = ", ".join(f"{argument}.ok()?" for argument in arguments or [one])
        return f"|x| {{ let mut block = {start}; Box::new(move |x| Some(outcome(block.try_step({call})))) }}"

    def linear(self, macro, keys, matrices):
        inputs, outputs, clamped = len(matrices[3][0]), len(matrices[3]), self.chance(0.2)
        source, result = self.format(self.pick([1, 2, 3])), self.format(2 if clamped else 6)
        low, high = self.pick([(-1, 1), (-1, 1), (0, 1.5), (-2, 0.5), (0.5, 1), (-1.5, -1)])
        ends = (-0.7, 1.3) if clamped else (-64, 63)
        budget = f", error = {self.pick([1, 2, 30]) * 2.0**-result.p!r}" if self.chance(0.25) else ""
        keys += ", saturate: output" * clamped
        keys += f", coefficients: Word<U4, U{self.pick([6, 11, 27])}>" * self.chance(0.3)
        keys += f", state: {self.format(self.pick([4, 6]))}" * (self.chance(0.3) and ("a:" in keys or "sos:" in keys))
        types = f"type In = {self.port(source, inputs, low, high)}; type Out = {self.port(result, outputs, *ends, budget)};"
        sides = f"({float(low)}, {float(high)}, {2.0**-source.p!r}), ({float(ends[0])}, {float(ends[1])})"
        check = f"linear(B::PROOF, {model(*matrices)}, {sides}, {self.stepper(inputs)})"
        return f"{types} {macro}! {{ struct B(In) -> Out {{ {keys} }} }}", check

    def filter(self):
        kind, scale = self.pick(["fir", "direct", "sos", "sos"]), self.pick([1, 0.5, 0.125, 0.015625])
        if kind == "fir":
            b = self.numbers(self.pick([2, 3, 8, 33]), scale)
            return self.linear("filter", f"b: {b}", observer_form(b, [1]))
        if kind == "direct":
            b = self.numbers(self.pick([1, 2, 3, 5]), scale)
            a = self.pick([[1, round(self.dice.uniform(-0.96, 0.96), 3)], self.poles(), convolve(self.poles(), self.poles())])
            a = [round(x, 10) for x in a] if self.chance(0.8) else [round(-3 * x, 10) for x in a]
            return self.linear("filter", f"b: {b}, a: {a}", observer_form(b, a))
        sections, b, a = [self.numbers(3, scale if i == 0 else 1) + self.poles() for i in range(self.pick([1, 2, 3]))], [1], [1]
        for section in sections:
            b, a = convolve(b, section[:3]), convolve(a, section[3:])
        return self.linear("filter", f"sos: {sections}", observer_form(b, a))

    def matrix(self, rows, columns, scale=1.0):
        return [self.numbers(columns, scale) for _ in range(rows)]

    def contraction(self, n):
        """No row's magnitudes add up to 0.97, so it is stable."""
        return [[round(0.96 * x / max(1, sum(map(abs, row))), 4) for x in row] for row in self.matrix(n, n)]

    def state_space(self):
        n, inputs, outputs = self.pick([1, 2, 3, 5]), self.pick([1, 1, 2]), self.pick([1, 1, 2])
        matrices = self.contraction(n), self.matrix(n, inputs, self.pick([1, 0.0625])), self.matrix(outputs, n), self.matrix(outputs, inputs)
        return self.linear("state_space", ", ".join(f"{key}: {matrix}" for key, matrix in zip("abcd", matrices)), matrices)

    def loop(self):
        pole, lag = round(self.dice.uniform(0.3, 1.03), 2), round(self.dice.uniform(-0.3, 0.5), 2)
        plant = [[pole, 0], [1 - lag, lag]], [[0.25], [0]], [[0.5, 0.5]], [[0]]
        kp, ki = round(self.dice.uniform(0.3, 1.5), 2), round(self.dice.uniform(0.02, 0.2), 3)
        word, kind, wiring = self.format(4), self.pick(["pid", "pid", "filter", "state_space", "block"]), "error"
        types = f"type In = Fix<{word}, range!(-6, 6)>; type Out = Fix<{word if kind == 'block' else self.format(4)}, range!(-12, 10)>;"
        if kind == "pid":
            extras = [f", kd: {round(self.dice.uniform(0.1, 0.6), 2)}", ", filter: 1.5", ", setpoint_weight: 0.6", ", derivative_weight: 0"]
            extras = [extra for extra in extras[: 4 if self.chance(0.6) else 0] if "kd" in extra or self.chance(0.5)]
            controller, wiring = f"pid! {{ struct B(In) -> Out {{ kp: {kp}, ki: {ki}{''.join(extras)} }} }}", "both"
        elif kind == "filter":
            controller = f"filter! {{ struct B(In) -> Out {{ b: [{kp + ki:.3f}, {-kp}], a: [1, -1], saturate: state }} }}"
        elif kind == "state_space":
            controller = f"state_space! {{ struct B(In) -> Out {{ a: 1, b: {ki}, c: 1, d: {kp}, saturate: state, limits: [-9, 9] }} }}"
        else:
            body = f"((sum + k!({ki}, Word<U0, U12>) * e).saturate::<In>(), (k!({kp}) * e + sum).saturate::<Out>())"
            controller = f"block! {{ struct B(sum: In, e: In) -> Out {{ {body} }} }}"
        ranges = [self.pick([(-1.0, 1.0), (0.0, 1.0), (0.5, 0.5), (0.0, 0.0)]), self.pick([(-0.5, 0.25), (0.0, 0.0)]), self.pick([(-0.05, 0.05), (0.0, 0.0)])]
        first = self.pick([0.0, 0.0, 1.0])
        keys = "".join(f"{key}: {list(ends)}, " for key, ends in zip(["reference", "disturbance", "noise"], ranges))
        keys += f"input: {wiring}, initial: [[{-first}, {first}], [0, 0]], plant: {{ a: {plant[0]}, b: {plant[1]}, c: {plant[2]} }}"
        arguments = [f"In::try_from_f64({x})" for x in (["x[0]", "x[1]"] if wiring == "both" else ["x[0] - x[1]"])]
        check = f"closed(L::PROOF, {model(*plant)}, {ranges}, {first}, {self.stepper(1, arguments)})"
        return f"{types} {controller} closed_loop! {{ struct L(B) {{ {keys} }} }}", check
