"""What later releases must keep, a line each. `python -m tests.promises` adds what is new to promises.txt."""

import inspect
import re
import sys
from dataclasses import is_dataclass
from functools import cached_property
from pathlib import Path
from typing import get_args

import typer.main

import analyses
import cases
import elements
import femodels
from cases.cli import app
from cases.schema.reference import json_schema

PINNED = Path(__file__).with_suffix(".txt")
PACKAGES = (elements, femodels, analyses, cases)


def current():
    return {*python_names(words_of_the_manual().__contains__), *command_line(), *case_keys()}


def existing():
    """With every property and method, since one stays promised after the manual stops naming it."""
    return {*python_names(lambda _: True), *command_line(), *case_keys()}


def pinned():
    return set(PINNED.read_text("utf-8").splitlines())


def python_names(chosen):
    for package in PACKAGES:
        for name in package.__all__:
            path, value = f"python {package.__name__}.{name}", getattr(package, name)
            yield path
            if inspect.ismodule(value):
                yield from (f"{path}.{each}" for each in vars(value) if each.isupper())
            elif inspect.isfunction(value) or is_dataclass(value) or "__init__" in vars(value):
                yield from arguments(path, value)
            if inspect.isfunction(value):
                yield from results(f"{path}()", inspect.signature(value).return_annotation, chosen, ())
            elif inspect.isclass(value):
                yield from attributes(path, value, chosen, ())


def words_of_the_manual():
    """Those in its code, inline or in Python blocks."""
    pages = [page for page in (PINNED.parents[1] / "docs").glob("*.md") if page.stem != "case-reference"]
    text = "".join(page.read_text("utf-8") for page in pages)
    code = re.findall(r"```python(.*?)```", text, re.DOTALL) + re.findall(r"`([^`\n]+)`", text)
    return set(re.findall(r"\w+", " ".join(code)))


def attributes(path, kind, chosen, above):
    """The fields of a class, and its chosen properties and methods."""
    for base in (base for base in kind.__mro__ if is_ours(base)):
        fields = vars(base).get("__annotations__", {})
        for name in (name for name in {**vars(base), **fields} if not name.startswith("_")):
            member = vars(base).get(name)
            function = member.func if isinstance(member, cached_property) else getattr(member, "fget", member)
            if name in fields:
                yield f"{path}.{name}"
                yield from results(f"{path}.{name}", fields[name], chosen, above)
            elif chosen(name) and inspect.isfunction(function):
                yield f"{path}.{name}"
                if function is member:
                    yield from (each for each in arguments(f"{path}.{name}", member) if "(self)" not in each)
                yield from results(f"{path}.{name}", inspect.signature(function).return_annotation, chosen, above)


def results(path, annotation, chosen, above):
    """A result's class has no public name, so it is known by the way to it."""
    for inner in get_args(annotation):
        yield from results(path, inner, chosen, above)
    if is_ours(annotation) and annotation not in above and not has_public_name(annotation):
        yield from attributes(path, annotation, chosen, (*above, annotation))


def is_ours(kind):
    return inspect.isclass(kind) and kind.__module__.partition(".")[0] in {each.__name__ for each in PACKAGES}


def has_public_name(kind):
    """Also where it is the base of a class that has one."""
    public = (getattr(package, name) for package in PACKAGES for name in package.__all__)
    return any(kind in getattr(each, "__mro__", ()) for each in public)


def arguments(path, function):
    """With the place of each that may be given without its name."""
    for place, each in enumerate(inspect.signature(function).parameters.values(), start=1):
        yield f"{path}({each.name})" + ("" if each.kind is each.KEYWORD_ONLY else f" at {place}")


def command_line():
    program = typer.main.get_command(app)
    for line, command in {"femodels": program, **{f"femodels {k}": v for k, v in program.commands.items()}}.items():
        yield f"command {line}"
        yield from (f"command {line} {flag}" for each in command.params for flag in each.opts if flag[0] == "-")


def case_keys():
    schema = json_schema()
    return keys_in(schema, "", schema["$defs"], ())


def keys_in(entry, path, tables, above):
    """Each key and choice by its dotted path. A table that is one of several kinds has its kind in brackets."""
    if "$ref" in entry and entry["$ref"] not in above:
        yield from keys_in(tables[entry["$ref"].split("/")[-1]], path, tables, (*above, entry["$ref"]))
    inner = [*entry.get("anyOf", ()), *entry.get("oneOf", ()), entry.get("items"), entry.get("additionalProperties")]
    for each in inner:
        if isinstance(each, dict):
            yield from keys_in(each, path, tables, above)
    if "enum" in entry:
        yield from (f"key {path} = {choice}" for choice in entry["enum"])
    properties = entry.get("properties", {})
    kind = "".join(f"[{each['const']}]" for each in properties.values() if "const" in each)
    for name, each in properties.items():
        own = f"{path}{kind}.{name}".lstrip(".")
        yield f"key {own}"
        yield from keys_in(each, own, tables, above)


if __name__ == "__main__":
    kept = set() if "--anew" in sys.argv else pinned()
    PINNED.write_text("".join(f"{line}\n" for line in sorted(kept | current())), "utf-8", newline="\n")
