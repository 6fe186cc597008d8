"""Compiles programs many to a crate, runs those that are accepted, and derives their twins."""

import collections
import json
import re
import subprocess
import sys
from pathlib import Path

from .programs import Program
from .related import Related
from .runs import Run, Stored
from .verdicts import Fault, functions

CALLS = (Path(__file__).parent / "calls.rs").read_text()
FORMS = "plain tight short budget cheap".split()


class Case:
    def __init__(self, form, program, ranges):
        self.form, self.program, self.ranges, self.text = form, program, ranges, program.text(ranges)
        self.name, self.functions = f"{form}_{program.seed}", functions(self.text, program.functions, program.seed)

    def module(self):
        """The program, and on a last line what calls it."""
        wires = [f"record!({name} {' '.join(fields)});" for name, fields in self.program.records.items()]
        wires.append("variants!(Mode 0 Idle {} 1 Level { 0 x } 2 Count { n n on on });")
        calls = []
        for function in self.functions:
            name, count = function.name, len(function.parameters)
            proof = f"State::{name[7:].upper()}_PROOF" if "::" in name else f"{name}::PROOF"
            passed = ", ".join(f"{['&', '&mut '][type[1]] if type[0] == 'ref' else ''}a{i}" for i, (_, type) in enumerate(function.parameters))
            reads, writes = "".join(f"let mut a{i} = Wire::read(w); " for i in range(count)), "".join(f"Wire::write(&a{i}, out); " for i in function.changed)
            calls.append(f'("{self.name}::{name}", {proof}, |w, out| {{ {reads}{name}({passed}).write(out); {writes}}})')
        return f"mod {self.name} {{ use super::*; {self.text}\n{' '.join(wires)} pub const CASES: &[Case] = &[{', '.join(calls)}]; }}\n"


def seen_by(case):
    """The least and greatest values that meet each open type."""
    run = Run()
    for function in case.functions:
        for words in function.inputs:
            function.ideal(words, run)
    return {name: (float(low), float(high)) for name, (low, high) in run.seen.items() if name in case.program.open}


def plain(program):
    """The program with ranges well beyond what was seen."""
    seen = seen_by(Case("plain", program, {}))
    reach = lambda name: float(f"{min(max(1, *map(abs, seen.get(name, (9, 9)))), 1e12) * program.pick(1.5, 4, 4, 16):.2g}")
    return Case("plain", program, {name: (-(end := reach(name)), end) for name in program.open})


def twins(case, results):
    """Forms of an accepted program with one type changed. `results` has its outputs: shipped and ideal, by type."""
    if not results:
        return
    program = case.program
    name = program.pick(*sorted(results))
    pairs, (low, high) = results[name], case.ranges[name]
    unit, values = float(pairs[0][0].type.unit), [float(shipped.value) for shipped, _ in pairs]
    error = float(max(abs(shipped.value - ideal.value) for shipped, ideal in pairs))
    forms = {"tight": (min(values) - unit, max(values) + unit)}
    if max(values) - min(values) > 4 * unit:
        forms["short"] = program.pick((low, max(values) - 2 * unit), (min(values) + 2 * unit, high))
    if error > 0:
        forms |= {"budget": (low, high, f", error = {max(error, unit) * program.pick(0.7, 1.5, 40):.6g}"), "cheap": (low, high, f", error = {error * 0.99:.6g}")}
    for form in program.random.sample(sorted(forms), min(2, len(forms))):
        yield Case(form, program, case.ranges | {name: forms[form]})


