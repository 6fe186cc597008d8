"""Writes random control flow: branches, patterns, loops, iterators, calls and assignments."""

from .expressions import INTEGERS, Expressions, Span, Variable, inner, is_integer


def is_a(kind, shape):
    return isinstance(kind, tuple) and not isinstance(kind, Span) and kind[0] == shape


def written(kind):
    match kind:
        case Span(name):
            return name
        case ("array", element, count):
            return f"[{written(element)}; {count}]"
        case ("tuple", first, second):
            return f"({written(first)}, {written(second)})"
        case ("option", content):
            return f"Option<{written(content)}>"
    return "f32" if kind == "real" else kind


def bound(**kinds):
    return {name: Variable(name, inner(kind)) for name, kind in kinds.items()}


class Statements(Expressions):
    """Needs `self.variants`, `self.result` and `self.open_span`, which a program gives."""

    loops, exits = (), True

    def number(self):
        return self.pick("real", "real", "real", self.pick(*INTEGERS), self.favourite)

    def shape(self, number):
        return self.either(
            10, number,
            1, lambda: "bool",
            2, lambda: ("array", number(), self.pick(2, 3, 4)),
            0.5, lambda: ("array", self.pick(("array", number(), 2), ("option", number()), "Pair", "Mode"), 2),
            1, lambda: ("tuple", number(), number()),
            1.5, lambda: ("option", number()),
            1.5, lambda: self.pick("Pair", "Mode"),
        )  # fmt: skip

    def record(self, kind, depth):
        name = kind if kind in self.records else self.pick(*self.variants)
        fields = {key: self.fitted(field, depth) for key, field in (self.records | self.variants)[name].items()}
        if "0" in fields:
            return f"{name}({', '.join(fields.values())})"
        order = self.random.sample(list(fields), len(fields))
        return f"({name} {{ {', '.join(f'{key}: {fields[key]}' for key in order)} }})" if fields else name

    def apart(self, names, write):
        """Writes a closure's body, which has no way out and borrows nothing that may change."""
        outer = self.scope, self.loops, self.exits
        self.scope = {name: v for name, v in self.scope.items() if v and v.access in ("", "input") and not v.code.startswith("(*")}
        self.loops, self.exits = (), False
        code = self.within(names, write)
        self.scope, self.loops, self.exits = outer
        return code

    def arms(self, body, depth):
        """A scrutinee, and arms that cover it."""
        u, v = self.name(), "k"
        found = self.find(lambda part: part.kind == "Mode" or is_a(part.kind, "option"))
        kind = inner(found.kind) if found and self.chance(0.6) else self.pick(self.favourite, self.favourite, "u8", "Mode", ("option", self.number()), ("tuple", "bool", self.favourite))
        if kind == "Mode":
            level, count = self.variants["Mode::Level"]["0"], self.variants["Mode::Count"]["n"]
            cases = [(f"Mode::Count {{ n: 0..=3, on: {u} }}", bound(**{u: "bool"})), ("Mode::Count { on: true, .. }", {}), (f"Mode::Level({u})", bound(**{u: level}))]
            last = [("Mode::Idle", {}), (f"Mode::Level({u})", bound(**{u: level})), ("Mode::Count { n, on }", bound(n=count, on="bool"))]
        elif is_a(kind, "option"):
            cases = [(f"Some({u})", bound(**{u: kind[1]}))] + [("Some(0 | 1)", {})] * is_integer(kind[1])
            last = [cases[0], ("None", {})]
        elif is_a(kind, "tuple"):
            cases, last = [("(true, 0..=5)", {}), ("(_, 1)", {}), (f"(false, {u})", bound(**{u: kind[2]}))], [(f"({v}, {u})", bound(**{v: "bool", u: kind[2]}))]
        else:
            cases = [("0", {}), ("1 | 3", {}), (f"{u} @ 2..=9", bound(**{u: kind})), ("10..100", {}), (u, bound(**{u: kind}))] + [("-100..=-1", {})] * (kind[0] == "i")
            last = [self.pick(("_", {}), (u, bound(**{u: kind})))]
        guard = lambda names: f" if {self.within(names, lambda: self.apart(names, lambda: self.make('bool', 1)), 1)}"
        first = [(pattern + (guard(names) if self.chance(0.5) or pattern == u else ""), names) for pattern, names in self.random.sample(cases, self.random.randint(0, min(2, len(cases))))]
        scrutinee = self.make(kind, depth)
        if self.chance(0.25) and len(last) > 1:
            pattern, names = self.pick(*last)
            return f"if let {pattern} = {scrutinee} {{ {self.within(names, body)} }} else {{ {body()} }}"
        return f"match {scrutinee} {{ {' '.join(f'{pattern} => {{ {self.within(names, body)} }},' for pattern, names in first + last)} }}"

    def call(self, depth, test):
        """A call of a function, a method or a closure whose result passes a test."""
        callees = [(name, *rest) for name, *rest in self.callees if test(rest[1]) and (not name.startswith("self.") or self.scope.get("self"))]
        callees += [(v.code, *v.kind[1:]) for v in self.scope.values() if v and is_a(v.kind, "closure") and test(v.kind[2])]
        if not callees:
            return None
        name, parameters, _ = self.pick(*callees)
        changes = name.startswith("self.") or any(mode == "&mut " for mode, _ in parameters)
        if changes and self.pure or name.startswith("self.") and self.scope["self"].access != "declared":
            return None
        arguments = []
        for mode, kind in parameters:
            if mode == "&mut ":
                place = self.find(lambda part: part.kind == kind and part.access == "declared" and not (name.startswith("self.") and part.code.startswith("self")))
                if not place:
                    return None
                arguments.append(f"&mut {place.code}")
            else:
                # A reference must not point into what the call changes.
                hidden = {"self": None, "w": None} if mode else {}
                arguments.append(mode + self.within(hidden, lambda: self.fitted(kind, depth), 1).join("()" if mode else ("", "")))
        return f"{name}({', '.join(arguments)})"

    def iterator(self, changes=False):
        """An iterator, a pattern for its items, the variables that it binds, and those that it borrows."""
        u, i = self.name(), self.pick("i", "j")
        array = self.find(lambda part: is_a(part.kind, "array") and (not changes or part.access in ("inner", "declared")))
        adaptor = self.pick("", "", "", ".rev()", ".step_by(2)", ".skip(1)", ".take(2)", ".rev().step_by(2)")
        if not array or self.chance(0.3):
            kind = self.pick("usize", "i32", self.favourite)
            end = self.pick(2, 3, 4, 4, f"{self.within({}, lambda: self.make(kind, 0), 1)}.clamp(0, 3)")
            adaptor = adaptor if isinstance(end, int) and kind in ("usize", "u8", "i16") else ""
            return f"({self.pick(0, 0, 1)}{kind}{self.pick('..', '..=')}{end}){adaptor}", i, bound(**{i: kind}), {}
        root, element = next(name for name, v in self.scope.items() if v and (array.code + ".").replace("[", ".").startswith(v.code.replace("[", ".") + ".")), array.kind[1]
        if changes:
            items, pattern, names, borrowed = f"{array.code}.iter_mut()", u, {u: Variable(f"(*{u})", element, array.access)}, {root: None}
        else:
            items, pattern = self.pick((f"{array.code}.iter()", f"&{u}"), (f"{array.code}.iter().copied()", u), (f"{array.code}.into_iter()", u))
            names, borrowed = bound(**{u: element}), {root: self.scope[root]._replace(access="")}
        if self.chance(0.3):
            items, pattern, names = f"{items}.enumerate()", f"({i}, {pattern})", names | bound(**{i: "usize"})
        elif self.chance(0.25):
            items, pattern, names = f"{items}.zip(TABLE)", f"({pattern}, {i})", names | bound(**{i: "real"})
        return items + adaptor, pattern, names, borrowed

    def reduced(self, kind, depth):
        items, pattern, names, _ = self.iterator()
        each = lambda more={}: self.apart(names | more, lambda: self.make(kind, depth))
        if kind == "bool":
            return f"{items}.{self.pick('any', 'all')}(|{pattern}| {each()})"
        if kind == "real" and self.chance(0.5):
            return f"{items}.map(|{pattern}| {each()}).sum::<f32>()"
        return (kind == "real" or is_integer(kind)) and f"{items}.fold({self.literal(kind)}, |all, {pattern}| all {self.pick('+', '-')} {each(bound(all=kind))})"

    def mapped(self, kind, depth):
        u, source = self.name(), self.number()
        return (is_a(kind, "array") or is_a(kind, "option")) and f"{self.make((kind[0], source, *kind[2:]), depth)}.map(|{u}| {self.apart(bound(**{u: source}), lambda: self.make(kind[1], depth))})"

    def compound(self, kind, depth):
        """An expression of any kind that has control flow in it."""
        value, kind = lambda: self.make(kind, depth), inner(kind)
        simple = kind == "real" or is_integer(kind)
        return self.either(
            4, lambda: f"(if {self.make('bool', depth + 1)} {{ {value()} }} else {{ {value()} }})",
            2, lambda: f"({self.arms(value, depth)})",
            2, lambda: f"({{ {self.block(1, depth, value)} }})",
            6, lambda: self.call(depth, lambda result: inner(result) == kind),
            1.5, lambda: self.reduced(kind, depth),
            3, lambda: self.mapped(kind, depth),
            1, lambda: simple and f"{self.make(('option', kind), depth)}.unwrap_or({value()})",
            3, lambda: simple and self.exits and is_a(self.result, "option") and f"{self.make(('option', kind), depth)}?",
        )  # fmt: skip

    def block(self, count, depth, tail=str):
        return self.within({}, lambda: " ".join([self.statement(depth) for _ in range(count)] + [tail()]))

    def let(self, depth):
        name, mutable = self.name(), self.chance(0.55)
        if self.chance(0.2):
            kind = self.shape(lambda: self.pick(self.open_span, self.open_span, lambda: self.pick(*self.spans), lambda: self.favourite)())
            code, access = f"{name}: {written(kind)} = {self.fitted(kind, depth)}", "declared"
        else:
            kind = self.shape(self.number)
            code, access = f"{name} = {self.make(kind, depth)}", "inner"
        self.define(name, Variable(name, kind, access * mutable))
        return f"let {'mut ' * mutable}{code};"

    def define(self, name, variable):
        self.scope = {key: old for key, old in self.scope.items() if key != name} | {name: variable}

    def destructure(self, depth):
        u = self.name()
        v, first, second = self.name(u), self.number(), self.number()
        pattern, kind, kinds = self.pick(
            (f"({u}, {v})", ("tuple", first, second), (first, second)),
            (f"[{u}, _, {v}]", ("array", first, 3), (first, first)),
            (f"Pair {{ level: {u}, count: {v} }}", "Pair", tuple(self.records["Pair"].values())),
            *[(f"Some({u})", ("option", first), (first,))] * self.exits,
        )
        code = f"let {pattern} = {self.make(kind, depth)}{f' else {{ {self.leave(depth)} }}' if is_a(kind, 'option') else ''};"
        for name, variable in bound(**dict(zip((u, v), kinds))).items():
            self.define(name, variable)
        return code

    def closure(self, depth):
        u, name, kind, result = self.name(), self.pick("p", "q"), self.number(), self.number()
        body = self.apart(bound(**{u: kind}), lambda: self.make(result, depth))
        self.define(name, Variable(name, ("closure", (("", kind),), result)))
        return f"let {name} = |{u}: {written(kind)}| {body};"

    def assign(self, depth):
        if self.pure or not (place := self.find(lambda part: part.access in ("inner", "declared") and part.code != "self", 2)):
            return None
        kind, declared, code = place.kind, place.access == "declared" and not (isinstance(place.kind, Span) and place.kind.low is None), place.code
        if self.chance(0.15):
            # Through a reference, while nothing else names the variable.
            return f"{{ let t = {self.fitted(kind, depth) if declared else self.make(kind, depth)}; let r = &mut {code}; *r = t; }}"
        if declared and is_integer(kind) and self.chance(0.4):
            code = self.find(lambda part: part.kind == kind and part.access == "declared").code
            return f"if {code} {self.pick('<', '!=') if not self.dares() else '<='} {kind}::MAX {{ {code} += 1; }}"
        if (not declared or self.dares()) and (inner(kind) == "real" or is_integer(kind)) and self.chance(0.6):
            op = self.pick(*"++-*" if inner(kind) == "real" else "++-|^&")
            return f"{code} {op}= {self.make(inner(kind), depth) if op != '*' else self.literal('real')};"
        return f"{code} = {self.fitted(kind, depth) if place.access == 'declared' else self.make(kind, depth)};"

    def leave(self, depth):
        if self.loops and self.chance(0.8):
            return f"{self.pick('break', 'continue')} {self.pick('', *self.loops)};"
        return f"return {self.fitted(self.result, depth - 1) if self.result else ''};"

    def loop(self, depth):
        label, outer = f"'l{len(self.loops)}", self.loops
        if self.chance(0.25):
            n = f"n{len(outer)}"
            head = f"let mut {n} = 0u8; {label}: while {n} < {self.pick(2, 3, 4)}{self.pick('', ' && ' + self.apart({}, lambda: self.make('bool', 1)))} {{ {n} += 1;"
            names = bound(**{n: "u8"})
        else:
            items, pattern, names, borrowed = self.iterator(not self.pure and self.chance(0.35))
            head, names = f"{label}: for {pattern} in {items} {{", borrowed | names
        self.loops = (*outer, label)
        body = self.within(names, lambda: self.block(self.pick(1, 2, 2), depth - 1, lambda: self.assign(depth - 1) or ""))
        self.loops = outer
        return f"{{ {head} {body} }} }}"

    def statement(self, depth):
        body, nests = lambda: self.block(self.pick(0, 1, 1), depth - 1, lambda: self.assign(depth - 1) or ""), depth > 0
        return self.either(
            6, lambda: self.let(depth),
            5, lambda: self.assign(depth),
            1, lambda: self.destructure(depth),
            0.7, lambda: self.closure(depth),
            2 * nests, lambda: f"if {self.make('bool', depth)} {{ {body()} }}{self.pick('', f' else {{ {body()} }}')}",
            1 * nests, lambda: self.arms(body, depth - 1),
            2.5 * (nests and len(self.loops) < 2), lambda: self.loop(depth),
            (4 if self.loops else 1) * self.exits, lambda: f"if {self.make('bool', 1)} {{ {self.assign(0) or ''} {self.leave(depth)} }}",
            2, lambda: (call := self.call(depth - 1, lambda result: True)) and f"{call};",
        )  # fmt: skip
