"""Read from a script's syntax what a line says, which names it assigns, and which loops it stands in."""

from __future__ import annotations

import ast
import functools
import linecache
import re
from collections.abc import Iterator
from typing import NamedTuple

# A file and a line in it.
Site = tuple[str, int]

_LONGEST_TEXT, _MOST_LINES = 600, 100
_COMMENT_OR_STRING = re.compile(r"""("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|#.*""")
# The end of a line needs no blank after an opening bracket, or before a closing one.
_BREAK = re.compile(r"([(\[{])\s*\n\s*|,?\s*\n\s*([)\]}])|\s*\\?\n\s*")
_FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)


class Statement(NamedTuple):
    """A statement, or one item of a list that spans several lines."""

    line: int
    text: str
    # The names that get its result.
    targets: tuple[str, ...] = ()
    # The variables that tell its repetitions apart. Each comes with one that is preferred if it holds text.
    indices: tuple[tuple[str, str], ...] = ()


@functools.cache
def source(file: str) -> str:
    """Return a file's text as it was when first asked for, or nothing if there is no such file."""
    return "".join(linecache.getlines(file))


@functools.cache
def _tree(file: str) -> ast.Module:
    try:
        return ast.parse(source(file))
    except (SyntaxError, ValueError):
        return ast.Module([], [])


@functools.cache
def statement(site: Site) -> Statement:
    file, line = site
    path = _enclosing(_tree(file), line)
    if not path:
        return Statement(line, linecache.getline(file, line).strip()[:_LONGEST_TEXT])
    item = _list_item(path[-1], line)
    node = item or path[-1]
    return Statement(_first_line(node), _text(file, node), () if item else _targets(path[-1]), tuple(dict.fromkeys(_indices(path))))


@functools.cache
def body_of(function: Site) -> Site:
    """Return the one return statement of a rule that gives a constraint, or else the rule itself."""
    path = _enclosing(_tree(function[0]), function[1])
    if not path or not isinstance(path[-1], _FUNCTIONS):
        return function
    # Constraint.Skip and its like are attributes.
    returns = [node for node in ast.walk(path[-1]) if isinstance(node, ast.Return) and not isinstance(node.value, ast.Attribute)]
    return (function[0], returns[0].lineno) if len(returns) == 1 else function


def _first_line(node: ast.stmt | ast.expr) -> int:
    return node.decorator_list[0].lineno if isinstance(node, _FUNCTIONS) and node.decorator_list else node.lineno


def _covers(node: ast.stmt | ast.expr, line: int) -> bool:
    return _first_line(node) <= line <= (node.end_lineno or node.lineno)


def _enclosing(node: ast.AST, line: int) -> list[ast.stmt]:
    """Return the statements that hold a line, outermost first."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.stmt):
            if _covers(child, line):
                return [child, *_enclosing(child, line)]
        elif not isinstance(child, ast.expr) and (path := _enclosing(child, line)):  # an except or a case
            return path
    return []


def _list_item(whole: ast.stmt, line: int) -> ast.expr | None:
    if hasattr(whole, "body"):
        return None
    for node in _outside_comparisons(whole):
        items = node.values if isinstance(node, ast.Dict) else node.elts if isinstance(node, (ast.List, ast.Tuple, ast.Set)) else []
        items = [item for item in items if not isinstance(item, (ast.Constant, ast.JoinedStr, ast.Name))]
        if len({item.lineno for item in items}) > 1 or (isinstance(node, ast.List) and items and items[0].lineno > whole.lineno):
            for item in items:
                if _covers(item, line) and any(isinstance(part, (ast.Compare, ast.Call)) for part in ast.walk(item)):
                    return item
    return None


def _outside_comparisons(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, (ast.Compare, ast.stmt)):
            yield from _outside_comparisons(child)


def _text(file: str, node: ast.stmt | ast.expr) -> str:
    """Return the code as it was written, but on one line, and without comments or a docstring."""
    first, last = _first_line(node), node.end_lineno or node.lineno
    lines = [linecache.getline(file, number).encode() for number in range(first, min(last, first + _MOST_LINES) + 1)]
    if last <= first + _MOST_LINES:
        lines[-1] = lines[-1][: node.end_col_offset]
    lines[0] = lines[0][node.col_offset :]
    if isinstance(node, _FUNCTIONS) and ast.get_docstring(node) is not None:
        del lines[node.body[0].lineno - first : (node.body[0].end_lineno or 0) - first + 1]
    code = _COMMENT_OR_STRING.sub(lambda found: found[1] or "", b"".join(lines).decode(errors="replace"))
    return _BREAK.sub(lambda found: "".join(found.groups("")) or " ", code).strip()[:_LONGEST_TEXT]


def _targets(node: ast.stmt) -> tuple[str, ...]:
    if isinstance(node, ast.Assign):
        return tuple(_names(node.targets[0]))
    if isinstance(node, ast.AnnAssign):
        return tuple(_names(node.target))
    call = node.value if isinstance(node, ast.Expr) else None
    if isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute) and call.func.attr == "append":
        return tuple(_names(call.func.value))
    return ()


def _names(target: ast.expr) -> Iterator[str]:
    if isinstance(target, ast.Name):
        yield target.id
    elif isinstance(target, ast.Attribute):
        yield target.attr
    elif isinstance(target, (ast.Subscript, ast.Starred)):
        yield from _names(target.value)
    elif isinstance(target, (ast.Tuple, ast.List)):
        for part in target.elts:
            yield from _names(part)


def _indices(path: list[ast.stmt]) -> Iterator[tuple[str, str]]:
    """Yield the function's parameters that the statement uses as subscripts, and then the variables of its loops."""
    if isinstance(path[-1], ast.AugAssign) and isinstance(path[-1].value, ast.Tuple) and isinstance(path[-1].value.elts[-1], ast.JoinedStr):
        return  # it gives a name, as in: problem += x <= 1, f"limit_{i}"
    functions = [at for at, node in enumerate(path[:-1]) if isinstance(node, _FUNCTIONS)]
    path = path[functions[-1] :] if functions else path
    if isinstance(path[0], _FUNCTIONS):
        subscripts = {name for node in ast.walk(path[-1]) if isinstance(node, ast.Subscript) for name in _used(node.slice)}
        yield from ((parameter.arg, "") for parameter in path[0].args.args if parameter.arg in subscripts)
    for loop in (*path[:-1], *_outside_comparisons(path[-1])):
        if isinstance(loop, (ast.For, ast.comprehension)):
            yield from _loop_indices(loop.target, loop.iter)


def _used(node: ast.expr) -> set[str]:
    return {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}


def _loop_indices(target: ast.expr, over: ast.expr) -> Iterator[tuple[str, str]]:
    """Leave out what only comes with the index, such as the value in a loop over items()."""
    called = "".join(_names(over.func)) if isinstance(over, ast.Call) else ""
    preferred = ""
    if isinstance(target, ast.Tuple) and len(target.elts) > 1 and called in ("enumerate", "items", "iterrows", "groupby", "zip"):
        if called == "enumerate" and isinstance(target.elts[1], ast.Name):
            preferred = target.elts[1].id
        target = target.elts[0]
    return ((name, preferred) for name in _names(target))
