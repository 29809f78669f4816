"""A formula in TeX, so that the reader sees how it was understood."""

from __future__ import annotations

from simlib.formulas.tree import COMPARISONS, Node

_SUM, _PRODUCT, _POWER, _ATOM = 1, 2, 3, 4
_LEVELS = {
    "+": _SUM, "-": _SUM, "negative": _SUM, "*": _PRODUCT, "/": _PRODUCT,
    "^": _POWER, "exp": _POWER, "factorial": _POWER,
}  # fmt: skip
_SIGNS = {"<=": r"\le", ">=": r"\ge", "==": "=", "!=": r"\ne"}


def variable_tex(name: str) -> str:
    """x as it is, and x12 with a subscript."""
    return f"{name[0]}_{{{name[1:]}}}" if name[1:] else name


def typeset(node: Node, level: int = 0) -> str:
    """TeX for a tree, in brackets if it binds more loosely than ``level``."""
    own = _PRODUCT if node.kind == "number" and "e" in node.text else _LEVELS.get(node.kind, _ATOM)
    return rf"\left({_bare(node)}\right)" if own < level else _bare(node)


def _bare(node: Node) -> str:
    if not node.arguments:
        return _leaf(node)
    a, b = node.arguments[0], node.arguments[-1]
    match node.kind:
        case "+" | "-":
            return f"{typeset(a)} {node.kind} {typeset(b, _PRODUCT)}"
        case "negative":
            return f"-{typeset(a, _PRODUCT)}"
        case "*":
            return rf"{typeset(a, _PRODUCT)} \cdot {typeset(b, _PRODUCT)}"
        case "/":
            return rf"\frac{{{typeset(a)}}}{{{typeset(b)}}}"
        case "^":
            return f"{typeset(a, _ATOM)}^{{{typeset(b)}}}"
        case "exp":
            return f"e^{{{typeset(a)}}}"
        case "factorial":
            return f"{typeset(a, _ATOM)}!"
        case "sqrt":
            return rf"\sqrt{{{typeset(a)}}}"
        case "binomial":
            return rf"\binom{{{typeset(a)}}}{{{typeset(b)}}}"
    if node.kind in COMPARISONS:
        return rf"\left[{typeset(a)} {_SIGNS.get(node.kind, node.kind)} {typeset(b)}\right]"
    return rf"\operatorname{{{node.kind}}}\left({', '.join(map(typeset, node.arguments))}\right)"


def _leaf(node: Node) -> str:
    if node.kind == "variable":
        return variable_tex(node.text)
    if node.kind == "constant":
        return r"{\pi}" if node.text == "pi" else "e"
    mantissa, marker, exponent = node.text.partition("e")
    return rf"{mantissa} \times 10^{{{int(exponent)}}}" if marker else mantissa
