"""Compiles a loop with `drive.rs` into a library, and runs its blocks from there."""

import ctypes
import json
import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path
from signal import SIGKILL

import numpy as np

from .parts import Custom, rust

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]


def library(is_late):
    """Builds surefix, and gives the rustc flags that link it."""
    command = ["cargo", "build", "-q", "--lib", "--message-format=json"] + ["--release", "--config=profile.release.overflow-checks=true"] * is_late
    output = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    built = [message for message in map(json.loads, output.splitlines()) if message["reason"] == "compiler-artifact"]
    rlibs = {message["target"]["name"]: Path(name) for message in built for name in message["filenames"] if name.endswith(".rlib")}
    return [f"--extern=surefix={rlibs['surefix']}", "-L", str(rlibs["typenum"].parent)]


@dataclass
class Signal:
    name: str
    # The certificate's method for it, if it has a bound.
    role: str | None
    # For a state that is only seen in a model, one step of its block's output.
    doubt: float = 0


def signals(loop):
    """In the order of the certificate, of `linear.closed` and of `drive.rs`."""
    every, drives = [], {signal for terms in loop.drive for _, signal in terms}
    for part in loop.parts:
        doubt = 0 if isinstance(part, Custom) else float(part.result.step)
        every += [Signal(f"{part.name} input {i}", "input") for i in range(len(part.arguments))]
        every += [Signal(f"{part.name} state {i}", "state", doubt) for i in range(part.inner)]
        every += [Signal(f"{part.name} output {i}", "result" if (part, i) in drives else "state") for i in range(part.outputs)]
    role = "plant_state" if "c" in loop.plant.keys or not loop.plant.ranges else None
    every += [Signal(f"plant state {i}", role) for i in range(len(loop.starts()))]
    return every + [Signal(f"plant output {i}", "plant_output") for i in range(loop.plant.outputs)]


def blocks(loop):
    """Code for a function that makes the blocks, and gives their step."""
    places, made, step = {gain.name: i for i, gain in enumerate(loop.tunings)}, "", ""
    names = {"reference": "sources[{0}]", "measurement": f"(y[{{0}}] + sources[{loop.references} + {{0}}])", "one": "1.0"}
    signal = lambda origin, index: names[origin].format(index) if origin in names else f"out{loop.parts.index(origin)}[{index}]"
    total = lambda terms: " + ".join(f"{rust(factor)} * {signal(*each)}" for factor, each in terms)
    side = loop.references + loop.plant.outputs + 1
    for i, part in enumerate(loop.parts):
        made += f"let mut block{i} = {part.name}::new();\n"
        for key, gain in part.tuned.items():
            made += f"block{i}.set_{key}(Fix::try_from_f64(tunings[{places[gain.name]}]).unwrap());\n"
        grid = ", ".join(map(rust, [part.given.step, *part.given.ends[0]]))
        given = ", ".join(f"sample.give({total(terms)}, sources[{side + j}], {grid})" for j, terms in enumerate(part.arguments))
        arguments = ", ".join(part.given.read(f"{part.name}In", j) for j in range(2 if part.macro == "pid" else 1))
        step += f"let x = [{given}];\nlet out = sample.take({i}, block{i}.try_step({arguments}));\n"
        if isinstance(part, Custom):
            step += f"sample.seen.push(block{i}.state().to_f64());\n"
        else:
            made += f"let mut shadow{i} = {part.shadow(places)};\n"
            step += f"sample.follow(&mut shadow{i}, x.len());\n"
        raws = ["out.to_raw()"] if part.outputs == 1 else [f"out.as_raw()[{j}]" for j in range(part.outputs)]
        step += f"let out{i} = [{', '.join(f'{raw} as f64 * {rust(part.result.step)}' for raw in raws)}];\nsample.seen.extend_from_slice(&out{i});\n"
        side += len(part.arguments)
    head = "fn blocks(tunings: &[f64]) -> impl FnMut(&mut Sample, &[f64], [f64; OUTPUTS]) -> [f64; INPUTS]"
    return f"{head} {{\n{made}move |sample, sources, y| {{\n{step}[{', '.join(map(total, loop.drive))}]\n}}\n}}\n"


