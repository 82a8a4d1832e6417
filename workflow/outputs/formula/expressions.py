"""The formula's expressions, which are text in Python's syntax, rewritten through their trees."""

import ast
import re
from collections.abc import Callable, Mapping

NAME = re.compile(r"\b(?!(?:if|else|pi)\b)[A-Za-z]\w*\b(?!\()")


def tree(expression: str) -> ast.expr:
    return ast.parse(expression, mode="eval").body


def names_in(expression: str) -> list[str]:
    return NAME.findall(expression)


def substituted(expression: str, value_of: Callable[[str], str | None]) -> str:
    return NAME.sub(lambda found: f"({v})" if (v := value_of(found[0])) else found[0], expression)


def of_gear(expression: str, gear: int) -> str:
    return re.sub(r"_i\b", f"_{gear}", expression)


def for_any_gear(name: str) -> str:
    return re.sub(r"_[12]$", "_i", name)


def _is(node: ast.expr, value: float) -> bool:
    return isinstance(node, ast.Constant) and node.value == value


class _Simplified(ast.NodeTransformer):
    def __init__(self, all_positive: bool) -> None:
        self.all_positive = all_positive

    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        function, first = ast.unparse(node.func), node.args[0]
        if function == "abs" and self.all_positive:
            return first
        return ast.Constant(1) if function == "cos" and _is(first, 0) else node

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        self.generic_visit(node)
        match node.op:
            case ast.Add() | ast.Sub() if _is(node.right, 0):
                return node.left
            case ast.Mult() | ast.Div() if _is(node.right, 1) or _is(node.left, 0):
                return node.left
            case ast.Mult() if _is(node.left, 1):
                return node.right
        return node


def simplified(expression: str, all_positive: bool) -> str:
    """Without the terms of 0 and the factors of 1."""
    return ast.unparse(_Simplified(all_positive).visit(tree(expression)))


class _AsCalls(ast.NodeTransformer):
    def __init__(self, functions: Mapping[str, str]) -> None:
        self.functions = functions

    def visit_IfExp(self, node: ast.IfExp) -> ast.expr:
        return self.visit_Call(ast.Call(ast.Name("where"), [node.test, node.body, node.orelse], []))

    def visit_Call(self, node: ast.Call) -> ast.expr:
        self.generic_visit(node)
        function, first = ast.unparse(node.func), ast.unparse(node.args[0])
        if function == "mean":
            return tree(" + ".join(of_gear(f"w_i * ({first})", gear) for gear in (1, 2)))
        return ast.Call(ast.Name(self.functions.get(function, function)), node.args, [])


def as_code(expression: str, functions: Mapping[str, str]) -> str:
    """With each mean written out, and each function by its name in `functions`."""
    return ast.unparse(_AsCalls(functions).visit(tree(expression)))
