"""A loop with no limits and no rounding: its poles by python-control, and its responses, which give the worst inputs."""

import control
import numpy as np
from scipy import linalg


def controller(loop, point):
    """The blocks together. The columns are their states, the references, the measurements, the number one, and an
    error in each block's input. Gives the rows of the next states, of the blocks' signals, and of the plant's inputs."""
    models = [part.model(point) for part in loop.parts]
    n, p, inputs = sum(len(model[0]) for model in models), loop.plant.outputs, sum(len(part.arguments) for part in loop.parts)
    unit = list(np.eye(n + loop.references + p + 1 + inputs))
    take = lambda count: np.array([unit.pop(0) for _ in range(count)])
    states = [take(len(model[0])) for model in models]
    known = {"reference": take(loop.references), "measurement": take(p), "one": take(1)}
    total = lambda sums: np.array([sum(factor * known[origin][index] for factor, (origin, index) in terms) for terms in sums])
    nexts, signals = [], []
    for part, (a, b, c, d), x in zip(loop.parts, models, states):
        given = total(part.arguments) + take(len(part.arguments))
        nexts.append(a @ x + b @ given)
        signals += [given, c @ x + d @ given]
        known[part] = signals[-1][part.inner :]
    return np.vstack(nexts), np.vstack(signals), total(loop.drive)


def dead_time(samples, count):
    if samples == 0:
        return control.ss([], [], [], np.eye(count), True)
    n = samples * count
    return control.ss(np.eye(n, k=-count), np.eye(n, count), np.eye(count, n, n - count), 0, True)


def radius(loop, point):
    """That of the slowest pole."""
    (nexts, _, drive), plant = controller(loop, point), loop.plant
    n, seen = len(nexts), slice(len(nexts) + loop.references, len(nexts) + loop.references + plant.outputs)
    blocks = control.ss(nexts[:, :n], nexts[:, seen], drive[:, :n], drive[:, seen], True)
    return np.abs(control.feedback(plant.system(point) * dead_time(plant.delay, plant.inputs), blocks, sign=1).poles()).max()


def closed(loop, point):
    """`a`, `b`, `c` and `d`, with the plant's states first. The sources are those of `loop.sources()`."""
    (nexts, signals, drive), plant = controller(loop, point), loop.plant.system(point)
    line, m = dead_time(loop.plant.delay, plant.ninputs), plant.ninputs
    n, sources = plant.nstates + line.nstates + len(nexts), nexts.shape[1] - len(nexts) + m
    x, waiting, own, outer, pushed = np.split(np.eye(n + sources), np.cumsum([plant.nstates, line.nstates, len(nexts), sources - m]))
    outer[loop.references : loop.references + plant.noutputs] += plant.C @ x
    nexts, signals, drive = (rows @ np.vstack([own, outer]) for rows in (nexts, signals, drive))
    nexts = np.vstack([plant.A @ x + plant.B @ (line.C @ waiting + line.D @ drive + pushed), line.A @ waiting + line.B @ drive, nexts])
    signals = np.vstack([signals, x, plant.C @ x])
    return nexts[:, :n], nexts[:, n:], signals[:, :n], signals[:, n:]


def powers(a, b, c, most):
    """`c a^k b` for each k, until it has died away."""
    columns = [b]
    for _ in range(127):
        columns.append(a @ columns[-1])
    leap, columns, blocks, peak = np.linalg.matrix_power(a, 128), np.hstack(columns), [], 0
    while len(blocks) * 128 < most:
        blocks.append((c @ columns).reshape(len(c), 128, -1).swapaxes(0, 1))
        c, size = c @ leap, np.abs(blocks[-1]).sum(0)
        peak = peak + size
        if len(blocks) * 128 > 3 * len(a) and np.all(size * len(blocks) <= 1e-3 * peak + 1e-12 * peak.max(0)) or size.max() > 1e50:
            break
    return np.concatenate(blocks)


class Responses:
    """`forced` is indexed by time, signal and source, and `free` by time, signal and the plant's state."""

    def __init__(self, loop, point, most=24000):
        a, b, c, d = closed(loop, point)
        self.sources, self.initial = np.array(loop.sources(), float), np.array(loop.starts(), float)
        # Balancing keeps the powers of a slow plant in observer form accurate.
        a, (scales, _) = linalg.matrix_balance(a, permute=False, separate=True)
        both = powers(a, np.hstack([b, np.eye(len(a), len(self.initial))]) / scales[:, None], c * scales, most)
        self.forced, self.free = np.concatenate([[d], both[:-1, :, : b.shape[1]]]), both[:, :, b.shape[1] :]
        most = lambda gains, ends: gains @ ends.mean(1) + np.abs(gains) @ np.ptp(ends, axis=1) / 2
        self.reach = {side: most(side * self.forced, self.sources).cumsum(0) + most(side * self.free, self.initial) for side in (-1, 1)}

    def ends(self):
        """The least and the greatest value of each signal."""
        return np.array([-self.reach[-1].max(0), self.reach[1].max(0)]).T

    def worst(self, signal, side, time=None):
        """The plant's start, and the sources at each time, that take a signal furthest to one side: ever, or at `time`."""
        time = self.reach[side][:, signal].argmax() if time is None else time
        ends = lambda gains, ranges: np.where(side * gains > 0, ranges[:, 1], ranges[:, 0])
        return ends(self.free[time, signal], self.initial), ends(self.forced[time::-1, signal], self.sources)
