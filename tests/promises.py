"""What later releases must keep, a line each. `python -m tests.promises` adds what is new to promises.txt."""

import inspect
import sys
from dataclasses import is_dataclass
from pathlib import Path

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
    return {*python_names(), *command_line(), *case_keys()}


def pinned():
    return set(PINNED.read_text("utf-8").splitlines())


def python_names():
    for package in PACKAGES:
        for name in package.__all__:
            path, value = f"python {package.__name__}.{name}", getattr(package, name)
            yield path
            if inspect.ismodule(value):
                yield from (f"{path}.{each}" for each in vars(value) if each.isupper())
            elif inspect.isfunction(value) or is_dataclass(value) or "__init__" in vars(value):
                yield from arguments(path, value)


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
