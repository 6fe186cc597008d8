"""Tries one seed after another, and sums up the verdicts."""

import collections
import statistics

from . import verdicts
from .designs import Loop
from .program import Program, library


class Hunt:
    def __init__(self, folder, options):
        self.folder, self.options, self.flags = folder, options, library(options.late)
        self.outcomes, self.ratios, self.times, self.slow = collections.Counter(), collections.defaultdict(list), [], []

    def judge(self, loop, program):
        """The outcome, and a remark."""
        if program.was_stopped:
            return f"stopped after {self.options.patience} s", ""
        if program.errors:
            return f"refused: {verdicts.refusal(loop, program.errors)}", ""
        program.bounds *= self.options.shrink
        trial = verdicts.Trial(program, verdicts.stability(loop))
        group = "recovers" if trial.recovery else "limits may act" if not all(trial.clear) else "ranges" if loop.ranges else "one plant"
        self.ratios["gain within 20%" if loop.kind == "gain" and all(trial.clear) else group].append((trial.ratio(), loop.seed))
        return "proved" + " to recover" * bool(trial.recovery) + ", and a limit acted" * bool(trial.breached), f", bound / peak {trial.ratio():.3f}"

    def seed(self, seed):
        loop = Loop(seed, self.options.kind)
        program = Program(loop, self.folder, self.flags, self.options.patience, self.options.late)
        try:
            outcome, remark = self.judge(loop, program)
        except verdicts.Fault as why:
            outcome, remark = "FAULT", f": {why}"
        self.outcomes[outcome] += 1
        self.times.append((program.seconds, seed))
        self.slow += [seed] * program.is_slow
        traits = f"{loop.kind}, {loop.traits.nature}, delay {loop.plant.delay}, {len(loop.ranges)} ranges"
        print(f"seed {seed} ({traits}; {program.seconds:.1f} s): {outcome}{remark}", flush=True)
        if outcome == "FAULT" or self.options.verbose:
            print(loop.source() + (program.errors[0] if program.errors else program.words), end="\n\n", flush=True)

    def report(self):
        total = self.outcomes.total()
        print()
        for outcome, count in sorted(self.outcomes.items()):
            print(f"{count:4} of {total} ({count / total:4.0%}) {outcome}")
        for group, ratios in sorted(self.ratios.items()):
            (most, seed), median, above = max(ratios), statistics.median(ratio for ratio, _ in ratios), sum(ratio > 1.3 for ratio, _ in ratios)
            print(f"bound / peak, {group}: median {median:.2f}, most {most:.2f} (seed {seed}); {above} of {len(ratios)} above 1.3")
        print("longest compiles:", ", ".join(f"{seconds:.1f} s (seed {seed})" for seconds, seed in sorted(self.times)[:-4:-1]))
        print("seeds whose constant evaluation was said to take a long time:", ", ".join(map(str, self.slow)) or "none")
