"""Drives a compiled block through `drive.rs`, and holds it to its certificate and to a model."""

import collections
import math
from decimal import ROUND_FLOOR, ROUND_HALF_UP, Decimal

from models import ONE, TWO, ZERO, apply, clamp, power

LENGTH = 100
# The models' own rounding is far below this, and any step of a format far above.
SLACK = Decimal("1e-60")
Bounds = collections.namedtuple("Bounds", "low high error")


class Fault(Exception):
    pass


def require(condition, what, *numbers):
    if not condition:
        raise Fault(f"{what}: {', '.join(f'{float(x)!r}' for x in numbers)}")


def inside(what, value, bounds):
    require(bounds.low - SLACK <= value <= bounds.high + SLACK, f"{what} is outside its proved range", value, *bounds[:2])


class Link:
    """The running program, while it serves one block."""

    def __init__(self, process):
        self.process = process
        self.limit_cycle, *numbers = (Decimal(float(x)) for x in process.stdout.readline().split())
        self.bounds = [Bounds(*numbers[i : i + 3]) for i in range(0, len(numbers), 3)]

    def ask(self, calls):
        """The outcome of each call `(copy, times, method, raws)`. A batch must fit in a pipe."""
        answers = []
        for batch in (calls[i : i + 100] for i in range(0, len(calls), 100)):
            self.process.stdin.write("".join(" ".join(map(str, [*head, *raws])) + "\n" for *head, raws in batch))
            self.process.stdin.flush()
            answers += [self.process.stdout.readline().split() for _ in batch]
        require(["panic"] not in answers, "it panicked")
        return [list(map(int, answer)) for answer in answers]

    def outputs(self, port, answer):
        """The values of a step's outputs, which must be in their type and their proved range."""
        for raw, (low, high), bounds in zip(answer, port.ends, self.bounds):
            require(low <= raw <= high, "an output is outside its type", raw, low, high)
            inside("an output", raw * port.step, bounds)
        return port.values(answer[:-1])