def source(loop, is_late):
    plant, roles = loop.plant, [signal.role for signal in signals(loop)]
    sizes = dict(STATES=len(loop.starts()), INPUTS=plant.inputs, OUTPUTS=plant.outputs, DELAY=plant.delay)
    sizes |= dict(SOURCES=len(loop.sources()), TUNINGS=len(loop.tunings), SIGNALS=len(roles), BLOCKS=len(loop.parts))
    bounds = ", ".join(f"proof.{role}({roles[:i].count(role)})" for i, role in enumerate(roles) if role)
    constants = "".join(f"const {name}: usize = {size};\n" for name, size in sizes.items())
    proof = (HERE / "late.rs").read_text() if is_late else "fn proof() -> surefix::BlockCertificate { L::PROOF }\n"
    bounds = f"fn bounds(proof: surefix::BlockCertificate) -> Vec<surefix::Bounds> {{ vec![{bounds}] }}\n"
    return (HERE / "drive.rs").read_text() + proof + loop.source() + constants + blocks(loop) + bounds


class Program:
    """`errors` are the compiler's. With none, `words` is the certificate and `bounds` has the ends for each signal."""

    def __init__(self, loop, folder, flags, patience, is_late):
        self.loop, self.signals, file = loop, signals(loop), Path(folder) / f"loop{loop.seed}.rs"
        file.write_text(source(loop, is_late))
        spent = lambda: sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        command = ["rustc", "--edition=2024", "--crate-type=cdylib", "--error-format=json", "-Aunused", "-o", file.with_suffix(".so"), file]
        options = ["-Copt-level=1", "-Ccodegen-units=1", "-Cdebug-assertions", "-Cstrip=symbols"]
        limit = lambda: resource.setrlimit(resource.RLIMIT_CPU, (patience, patience))
        before, run = spent(), subprocess.run(command + options + flags, cwd=ROOT, capture_output=True, text=True, preexec_fn=limit)
        self.was_stopped = run.returncode == -SIGKILL
        self.seconds, self.is_slow = spent() - before, "constant evaluation is taking a long time" in run.stderr
        messages = [json.loads(line) for line in run.stderr.splitlines() if line.startswith("{")]
        self.errors = [each["message"] for each in messages if each["level"] == "error" and not each["message"].startswith("aborting")]
        if run.returncode:
            self.errors = self.errors or [run.stderr[-2000:]]
            return
        self.code = ctypes.CDLL(str(file.with_suffix(".so")))
        file.with_suffix(".so").unlink()
        self.code.describe.restype, self.code.run.restype = ctypes.c_char_p, ctypes.c_bool
        text = self.code.describe().decode()
        if text.startswith("!"):
            self.errors = [f"{'evaluation' if is_late else 'the certificate'} panicked: {text[1:]}"]
            return
        self.words, _, ends = text.rpartition("\n")
        ends = iter(map(float, ends.split()))
        self.bounds = np.array([[next(ends), next(ends)] if signal.role else [-np.inf, np.inf] for signal in self.signals])

    def run(self, plant, point, start, sources):
        """The ends of each signal, and for each block the samples up to its last `Breach`. `None` for a panic."""
        tunings = [point[gain.name] for gain in self.loop.tunings]
        numbers = np.concatenate([np.hstack([plant.A, plant.B]).ravel(), plant.C.ravel(), start, tunings])
        sources, ends = np.ascontiguousarray(sources, float), np.tile([np.inf, -np.inf], (len(self.signals), 1))
        pointer, breaches = lambda array: ctypes.c_void_p(array.ctypes.data), np.zeros(len(self.loop.parts), np.uintp)
        has_ended = self.code.run(pointer(numbers), pointer(sources), ctypes.c_size_t(len(sources)), pointer(ends), pointer(breaches))
        return (ends, breaches) if has_ended else None
