"""Writes programs whose values are closely related: few inputs, used often, under conditions on several of them.

Each form is safe for a reason that intervals do not see. A dare spoils that reason a little.
"""

import re

from .programs import Program


class Related(Program):
    def __init__(self, seed):
        self.count = 0
        super().__init__(seed)

    def helper(self, name):
        return ""

    def fresh(self):
        self.count += 1
        return f"r{self.count}"

    def weight(self):
        return self.pick("0.5", "0.25", "0.3", "0.9", "1.5", "2.0", "0.01", "0.75")

    def value(self, depth):
        """An expression of the names in `self.known`."""
        if depth == 0:
            return self.pick(*self.known)
        a, b, c, t, k = self.fresh(), self.fresh(), self.fresh(), self.fresh(), self.weight()
        less = "0.9" if self.dares() else "1.0"
        form = self.pick(
            f"{a} {self.pick('+', '-', '*')} {b}",
            f"{k} * {a} - {b}",
            f"{a}.{self.pick('min', 'max')}({b}) - {k} * {a}.abs()",
            f"let {t} = {c}.clamp(0.0, 1.0); {a} + {t} * ({b} - {a})",
            f"{a} / ({k} + {less} * {a}.abs())",
            f"{a} / {a}.hypot({b}).max(0.05)",
            f"{a} / {a}.abs().max({b}.abs()).max(0.1)",
            f"({a} * {c} * {c} + {k} * {b}) / ({c} * {c} + {k})",
            f"{a} * {c}.cos() {self.pick('+', '-')} {b} * {c}.sin()",
            f"({a} * {a} - {less} * {a} * {b} + {b} * {b} + 0.01).{self.pick('sqrt', 'ln', 'recip')}()",
            f"(-{a} * {a}).exp() * {a} + ({b} - {a}).atan()",
            f"if {a} > {b} + {k} {{ 1.0 / ({a} - {less} * {b}) }} else {{ {c} }}",
            f"if {a} + {b} > {c} && {a} - {k} * {b} <= 0.5 {{ ({b} + {a} - {c} + 0.01).sqrt() }} else {{ 0.0 }}",
            f"let (m, n) = ({a}.max(0.0), {b}.max(0.0)); if m * n <= 0.0 {{ m + n }} else {{ 0.0 }}",
            f"if {a} * {a} - {a} >= 0.0 || {b} > {a} {{ {a} * {k} }} else {{ {a} * {b} }}",
            f"let {t} = {a} * 0.7; if {t} > {k} {{ {t} - {less} * {k} }} else if {t} < -{k} {{ {t} + {k} }} else {{ 0.0 }}",
            f"let {t} = {a}.hypot({b}); if {t} > {k} {{ {a} * {k} / {t} }} else {{ {a} }}",
            f"let {t} = {a}.clamp(0.5, 1.5); let mut n = 1.0; for _ in 0..3 {{ n = {self.pick(f'n * (2.0 - {t} * n)', f'0.5 * (n + {t} / n)')}; }} n",
            f"let (mut m, mut n) = ({a}, {b}); for _ in 0..{self.pick(3, 12, 40)} {{ let k = 0.8 * m - 0.6 * n; n = 0.6 * m + 0.8 * n; m = k; }} m",
            f"({a} * 4.0).floor() - 4.0 * {a}",
            f"let {t}: {self.spans[0].name} = {a}.clamp({self.spans[0].low}, {self.spans[0].high}); {t} - 0.9 * {a}",
        )
        lets = "".join(f"let {name} = {self.value(self.pick(0, depth - 1))}; " for name in (a, b, c) if name in re.findall(r"\w+", form))
        return f"({{ {lets}{form} }})"

    def function(self, name):
        self.known, level = ["x", "y", "z"][: self.pick(1, 2, 2, 3, 3)], self.records["State"]["level"]
        inputs = ", ".join(f"{key}: {self.pick(*self.spans).name}" for key in self.known)
        if name == "State::step":
            aim = f"{self.value(self.pick(0, 1))}.clamp({level.low}, {level.high})"
            rate = self.pick("0.01", "0.25", "0.9", "1.0", f"{self.value(1)}.clamp(0.05, 0.5)", "(0.1 + 0.1 * self.level.sin().abs())")
            update = self.pick(
                f"self.level += {rate} * ({aim} - self.level);",
                f"if {self.value(0)} > 0.1 {{ self.level += {rate} * ({aim} - self.level); }}",
                f"self.level = ({self.pick('1.0', '0.99', '-0.5', '1.01')} * self.level + {self.weight()} * {aim}).clamp({level.low}, {level.high});",
                f"let step = {aim} - self.level; self.level += step.clamp(-0.01, 0.01);",
            )
            return f"impl State {{ pub fn step(&mut self, {inputs}) {{ {update} }} }}"
        if name != "f":
            return f"{'impl State { ' * ('::' in name)}pub fn {name.split('::')[-1]}({'&mut self, ' * ('::' in name)}{inputs}) -> {self.open_span().name} {{ {self.value(1)} }}{' }' * ('::' in name)}"
        body, result = self.value(self.pick(1, 2, 2)), self.open_span().name
        if self.chance(0.3):
            return f"pub fn f({inputs}) -> Option<{result}> {{ if {self.value(1)} < {self.value(0)} {{ return None; }} Some({body}) }}"
        return f"pub fn f({inputs}) -> {result} {{ {body} }}"
