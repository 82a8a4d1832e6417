"""Expressions as LaTeX, in the part of it that MathJax, KaTeX and latex2mathml all know."""

import ast
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from gearstiff.workflow.outputs.formula.description import TYPICAL, Equation, symbol, symbols
from gearstiff.workflow.outputs.formula.expressions import for_any_gear, tree

SUM, PRODUCT, POWER = range(3)  # how tightly each binds
WITHOUT_BRACKETS = ("sin", "cos", "tan")  # round a single symbol
ENCLOSING = {"abs": (r"\lvert ", r"\rvert "), "mean": (r"\langle ", r"\rangle ")}
BETWEEN = r" \qquad "


@dataclass(frozen=True)
class Typesetter:
    pair_index: str = "j"
    line: int = 81  # about so many letters fit across a page, even in a wide font

    @classmethod
    def at(cls, level: str, line: int = line) -> "Typesetter":
        return cls("j,s" if level == "helical" else "j", line)

    def symbol(self, name: str) -> str:
        if not {name.removesuffix(TYPICAL), for_any_gear(name)} & symbols().keys():
            return {"pi": r"\pi", "rho": r"\rho"}.get(name) or re.sub(r"_(.)", r"_{\1}", name)
        tex = symbol(name)["tex"].replace("#", name[-1])
        if name.endswith(TYPICAL):
            return re.sub(r"@|(?<=\{)s(?=\})", r"\\mathrm{typ}", tex)
        return str(tex.replace("@", self.pair_index))

    def __call__(self, expression: str) -> str:
        return self._set(tree(expression), SUM)

    def inline(self, text: str) -> str:
        """Sets what stands between dollar signs. Markdown would take the backslash off a space."""
        return re.sub(r"\$(.*?)\$", lambda found: f"${self(found[1])}$".replace(r"\,", " "), text)

    def rows(self, equations: Iterable[Equation]) -> Iterator[str]:
        """Short equations share a row, and a long sum is broken."""
        row: list[str] = []
        for equation in equations:
            whole = f"{self(equation.left)} = {self(equation.right)}"
            if row and _width(BETWEEN.join([*row, whole])) > self.line:
                yield BETWEEN.join(row)
                row = []
            if _width(whole) > self.line:
                yield self._broken(equation)
            else:
                row.append(whole)
        yield from [BETWEEN.join(row)] * bool(row)

    def _broken(self, equation: Equation) -> str:
        first, *terms = self._terms(tree(equation.right))
        lines = [f"{self(equation.left)} = {first}"]
        for term in terms:
            if _width(lines[-1] + term) > self.line:
                lines.append(r"\qquad {}")
            lines[-1] += term
        if len(lines) == 1:
            return lines[0]
        return "\\begin{array}{l}\n\\displaystyle " + " \\\\\n".join(lines) + "\n\\end{array}"

    def _terms(self, node: ast.expr) -> list[str]:
        match node:
            case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
                mark = "+" if isinstance(sign, ast.Add) else "-"
                return [*self._terms(left), f" {mark} {self._set(right, PRODUCT)}"]
        return [self._set(node, PRODUCT)]

    def _set(self, node: ast.expr, within: int) -> str:
        tex, binding = self._bare(node)
        return _enclosed(tex) if binding < within else tex

    def _bare(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Name(name):
                return self.symbol(name), POWER
            case ast.Constant(int(value) | float(value)):
                return re.sub(r"e(-?)\+?0*(\d+)", r" \\cdot 10^{\1\2}", repr(value)), POWER
            case ast.UnaryOp(ast.USub(), operand):
                return "-" + self._set(operand, PRODUCT), PRODUCT
            case ast.BinOp(_, ast.Add() | ast.Sub(), _):
                return "".join(self._terms(node)), SUM
            case ast.BinOp(left, ast.Mult(), right):
                return rf"{self._set(left, PRODUCT)}\,{self._set(right, PRODUCT)}", PRODUCT
            case ast.BinOp(left, ast.Div(), right):
                return rf"\frac{{{self._set(left, SUM)}}}{{{self._set(right, SUM)}}}", PRODUCT
            case ast.BinOp(ast.Call(ast.Name(f), [angle]), ast.Pow(), n) if f in WITHOUT_BRACKETS:
                return rf"\{f}^{{{self._set(n, SUM)}}} {self._set(angle, POWER)}", PRODUCT
            case ast.BinOp(base, ast.Pow(), n):
                return f"{self._set(base, POWER)}^{{{self._set(n, SUM)}}}", PRODUCT
            case ast.Call(ast.Name(function), arguments):
                return self._call(function, arguments)
            case ast.IfExp(ast.Compare(left, [ast.Gt()], [right]), body, otherwise):
                a, b, c, d = (self._set(each, SUM) for each in (body, left, right, otherwise))
                cases = rf"{a} & \text{{if }} {b} > {c} \\ {d} & \text{{otherwise}}"
                return rf"\begin{{cases}} {cases} \end{{cases}}", SUM
        raise NotImplementedError(ast.dump(node))

    def _call(self, function: str, arguments: list[ast.expr]) -> tuple[str, int]:
        inner = ", ".join(self._set(each, SUM) for each in arguments)
        if function in WITHOUT_BRACKETS:
            return rf"\{function} {self._set(arguments[0], POWER)}", PRODUCT
        if function in ENCLOSING:
            return _enclosed(inner, *ENCLOSING[function]), POWER
        special = {
            "sqrt": (rf"\sqrt{{{inner}}}", PRODUCT),
            "deg": (rf"{inner}^{{\circ}}", POWER),
            "total": (rf"\sum_{{{self.pair_index}}} {inner}", PRODUCT),
        }
        return special.get(function, (rf"\{function}{_enclosed(inner)}", POWER))


def _enclosed(tex: str, opening: str = "(", closing: str = ")") -> str:
    if r"\frac" in tex or "vert" in opening:
        opening, closing = rf"\left{opening}", rf"\right{closing}"
    return (opening + tex + closing).strip()


def _width(tex: str) -> float:
    """In letters, roughly."""
    thin_spaces = tex.count(r"\,")
    tex = re.sub(r"\\(left|right|mathrm|text|begin\{cases\}|end\{cases\})\b|\\,", "", tex)
    tex = re.sub(r"\\(?:arc)?(sin|cos|tan|max|min|ln)", r"\1", tex.replace(BETWEEN, "...."))
    tex = re.sub(r"\\(?!frac)[A-Za-z]+", "x", re.sub(" [-+=] ", "...", tex)).replace(" ", "")
    while "{" in tex:
        tex = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", lambda f: max(f.groups(), key=len), tex)
        tex = re.sub(r"[_^]\{([^{}]*)\}", lambda f: "x" * round(0.7 * len(f[1])), tex)
        tex = re.sub(r"(?<!frac)(?<![_^}])\{([^{}]*)\}", r"\1", tex)
    return len(tex) + thin_spaces / 3