class Hunt:
    def __init__(self, folder, flags, verbose):
        self.file, self.flags, self.verbose = Path(folder) / "hunt.rs", flags, verbose
        self.counts, self.faults = collections.Counter(), 0

    def fault(self, case, why):
        self.faults += 1
        print(f"FAULT in {case.name}: {why}\n{case.text}\n", flush=True)

    def refused(self, case, errors):
        """Checks the errors of a program, each with the line of the program that it points to."""
        self.counts["unsafe"] += any(function.failure(words) for function in case.functions for words in function.inputs)
        self.counts["refused for no input"] += all("no input that fails" in error for _, error in errors)
        lines = case.module().splitlines()
        for line, error in errors:
            if self.verbose:
                print(f"refused {case.name}: {error!r}")
            own = [function for function in case.functions if f"pub fn {function.name.split('::')[-1]}(" in lines[line]]
            if not error.startswith("evaluation panicked") or "\nhelp: " not in error:
                raise Fault(f"an unexpected error: {error}")
            if own and [at for at, _ in errors].count(line) > 1:
                raise Fault(f"more than one error: {errors}")
            self.counts["examples"] += bool(own) and own[0].check_example(error)

    def accepted(self, cases, optimise):
        """Compiles the cases, and drops those that are refused."""
        while cases:
            modules = [case.module() for case in cases]
            self.file.write_text(f"{CALLS}{''.join(modules)}fn main() {{ serve(&[{', '.join(f'{case.name}::CASES' for case in cases)}].concat()) }}\n")
            command = ["rustc", "--edition=2024", "--error-format=json", "--out-dir", self.file.parent, self.file, *["-O"] * optimise]
            run = subprocess.run(command + self.flags, cwd=Path(__file__).parent, capture_output=True, text=True)
            if run.returncode == 0:
                break
            owners = [None] * (CALLS.count("\n") + 1) + [(case, line) for case, module in zip(cases, modules) for line in range(module.count("\n"))] + [None]
            errors = collections.defaultdict(list)
            for message in (json.loads(line) for line in run.stderr.splitlines() if line.startswith("{")):
                places = [owners[int(line)] for line in re.findall(r"hunt\.rs:(\d+):", message["rendered"]) if owners[int(line)]]
                if message["level"] == "error" and places:
                    errors[places[0][0]].append((places[0][1], message["message"] if "panicked" in message["message"] else message["rendered"][:1000]))
            if not errors:
                sys.exit(f"the compiler failed, and named no program:\n{run.stderr[-3000:]}")
            for case in errors:
                try:
                    self.refused(case, errors[case])
                except Fault as why:
                    self.fault(case, why)
            cases = [case for case in cases if case not in errors]
        return cases

    def check(self, cases, optimise):
        """Gives the twins of the cases that are accepted and hold."""
        self.counts.update(f"{case.form} tried" for case in cases)
        cases, found = self.accepted(cases, optimise), []
        self.counts.update(f"{case.form} accepted" for case in cases)
        for function in (function for case in cases for function in case.functions):
            function.add_neighbours()
        calls = {case: [(function, words) for function in case.functions for words in function.inputs] for case in cases}
        lines = "".join(f"{case.name}::{function.name} {' '.join(map(str, words))}\n" for case in cases for function, words in calls[case])
        output = subprocess.run([self.file.with_suffix("")], input=lines, check=True, stdout=subprocess.PIPE, text=True).stdout if cases else ""
        answers = map(json.loads, output.splitlines())
        for case in cases:
            results = collections.defaultdict(list)
            try:
                for (function, words), answer in [(call, next(answers)) for call in calls[case]]:
                    shipped, ideal = function.check(words, *answer, self.counts)
                    for path in shipped.keys() & ideal.keys():
                        if isinstance(shipped[path], Stored) and shipped[path].type.name in case.ranges:
                            results[shipped[path].type.name].append((shipped[path], ideal[path]))
            except Fault as why:
                self.fault(case, f"`{function.name}`: {why}")
            else:
                found += twins(case, results) if case.form == "plain" else []
        return found

    def programs(self, seeds):
        optimise = seeds[0] // len(seeds) % 4 == 3
        self.check(self.check([plain((Program if seed % 3 else Related)(seed)) for seed in seeds], optimise), optimise)

    def summary(self):
        forms = ", ".join(f"{form} {self.counts[form + ' accepted']}/{self.counts[form + ' tried']}" for form in FORMS)
        others = ", ".join(f"{name} {self.counts[name]}" for name in ("unsafe", "refused for no input", "examples", "calls", "held to one unit", "inductions"))
        return f"accepted: {forms}; {others}; {self.faults} faults"
