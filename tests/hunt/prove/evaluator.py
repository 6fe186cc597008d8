"""Runs a program's source text as the Rust that it looks like. It shares no code with the macro or the generator."""

import math
import struct
from fractions import Fraction

from .arithmetic import Int, Real, Unclear, binary, integer_method, limits, real_method, require, wrap
from .declared import Fix, Record, copy, leaves, resolve
from .runs import Stored
from .syntax import Parser


class Place:
    """Where a value is kept, and the type that was declared for it, if any. A reference is its place."""

    def __init__(self, holder, key, type=None):
        self.holder, self.key, self.type = holder, key, type

    def get(self):
        return self.holder[self.key]

    def target(self):
        return self.get().target() if isinstance(self.get(), Place) else self


class Leave(Exception):
    def __init__(self, how, label=None, value=None):
        self.how, self.label, self.value = how, label, value


def fresh(value, type=None):
    return Place([value], 0, type)


def option(value):
    return Record("None", {}) if value is None else Record("Some", {"0": value})


class Source:
    def __init__(self, text):
        self.items, self.types = Parser(text).items(), {}
        self.records = {variant: fields for name, item in self.items.items() if item[0] in ("struct", "enum") for variant, fields in self.type(("named", name, []))[1].items()}

    def type(self, written):
        key = repr(written)
        if key not in self.types:
            self.types[key] = resolve(self.items, written)
        return self.types[key]

    def signature(self, name):
        """The parameters' names and types, and the result's type."""
        _, parameters, result, _ = self.items[name]
        own = ("named", name.split("::")[0], [])
        return [(key, self.type((*of[:2], own) if key == "self" else of)) for (_, key), of in parameters], self.type(result)


