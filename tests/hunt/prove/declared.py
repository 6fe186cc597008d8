"""The declared types of a program, and their values as the lists of integers that calls.rs reads and writes."""

import math
from fractions import Fraction
from typing import NamedTuple

from .arithmetic import Int, limits
from .runs import Stored


class Fix(NamedTuple):
    kind: str
    name: str
    low: Fraction
    high: Fraction
    budget: Fraction | None
    unit: Fraction
    least: int
    most: int


class Record:
    """A struct, or a variant of an enum or of an `Option`. Arrays and tuples are lists."""

    def __init__(self, name, fields):
        self.name, self.fields = name, fields


def resolve(items, written, name=""):
    """A type without its aliases. Floats have nothing to check, so they are `None`."""
    match written:
        case None | ("named", "f32" | "f64", _):
            return None
        case ("ref", mutable, to):
            return ("ref", mutable, resolve(items, to))
        case ("tuple", parts):
            return ("list", [resolve(items, part) for part in parts], "tuple")
        case ("array", element, count):
            return ("list", [resolve(items, element)] * count, "array")
        case ("named", "Option", [inner]):
            return ("record", {"None": {}, "Some": {"0": resolve(items, inner)}})
        case ("fix!", integer, low, high, budget):
            p = max(p for p in range(int(integer[1:])) if limits(integer)[0] <= low * 2**p and high * 2**p <= limits(integer)[1])
        case ("named", "Fix", [("named", "Word", [_, (_, fraction, _)]), ("range!", low, high, budget)]):
            p = int(fraction[1:])
        case ("named", own, _):
            if own not in items:
                return ("bool",) if own == "bool" else ("int", own)
            kind, body = items[own]
            if kind == "alias":
                return resolve(items, body, own)
            variants = {own: body} if kind == "struct" else body
            return ("record", {variant: {key: resolve(items, of) for key, of in fields.items()} for variant, fields in variants.items()})
    return Fix("fix", name, low, high, budget, Fraction(1, 2**p), math.ceil(low * 2**p), math.floor(high * 2**p))


def build(type, name, pick):
    """A value of a type. `pick(name, least, most, unit)` gives each raw integer and each variant's index."""
    match type:
        case Fix():
            value = pick(name, type.least, type.most, type.unit) * type.unit
            return Stored(value, type, value)
        case ("int", own):
            return Int(pick(name, *limits(own), 1), own)
        case ("bool",):
            return bool(pick(name, 0, 1, 1))
        case ("ref", _, to):
            return build(to, name, pick)
        case ("list", parts, kind):
            return [build(part, f"{name}[{i}]" if kind == "array" else f"{name}.{i}", pick) for i, part in enumerate(parts)]
        case ("record", variants):
            variant = list(variants)[pick((name, *variants), 0, len(variants) - 1, 1) if len(variants) > 1 else 0]
            inner = f"{name} as {variant.split('::')[1]}" if "::" in variant else name
            return Record(variant, {key: build(of, inner if variant == "Some" else f"{inner}.{key}", pick) for key, of in variants[variant].items()})


def copy(value):
    if isinstance(value, Record):
        return Record(value.name, {key: copy(field) for key, field in value.fields.items()})
    return [copy(part) for part in value] if isinstance(value, list) else value


def leaves(value, path=""):
    """The numbers in a value, by their paths. A variant is a leaf too, as its name."""
    if isinstance(value, Record):
        return {path: value.name} | {at: leaf for key, field in value.fields.items() for at, leaf in leaves(field, f"{path}/{value.name}.{key}").items()}
    if isinstance(value, list):
        return {at: leaf for i, part in enumerate(value) for at, leaf in leaves(part, f"{path}/{i}").items()}
    return {path: value}
