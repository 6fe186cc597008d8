"""Writes a whole program from a seed: types, constants, helpers, and one to three proved functions.

The ranges of results and of most typed `let`s are left open. `text` takes them, once the evaluator has seen their values.
"""

import math

from .expressions import INTEGERS, Span, Variable
from .statements import Statements, bound, written

RANGES = [(-1.0, 1.0), (0.0, 1.0), (-4.0, 4.0), (0.1, 3.3), (-0.3, 0.7), (-10.0, 2.5), (0.0, 100.0), (-2.0, -0.5), (-0.01, 0.02)]
UNKNOWN = "fix!(i64, -1e15, 1e15)"


def declaration(low, high, bits, by_macro, budget=""):
    """A type with so many bits in all, or with more if the range needs them."""
    q = max(1, math.floor(math.log2(max(abs(low), abs(high), 0.5))) + 1)
    ends = f"{low!r}, {high!r}{budget}".replace("e+", "e")
    if by_macro and bits in (8, 16, 32) and q < bits - 1:
        return f"fix!(i{bits}, {ends})"
    return f"Fix<Word<U{q}, U{max(bits - 1 - q, 0)}>, range!({ends})>"


class Program(Statements):
    def __init__(self, seed):
        super().__init__(seed)
        self.seed, self.open, self.favourite, self.functions = seed, {}, self.pick(*INTEGERS), {}
        self.spans = [Span(f"A{i}", *self.pick(*RANGES)) for i in range(3)]
        self.lines = [f"type {name} = {declaration(low, high, self.pick(12, 16, 16, 24, 32), self.chance(0.5))};" for name, low, high in self.spans]
        self.declare_data()
        self.in_module, self.constants = self.chance(0.4), self.scope
        self.helpers = [self.helper(f"h{i}") for i in range(self.pick(0, 1, 1, 2) * self.in_module)]
        stateful = self.chance(0.5)
        for name in ["g", "State::m" if stateful else "e"][: self.pick(0, 0, 1, 2)] + ["State::step" if stateful else "f"]:
            self.functions[name] = self.function(name)

    def declared(self):
        return self.pick(*self.spans, *self.spans, self.favourite, self.favourite, self.pick(*INTEGERS))

    def open_span(self):
        name = f"T{len(self.open)}"
        self.open[name] = self.pick(8, 12, 16, 16, 16, 24, 32), self.chance(0.5)
        return Span(name, None, None)

    def declare_data(self):
        self.records["Pair"] = {"level": self.pick(*self.spans), "count": self.pick(self.favourite, "u8")}
        self.variants = {"Mode::Idle": {}, "Mode::Level": {"0": self.pick(*self.spans)}, "Mode::Count": {"n": self.pick(self.favourite, "i16"), "on": "bool"}}
        extra = self.pick(("array", "Pair", 2), ("array", ("array", self.declared(), 2), 2), ("option", self.declared()), "Mode", "Pair")
        self.records["State"] = {"level": self.pick(*self.spans), "first": self.shape(self.declared), "second": extra, "log": ("array", self.declared(), 3)}
        for name, fields in self.records.items():
            self.lines.append(f"#[derive(Clone, Copy)] pub struct {name} {{ {', '.join(f'{key}: {written(kind)}' for key, kind in fields.items())} }}")
        level, count = self.variants["Mode::Level"]["0"].name, self.variants["Mode::Count"]["n"]
        self.lines.append(f"#[derive(Clone, Copy)] pub enum Mode {{ Idle, Level({level}), Count {{ n: {count}, on: bool }} }}")
        for name, kind in {"Steps": ("array", self.favourite, 3), "LIMIT": self.favourite, "TABLE": ("array", "real", 4), "Gain": "real"}.items():
            value = self.literal(kind) if isinstance(kind, str) else f"[{', '.join(self.literal(kind[1]) for _ in range(kind[2]))}]"
            self.lines.append(f"const {name}: {written(kind)} = {value};")
            self.scope[name] = Variable(name, kind)
        if self.chance(0.3):
            self.scope["PI"] = Variable("core::f32::consts::PI", "real")

    def helper(self, name):
        self.scope, self.result = self.constants | bound(x="real", y="real"), "real"
        code = f"fn {name}(x: f32, y: f32) -> f32 {{ {self.block(self.pick(0, 1), 1, lambda: self.make('real', 2))} }}"
        self.callees.append((name, [("", "real")] * 2, "real"))
        return code

    def function(self, name):
        is_method, last = "::" in name, name in ("f", "State::step")
        parameters = {key: ("", self.declared() if i == 0 else self.shape(self.declared)) for i, key in enumerate("xyz"[: self.pick(1, 2, 2, 3)])}
        if self.chance(0.3):
            parameters["w"] = self.pick("&", "&mut ", "&mut "), self.pick("Pair", *self.records["State"].values())
        self.scope = self.constants | ({"self": Variable("self", "State", "declared")} if is_method else {})
        for key, (mode, kind) in parameters.items():
            self.scope[key] = Variable(f"(*{key})" if mode else key, kind, "declared" if mode == "&mut " else "input")
        self.result = None if is_method and self.chance(0.3) else self.shape(lambda: self.pick(self.open_span, self.open_span, self.open_span, lambda: self.favourite)())
        depth = self.pick(1, 2, 2) if last else 1
        tail = lambda: self.fitted(self.result, 2) if self.result else self.assign(2) or ""
        body = self.block(self.pick(0, 1, 2, 3, 4) if last else self.pick(0, 1, 2), depth, tail)
        self.callees.append((name.replace("State::", "self."), list(parameters.values()), self.result))
        inputs = ["&mut self"] * is_method + [f"{key}: {mode}{written(kind)}" for key, (mode, kind) in parameters.items()]
        code = f"pub fn {name.split('::')[-1]}({', '.join(inputs)}){f' -> {written(self.result)}' if self.result else ''} {{ {body} }}"
        return f"impl State {{ {code} }}" if is_method else code

    def text(self, ranges):
        """The source, with each function on a line of its own. `ranges` gives open types their ends and their budgets."""
        types = [f"type {name} = {declaration(*ranges[name][:2], *format, *ranges[name][2:]) if name in ranges else UNKNOWN};" for name, format in self.open.items()]
        if self.in_module:
            items = ["#[prove] pub mod proved { use super::*;", *self.helpers, *self.functions.values(), "} use proved::*;"]
        else:
            items = [f"#[prove] {code}" for code in self.functions.values()]
        return "\n".join(self.lines + types + items)