class Evaluator:
    def __init__(self, source, run):
        self.source, self.run = source, run

    def value(self, node, scope):
        return getattr(self, "on_" + node[0])(scope, *node[1:])

    def settle(self, value):
        value = value.target().get() if isinstance(value, Place) else value
        return self.run.read(value) if isinstance(value, Stored) else value

    def number(self, node, scope):
        return self.settle(self.value(node, scope))

    def declare(self, value, type):
        """Takes a value into a declared type."""
        match type:
            case Fix():
                return value if isinstance(value, Stored) and value.type == type else self.run.store(self.settle(value).value, type)
            case ("int", own):
                self.run.require(limits(own)[0] <= value.value <= limits(own)[1], f"{value.value} is outside {own}")
                return Int(value.value, own)
            case ("list", parts, _):
                return [self.declare(*pair) for pair in zip(value, parts, strict=True)]
            case ("record", {"Some": {"0": inner}}) if value.name == "Some":
                return option(self.declare(value.fields["0"], inner))
        return value

    def part(self, place, key):
        whole, type = place.target().get(), place.target().type
        if isinstance(whole, Record):
            return Place(whole.fields, key, (type[1] if type else self.source.records).get(whole.name, {}).get(key))
        require(0 <= int(key) < len(whole), f"the index {key} is outside its array")
        return Place(whole, int(key), type and type[1][int(key)])

    def place(self, node, scope):
        match node:
            case ("name", name) if name in scope:
                return scope[name]
            case ("field", base, key):
                return self.part(self.place(base, scope), key)
            case ("index", base, index):
                return self.part(self.place(base, scope), self.number(index, scope).value)
            case ("deref", reference):
                return self.value(reference, scope)
        return fresh(self.value(node, scope))

    def matches(self, pattern, place, scope, borrowed=False):
        kind, *rest = pattern
        if kind in ("bind", "at"):
            scope[rest[0]] = fresh(place if borrowed else copy(place.get()))
            return kind == "bind" or self.matches(rest[1], place, scope, borrowed)
        if kind == "either":
            return any(self.matches(case, place, scope, borrowed) for case in rest[0])
        if kind == "deref":
            return self.matches(rest[0], place.get(), scope)
        whole, borrowed = place.target().get(), borrowed or isinstance(place.get(), Place)
        if kind == "between":
            return rest[0] <= (whole if isinstance(whole, bool) else whole.value) <= rest[1]
        parts = enumerate(rest[0]) if kind == "list" else rest[1]
        return (kind == "list" or whole.name == rest[0]) and all(self.matches(inner, self.part(place, key), scope, borrowed) for key, inner in parts)

    def bind(self, pattern, written, value, scope):
        type = self.source.type(written)
        if pattern[0] == "bind":
            scope[pattern[1]] = fresh(self.declare(value, type), type)
            return True
        return self.matches(pattern, fresh(self.declare(value, type)), scope)

    def invoke(self, parameters, result, body, scope, arguments):
        scope = dict(scope)
        for (pattern, written), argument in zip(parameters, arguments, strict=True):
            self.bind(pattern, written, argument, scope)
        try:
            value = self.value(body, scope)
        except Leave as leave:
            value = leave.value
        return self.declare(value, self.source.type(result))

    def call(self, name, arguments):
        return self.invoke(*self.source.items[name][1:], {}, arguments)

    def constant(self, value, written):
        """A named float is the binary number that Rust makes of its digits."""
        if written[0] == "array":
            return [self.constant(part, written[1]) for part in value]
        if not isinstance(value, Real):
            return self.declare(value, self.source.type(written))
        return Real(Fraction(struct.unpack("f", struct.pack("f", value.value))[0] if written[1] == "f32" else float(value.value)), True)

    def on_name(self, scope, name):
        if name in scope:
            return copy(scope[name].get())
        if name in self.source.items:
            _, written, value = self.source.items[name]
            return self.constant(self.value(value, {}), written)
        match name.split("::"):
            case ["true" | "false"]:
                return name == "true"
            case [type, "MIN" | "MAX" as end]:
                return Int(limits(type)[end == "MAX"], type)
            case ["core", type, "consts", own]:
                return self.constant(Real({"PI": math.pi, "TAU": math.tau, "E": math.e}[own]), ("named", type))
        return Record(name, {})

    def on_real(self, scope, value):
        return Real(value, True)

    def on_integer(self, scope, value, type):
        return Int(value, type)

    def on_tuple(self, scope, parts):
        return [self.value(part, scope) for part in parts]

    def on_repeat(self, scope, element, count):
        return copy([self.value(element, scope)] * count)

    def on_struct(self, scope, name, fields):
        return Record(name, {key: self.declare(self.value(field, scope), self.source.records[name][key]) for key, field in fields})

    def on_field(self, scope, *rest):
        return copy(self.place(("field", *rest), scope).get())

    def on_index(self, scope, *rest):
        return copy(self.place(("index", *rest), scope).get())

    def on_deref(self, scope, reference):
        return copy(self.value(reference, scope).get())

    def on_borrow(self, scope, target):
        return self.place(target, scope)

    def on_negate(self, scope, operand):
        x = self.number(operand, scope)
        return x._replace(value=-x.value)

    def on_invert(self, scope, operand):
        x = self.number(operand, scope)
        return not x if isinstance(x, bool) else Int(x.value ^ wrap(-1, x.type).value, x.type)

    def on_binary(self, scope, op, left, right):
        a, b = self.number(left, scope), self.number(right, scope)
        return binary(self.run, op, a, b)

    def on_lazy(self, scope, op, left, right):
        return self.number(right, scope) if self.number(left, scope) == (op == "&&") else op == "||"

    def on_cast(self, scope, operand, to):
        x = self.number(operand, scope)
        if to[0] == "f":
            return x if isinstance(x, Real) else Real(Fraction(x.value))
        return self.declare(Int(self.run.jump(math.trunc, x) if isinstance(x, Real) else int(x) if isinstance(x, bool) else x.value, to), ("int", to))

    def on_assign(self, scope, op, target, source):
        value = self.value(source, scope)
        place = self.place(target, scope)
        if op != "=":
            value = binary(self.run, op[:-1], self.settle(place), self.settle(value))
        place.holder[place.key] = self.declare(value, place.type)
        return []

    def on_block(self, scope, statements, tail):
        scope = dict(scope)
        for statement in statements:
            self.value(statement, scope)
        return self.value(tail, scope)

    def on_let(self, scope, pattern, written, value, otherwise):
        bound = {}
        if not self.bind(pattern, written, self.value(value, scope), bound):
            self.value(otherwise, scope)
        scope.update(bound)

    def scrutinee(self, node, scope):
        """An integer must fit its type to meet a pattern with a number in it, and may be refused for that."""
        place = self.place(node, scope)
        if any(isinstance(x, Int) and x.type and x != wrap(*x) for x in leaves(place.get()).values()):
            raise Unclear("an integer outside its type is matched")
        return place

    def on_test(self, scope, pattern, value):
        return self.matches(pattern, self.scrutinee(value, scope), scope)

    def on_if(self, scope, condition, then, otherwise):
        inner = dict(scope)
        return self.value(then, inner) if self.number(condition, inner) else self.value(otherwise, scope)

    def on_match(self, scope, scrutinee, arms):
        place = self.scrutinee(scrutinee, scope)
        for pattern, guard, body in arms:
            inner = dict(scope)
            if self.matches(pattern, place, inner) and (not guard or self.number(guard, inner)):
                return self.value(body, inner)
        raise AssertionError("no arm matches")

    def round(self, label, body, scope):
        """Runs a loop's body, and says whether the loop goes on."""
        try:
            self.value(body, scope)
        except Leave as leave:
            if leave.how == "return" or leave.label not in (None, label):
                raise
            return leave.how == "continue"
        return True

    def on_for(self, scope, label, pattern, items, body):
        for item in self.items(self.value(items, scope)):
            inner = dict(scope)
            self.bind(pattern, None, item, inner)
            if not self.round(label, body, inner):
                break
        return []

    def on_while(self, scope, label, condition, body):
        while self.number(condition, scope) and self.round(label, body, scope):
            pass
        return []

    def on_jump(self, scope, how, label):
        raise Leave(how, label)

    def on_return(self, scope, value):
        raise Leave("return", value=self.value(value, scope))

    def on_try(self, scope, operand):
        value = self.value(operand, scope)
        if value.name == "None":
            raise Leave("return", value=value)
        return value.fields["0"]

    def on_closure(self, scope, parameters, body):
        captured = dict(scope)
        return lambda *arguments: self.invoke(parameters, None, body, captured, arguments)

    def on_range(self, scope, op, start, end):
        return slice(self.number(start, scope), self.number(end, scope), op)

    def on_call(self, scope, name, arguments):
        if name in self.source.records:
            return self.on_struct(scope, name, [(str(i), argument) for i, argument in enumerate(arguments)])
        values = [self.value(argument, scope) for argument in arguments]
        if name.endswith("::from"):
            return Int(int(values[0]) if isinstance(values[0], bool) else values[0].value, name.split("::")[0])
        return scope[name].get()(*values) if name in scope else option(values[0]) if name == "Some" else self.call(name, values)

    def items(self, value):
        if isinstance(value, slice):
            return (Int(i, value.start.type or value.stop.type) for i in range(value.start.value, value.stop.value + (value.step == "..=")))
        return (self.part(value, i) for i in range(len(value.target().get()))) if isinstance(value, Place) else iter(value)

    def on_method(self, scope, receiver, name, arguments):
        place = self.place(receiver, scope).target()
        own = copy(place.get())
        values = [self.value(argument, scope) for argument in arguments]
        if isinstance(own, (Int, Real, Stored)):
            numbers = [self.settle(value) for value in [own] + values]
            result = integer_method(name, *numbers) if isinstance(own, Int) else real_method(self.run, name, *numbers)
            return option(result) if name.startswith("checked") else result
        if isinstance(own, Record):
            return self.of_option(name, own.fields.get("0"), *values) if own.name in ("Some", "None") else self.call(f"{own.name}::{name}", [place] + values)
        if name == "contains":
            x = self.settle(values[0])
            return binary(self.run, "<=", own.start, x) and binary(self.run, "<=" if own.step == "..=" else "<", x, own.stop)
        if isinstance(own, list) and name in ("len", "map"):
            return Int(len(own), "usize") if name == "len" else [values[0](element) for element in own]
        return self.items(place) if name in ("iter", "iter_mut") else self.of_iterator(name, self.items(own), *values)

    def of_option(self, name, content, argument=None):
        if name == "map":
            return option(content if content is None else argument(content))
        return {"is_some": content is not None, "is_none": content is None, "unwrap_or": argument if content is None else content}[name]

    def of_iterator(self, name, items, first=None, second=None):
        if name in ("sum", "fold"):
            for item in items:
                first = second(first, item) if name == "fold" else self.settle(item) if first is None else binary(self.run, "+", first, self.settle(item))
            return Real(Fraction(0)) if first is None else first
        return {
            "enumerate": lambda: ([Int(i, "usize"), item] for i, item in enumerate(items)),
            "zip": lambda: map(list, zip(items, self.items(first))),
            "rev": lambda: reversed(list(items)),
            "step_by": lambda: iter(list(items)[:: first.value]),
            "skip": lambda: iter(list(items)[first.value :]),
            "take": lambda: iter(list(items)[: first.value]),
            "copied": lambda: (copy(item.get()) for item in items),
            "map": lambda: map(first, items),
            "into_iter": lambda: items,
            "any": lambda: any(map(first, items)),
            "all": lambda: all(map(first, items)),
        }[name]()
