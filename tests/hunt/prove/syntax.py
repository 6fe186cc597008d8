"""Reads the part of Rust that the generated programs use. A node is a tuple that starts with its kind."""

import re
from fractions import Fraction

NUMBER = r"(\d+(?:\.\d+)?(?:e-?\d+)?)([iuf](?:\d+|size))?"
TOKEN = re.compile(rf"(?<=[\w)\]]\.)\d+|{NUMBER}|'?\w+|<<=|>>=|\.\.=|\.\.|::|->|=>|&&|\|\||<<|>>|[-+*/%&|^<>=!]=|\S")
ASSIGNMENTS = ["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="]
LEVELS = [ASSIGNMENTS, ["..", "..="], ["||"], ["&&"], "== != < > <= >=".split(), ["|"], ["^"], ["&"], ["<<", ">>"], ["+", "-"], ["*", "/", "%"], ["as"]]
LEVEL = {operator: level for level, operators in enumerate(LEVELS) for operator in operators}


class Parser:
    def __init__(self, text):
        self.tokens, self.at = [match[0] for match in TOKEN.finditer(text)] + [""], 0

    def peek(self, ahead=0):
        return self.tokens[self.at + ahead]

    def next(self):
        self.at += 1
        return self.tokens[self.at - 1]

    def eat(self, token):
        if token == ">" and self.peek() == ">>":
            self.tokens[self.at] = ">"
            return True
        return self.peek() == token and bool(self.next())

    def need(self, token):
        if not self.eat(token):
            raise SyntaxError(f"expected `{token}` at `{' '.join(self.tokens[self.at : self.at + 12])}`")

    def until(self, end, read):
        parts = []
        while not self.eat(end):
            parts.append(read())
            self.eat(",")
        return parts

    def then(self, value, token):
        self.need(token)
        return value

    def signed(self):
        return (-1 if self.eat("-") else 1) * Fraction(re.fullmatch(NUMBER, self.next())[1])

    def ends(self):
        low, high = self.then(self.signed(), ","), self.signed()
        return low, high, self.then(self.signed() if self.eat(",") and self.eat("error") and self.eat("=") else None, ")")

    def type(self):
        if self.eat("&"):
            return ("ref", self.eat("mut"), self.type())
        if self.eat("("):
            return ("tuple", self.until(")", self.type))
        if self.eat("["):
            return ("array", self.then(self.type(), ";"), int(self.then(self.next(), "]")))
        name = self.next()
        if name in ("fix", "range") and self.eat("!") and self.eat("("):
            return ("fix!", self.then(self.next(), ","), *self.ends()) if name == "fix" else ("range!", *self.ends())
        return ("named", name, self.until(">", self.type) if self.eat("<") else [])

    def path(self):
        name = self.next()
        while self.eat("::"):
            if self.eat("<"):
                self.until(">", self.type)
            else:
                name += "::" + self.next()
        return name

    def field(self, read, short):
        name = self.next()
        return name, None if name == ".." else read() if self.eat(":") else (short, name)

    def pattern(self, alternatives=True):
        cases = [self.one_pattern()]
        while alternatives and self.eat("|"):
            cases.append(self.one_pattern())
        return cases[0] if len(cases) == 1 else ("either", cases)

    def one_pattern(self):
        if self.eat("&") or self.eat("mut"):
            return ("deref", self.one_pattern()) if self.peek(-1) == "&" else self.one_pattern()
        if self.eat("(") or self.eat("["):
            return ("list", self.until(")" if self.peek(-1) == "(" else "]", self.pattern))
        if self.peek() == "-" or self.peek()[0].isdigit():
            low = self.signed()
            return ("between", low, self.signed() if self.eat("..=") else self.signed() - 1 if self.eat("..") else low)
        name = self.path()
        if name in ("true", "false"):
            return ("between", name == "true", name == "true")
        if self.eat("("):
            return ("variant", name, [(str(i), part) for i, part in enumerate(self.until(")", self.pattern))])
        if name[0].isupper():
            fields = self.until("}", lambda: self.field(self.pattern, "bind")) if self.eat("{") else []
            return ("variant", name, [field for field in fields if field[1]])
        return ("at", name, self.one_pattern()) if self.eat("@") else ("bind", name)

    def parameter(self):
        if "self" in (self.peek(), self.peek(1), self.peek(2)) and self.peek() in ("&", "self"):
            own = ("named", "Self", [])
            return ("bind", "self"), self.then(("ref", self.eat("mut"), own) if self.eat("&") else own, "self")
        return self.pattern(False), self.type() if self.eat(":") else None

    def block(self):
        self.need("{")
        statements, tail = [], ("tuple", [])
        while not self.eat("}"):
            if self.eat("let"):
                pattern, declared = self.parameter()
                self.need("=")
                statements.append(("let", pattern, declared, self.expression(), self.then(self.block() if self.eat("else") else None, ";")))
                continue
            braced = self.peek() in ("if", "match", "for", "while", "{") or self.peek()[0] == "'"
            value = self.primary(True) if braced else self.expression()
            if not self.eat(";") and self.peek() == "}":
                tail = value
            else:
                statements.append(value)
        return ("block", statements, tail)

    def expression(self, structs=True, lowest=0):
        left = self.unary(structs)
        while LEVEL.get(self.peek(), -1) >= lowest:
            operator = self.next()
            if operator == "as":
                left = ("cast", left, self.next())
            else:
                kind = {0: "assign", 1: "range", 2: "lazy", 3: "lazy"}.get(LEVEL[operator], "binary")
                left = (kind, operator, left, self.expression(structs, LEVEL[operator] + 1))
        return left

    def unary(self, structs):
        if self.peek() in ("-", "!", "*", "&"):
            kind = {"-": "negate", "!": "invert", "*": "deref", "&": "borrow"}[self.next()]
            self.eat("mut")
            return (kind, self.unary(structs))
        value = self.primary(structs)
        while self.peek() in (".", "[", "?"):
            if self.eat("?"):
                value = ("try", value)
            elif self.eat("["):
                value = ("index", value, self.then(self.expression(), "]"))
            else:
                name = self.next() and self.path()
                value = ("method", value, name, self.until(")", self.expression)) if self.eat("(") else ("field", value, name)
        return value

    def arm(self):
        return self.pattern(), self.then(self.expression() if self.eat("if") else None, "=>"), self.expression()

    def primary(self, structs):
        if number := re.fullmatch(NUMBER, self.peek()):
            self.next()
            real = not number[1].isdigit() or (number[2] or "i")[0] == "f"
            return ("real", Fraction(number[1])) if real else ("integer", int(number[1]), number[2])
        if self.peek() == "{":
            return self.block()
        if self.eat("("):
            parts = self.until(")", self.expression)
            return parts[0] if len(parts) == 1 and self.peek(-2) != "," else ("tuple", parts)
        if self.eat("["):
            first = self.expression()
            if self.eat(";"):
                return ("repeat", first, int(self.then(self.next(), "]")))
            self.eat(",")
            return ("tuple", [first] + self.until("]", self.expression))
        if self.eat("|"):
            return ("closure", self.until("|", self.parameter), self.expression())
        if self.eat("let"):
            return ("test", self.then(self.pattern(), "="), self.expression(False, LEVEL["&&"] + 1))
        if self.eat("if"):
            return ("if", self.expression(False), self.block(), self.primary(True) if self.eat("else") else ("tuple", []))
        if self.eat("match"):
            return ("match", self.then(self.expression(False), "{"), self.until("}", self.arm))
        label = self.then(self.next(), ":") if self.peek()[0] == "'" else None
        if self.eat("for"):
            return ("for", label, self.then(self.pattern(), "in"), self.expression(False), self.block())
        if self.eat("while"):
            return ("while", label, self.expression(False), self.block())
        if self.eat("return"):
            return ("return", ("tuple", []) if self.peek() == ";" else self.expression())
        if self.peek() in ("break", "continue"):
            return ("jump", self.next(), self.next() if self.peek()[0] == "'" else None)
        name = self.path()
        if name == "matches" and self.eat("!") and self.eat("("):
            value, pattern = self.then(self.expression(), ","), self.pattern()
            guard = self.then(self.expression() if self.eat("if") else None, ")")
            return ("match", value, [(pattern, guard, ("name", "true")), (("bind", "_"), None, ("name", "false"))])
        if self.eat("("):
            return ("call", name, self.until(")", self.expression))
        if structs and name[0].isupper() and self.eat("{"):
            return ("struct", name, self.until("}", lambda: self.field(self.expression, "name")))
        return ("name", name)

    def fields(self):
        if self.eat("("):
            return {str(i): part for i, part in enumerate(self.until(")", self.type))}
        return dict(self.until("}", lambda: self.field(self.type, None))) if self.eat("{") else {}

    def items(self, owner=""):
        """The items by name, with those of modules among them. A method's name starts with its type's."""
        found = {}
        while self.peek() and not self.eat("}"):
            word = self.next()
            if word in ("#", "use"):
                while self.next() != ("]" if word == "#" else ";"):
                    pass
            elif word in ("mod", "impl"):
                name = self.then(self.next(), "{")
                found |= self.items(f"{name}::" if word == "impl" else "")
            elif word == "type":
                name = self.then(self.next(), "=")
                found[name] = ("alias", self.then(self.type(), ";"))
            elif word == "const":
                name = self.then(self.next(), ":")
                found[name] = ("const", self.then(self.type(), "="), self.then(self.expression(), ";"))
            elif word == "struct":
                name = self.next()
                found[name] = ("struct", self.fields())
            elif word == "enum":
                name = self.then(self.next(), "{")
                found[name] = ("enum", dict(self.until("}", lambda: (f"{name}::{self.next()}", self.fields()))))
            elif word == "fn":
                name, parameters = self.then(self.next(), "("), self.until(")", self.parameter)
                found[owner + name] = ("fn", parameters, self.type() if self.eat("->") else ("tuple", []), self.block())
            elif word != "pub":
                raise SyntaxError(f"no item starts with `{word}`")
        return found