def arbitrary(dice, ends, length=LENGTH):
    """Raw signals: scattered, jumping between the ends, and creeping about the middle."""
    draws = [dice.randint, lambda *ends: dice.choice(ends), lambda low, high: clamp((low + high) // 2 + dice.randint(-3, 3), low, high)]
    for draw, stay in zip(draws + draws[1:2], [1, 1, 2, 9]):
        yield [sample for _ in range(length // stay) for sample in [[draw(*each) for each in ends]] * stay]


def worst(responses, ends, signal, up):
    """The sources that drive a signal furthest, given `responses[source][sample][signal]`."""
    return [[each[(response[n][signal] > 0) == up] for response, each in zip(responses, ends)] for n in reversed(range(len(responses[0])))]


def stable(link, dice, source, result, ideal):
    """The range, the error and the limit cycle, from rest and from steady states."""

    def compare(answer, exact):
        for y, exact, ends, bounds in zip(link.outputs(result, answer), exact, result.ends, link.bounds):
            exact = clamp(exact, *result.values(ends))
            require(abs(y - exact) <= bounds.error + SLACK, "an output is too far from the ideal", y, exact, bounds.error)
            require(result.budget is None or bounds.error <= result.budget, "the budget is passed", bounds.error)

    def drive(copy, x, signal):
        for raws, answer in zip(signal, link.ask([(copy, 1, "step", raws) for raws in signal])):
            x, exact = ideal.step(x, [u + (source.budget or 0) * (-1) ** copy for u in source.values(raws)])
            compare(answer, exact)

    responses = [ideal.response(i, LENGTH) for i in range(ideal.inputs)]
    signals = [worst(responses, source.ends, output, up) for output in range(min(2, ideal.outputs)) for up in (True, False)]
    for copy, signal in enumerate(signals + signals[:2] + list(arbitrary(dice, source.ends))):
        first = [dice.choice(ends) for ends in source.ends] if copy >= len(signals) and copy % 4 else None
        link.ask([(copy, 1, "steady", first)] if first else [])
        drive(copy, ideal.steady(source.values(first)) if first else ideal.rest, signal)
    if len(ideal.a) > 8:
        return
    # A slow pole needs a long run: from rest at one end to the other end, or to silence.
    silent = all(low <= 0 <= high for low, high in source.ends)
    first, last = [high for _, high in source.ends], [0 if silent else low for low, _ in source.ends]
    link.ask([(100, 1, "steady", first), (100, 2**13, "step", last)])
    start, end, early = ideal.steady(source.values(first)), ideal.steady(source.values(last)), power(ideal.a, 8)
    drive(100, [x + y for x, y in zip(end, apply(power(early, 5), [x - y for x, y in zip(start, end)]))], [last] * 20)
    if silent and all(abs(x) < 1e-3 for row in early for x in row):
        for answer in link.ask([(100, 1, "step", last)] * 50):
            require(max(map(abs, link.outputs(result, answer))) <= link.limit_cycle, "the limit cycle is passed", link.limit_cycle)


def clamped(link, dice, source, result, start, step):
    """A block with a clamped state. `step` gives the next state, and each output with how far it may be off."""
    for copy, signal in enumerate(arbitrary(dice, source.ends, 45)):
        state = start
        for raws, answer in zip(signal, link.ask([(copy, 1, "step", raws) for raws in signal])):
            state, exact = step(state, source.values(raws))
            for y, (exact, doubt), ends in zip(link.outputs(result, answer), exact, result.ends):
                exact = clamp(exact, *result.values(ends))
                require(abs(y - exact) <= doubt + result.step, "an output is too far from the model", y, exact, doubt)


def doubtful_sum(row, signals, misfit):
    """A sum of products of `(value, doubt)` pairs, where a coefficient c is off by at most `misfit(c)`."""
    terms = [(c * x, abs(c) * doubt + misfit(c) * (abs(x) + doubt)) for c, (x, doubt) in zip(row, signals)]
    return sum(term for term, _ in terms), sum(doubt for _, doubt in terms)


def significant(x, rounding=ROUND_HALF_UP):
    """To 17 bits, from the nearest 48."""
    unit = TWO ** (math.frexp(x)[1] - 48)
    return ((x / unit).to_integral_value() / 2**31).to_integral_value(rounding) * 2**31 * unit


def regulator(link, dice, source, result, gains, scales, tuned, weights, leak, whole):
    """The recurrence of the manual, with changes of gain, takeovers and resets at any time."""
    low, high = result.values(result.ends[0])
    integral_range = link.bounds[1]
    # The ends of that range are rounded to floats.
    doubt = result.step * Decimal(1.25) + (max(map(abs, integral_range[:2])) * TWO**-50 if tuned else 0)
    for copy, signal in enumerate(arbitrary(dice, source.ends * 2)):
        calls = []
        for raws in signal:
            for term, port in tuned.items():
                gain = dice.choice([*port.ends[0], dice.randint(*port.ends[0])])
                calls += [(copy, 1, "tune", [term, gain])] * (dice.random() < 0.1)
            calls += [(copy, 1, "track", raws + [dice.choice([*result.ends[0], dice.randint(*result.ends[0])])])] * (dice.random() < 0.1)
            calls += [(copy, 1, "reset", [])] * (dice.random() < 0.01) + [(copy, 1, "step", raws)]
        k, integral, derivative, errors = list(gains), ZERO, ZERO, [ZERO] * 3
        for (_, _, method, raws), answer in zip(calls, link.ask(calls)):
            if method == "reset":
                integral, derivative, errors = ZERO, ZERO, [ZERO] * 3
            elif method == "tune":
                term, gain = raws[0], raws[1] * tuned[raws[0]].step * significant(scales[raws[0]])
                integral = clamp(integral + (k[0] - gain) * errors[0], *integral_range[:2]) if term == 0 else integral
                k[term] = gain
            else:
                setpoint, measurement = source.values(raws[:2])
                previous, errors = errors[2], [weight * setpoint - measurement * whole for weight in weights]
                if method == "track":
                    integral, derivative = raws[2] * result.step - k[0] * errors[0], ZERO
                    continue
                derivative += k[2] * (errors[2] - previous) - leak * derivative
                rest = k[0] * errors[0] + derivative
                integral = clamp(integral + k[1] * errors[1], min(integral, low - rest), max(integral, high - rest))
                (y,), exact = link.outputs(result, answer), clamp(rest + integral, low, high)
                require(abs(y - exact) <= doubt, "the output is too far from the model", y, exact)
                inside("the integral", integral, Bounds(integral_range.low - doubt, integral_range.high + doubt, 0))


def ramp(link, dice, source, result, rise, fall):
    rise, fall = significant(rise, ROUND_FLOOR), significant(fall, ROUND_FLOOR)
    for copy, signal in enumerate(arbitrary(dice, source.ends)):
        first = [dice.choice(source.ends[0]) if copy % 2 else clamp(0, *source.ends[0])]
        link.ask([(copy, 1, "steady", first)] * (copy % 2))
        (state,) = source.values(first)
        for raws, answer in zip(signal, link.ask([(copy, 1, "step", raws) for raws in signal])):
            (x,), (y,) = source.values(raws), link.outputs(result, answer)
            state += clamp(x - state, -fall, rise)
            require(abs(y - state) < result.step and answer[-1] == (state != x), "the output is not the model's", y, state)


def closed(link, dice, source, result, plant, wiring, sources, initial):
    """`sources` are the ranges of the references, the sensors' noise and the disturbances."""
    p, m, n = plant.outputs, plant.inputs, len(plant.a)
    names = ["a plant's state"] * n + ["a plant's output"] * p + ["a controller's input"] * (2 * p)

    def simulate(runs, copies):
        """Takes the runs, each a first state and a signal, side by side. Gives each one's signals."""
        states, traces = [x for x, _ in runs], [[] for _ in runs]
        for samples in zip(*(signal for _, signal in runs)):
            calls = []
            for copy, x, sample in zip(copies, states, samples):
                y = apply(plant.c, x)
                seen = [y + noise for y, noise in zip(y, sample[p:])]
                given = {"both": sample[:p] + seen, "measurement": seen, "error": [r - y for r, y in zip(sample, seen)]}[wiring]
                raws = [[math.floor, math.ceil, round][copy % 3](value / source.step) for value in given]
                for name, value, bounds in zip(names, x + y + source.values(raws), link.bounds[m:]):
                    inside(name, value, bounds)
                calls.append((copy, 1, "step", raws))
            for i, answer in enumerate(link.ask(calls)):
                require(not answer[-1], "a limit acted")
                u, x = link.outputs(result, answer), states[i]
                states[i], y = plant.step(x, [u + disturbance for u, disturbance in zip(u, samples[i][2 * p :])])
                traces[i].append([u[0], y[0], x[-1]])
        return traces

    corner = lambda: [dice.choice(ends) for ends in initial]
    pulse = lambda i: [[ends[t == 0 and j == i] for j, ends in enumerate(sources)] for t in range(LENGTH // 2)]
    first = corner()
    *pulsed, still = simulate([(first, pulse(i)) for i in range(len(sources) + 1)], range(2, 99, 3))
    responses = [[[x - y for x, y in zip(*pair)] for pair in zip(trace, still)] for trace in pulsed]
    signals = [worst(responses, sources, signal, up) for signal in range(3) for up in (True, False)]
    runs = [(corner(), signal[:1] * LENGTH + signal) for signal in signals] + [(corner(), signal[-4:] + signal * 3) for signal in signals]
    simulate(runs, range(100, 200))
