"""The page of the Python package's public names. They are defined in private modules, where Doxygen would list them."""

from __future__ import annotations

import inspect
from functools import cached_property
from html import escape
from types import FunctionType
from typing import Any, Iterator

import cesaro
from pages import MARKDOWN, as_block


def public_names() -> Iterator[tuple[str, Any]]:
    for module in (cesaro, cesaro.plot):
        for name in module.__all__:
            item = getattr(module, name)
            yield f"{module.__name__}.{name}", item
            if inspect.isclass(item):
                yield from ((f"{name}.{own}", member) for own, member in members_of(item).items())


def members_of(item: type) -> dict[str, Any]:
    ours = [base for base in reversed(item.__mro__) if base.__module__.startswith("cesaro")]
    return {name: member for base in ours for name, member in vars(base).items()
            if not name.startswith("_") and isinstance(member, (FunctionType, property, cached_property))}


def entry(name: str, item: Any) -> str:
    if not item.__doc__:
        raise SystemExit(f"the public name {name} has no docstring")
    signature = str(inspect.signature(item)).replace("'", "") if inspect.isfunction(item) else ""
    level = "h3" if name.startswith("cesaro.") else "h4"
    heading = f'<{level} id="{name}"><code>{escape(name + signature)}</code></{level}>'
    return heading + str(MARKDOWN.render(inspect.cleandoc(item.__doc__)))


def as_doxygen() -> str:
    introduction = '<p>The page <a href="python.html">Python</a> shows these in use, and lists their attributes.</p>'
    body = "\n".join(entry(name, item) for name, item in public_names())
    return f"\\page python-reference Python reference\n{as_block(introduction + body)}"
