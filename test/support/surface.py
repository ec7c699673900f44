"""Lists what other people's programs can rely on, as lines. test/released holds the releases' lines."""

import argparse
import ast
import dataclasses
import enum
import inspect
import re
from contextlib import suppress
from unittest import mock

import yaml

import tacitsar_ros
from support import ROOT
from tacitsar_ros.cli.main import main

_PROTOCOLS = ("__call__", "__enter__", "__exit__", "__getitem__", "__iter__", "__len__")


def released(part):
    return yaml.safe_load((ROOT / "test/released" / f"{part}.yaml").read_text())


def _promises(line):
    """In a signature, each place, keyword and default is a promise of its own."""
    if not line.startswith("("):
        yield line
        return
    parameters = inspect.signature(eval(f"lambda {line[1:-1]}: None")).parameters
    for place, (name, each) in enumerate(parameters.items()):
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            yield each.kind.description
            continue
        if each.kind is not each.KEYWORD_ONLY:
            yield f"{name} in place {place}"
        if each.kind is not each.POSITIONAL_ONLY:
            yield f"{name} by keyword"
        if each.default is each.empty:
            yield f"needs {name}"
        elif each.default is not ...:
            yield f"{name} is {each.default!r} unless given"


def broken(promised, offered):
    """Anything may be added, but for something that a caller now has to give."""
    old, new = (
        {each for line in lines for each in _promises(line)} for lines in (promised, offered)
    )
    gone = [f"gone: {each}" for each in old - new if not each.startswith("needs ")]
    return sorted(gone + [f"now {each}" for each in new - old if each.startswith("needs ")])


def _signature(function):
    """Without types, and with `...` for a default that is no number, flag or text."""

    def plain(each):
        simple = each.default is each.empty or type(each.default) in (bool, int, float, str)
        return each.replace(annotation=each.empty, default=each.default if simple else ...)

    own = inspect.signature(function).parameters.values()
    text = str(inspect.Signature([plain(each) for each in own if each.name != "self"]))
    return text.replace("=Ellipsis", "=...")


def python_api():
    found = {}
    for name in tacitsar_ros.__all__:
        item = getattr(tacitsar_ros, name)
        if not inspect.isclass(item):
            found[name] = [_signature(item)]
        elif issubclass(item, BaseException):
            found[name] = [f"caught as {each.__name__}" for each in item.__mro__[1:-2]]
        else:
            members = {each for each in dir(item) if each[0] != "_" or each in _PROTOCOLS}
            if dataclasses.is_dataclass(item):
                members |= {each.name for each in dataclasses.fields(item) if each.name[0] != "_"}
            made = [] if issubclass(item, enum.Enum) else [_signature(item)]
            found[name] = [*made, *(f".{each}" for each in sorted(members))]
            for each in sorted(members):
                method = getattr(item, each, None)
                if inspect.isfunction(method) or inspect.ismethod(method):
                    found[f"{name}.{each}"] = [_signature(method)]
    return found


def _flags(parser):
    places = [each for each in parser._actions if not each.option_strings]
    for action in parser._actions:
        names = action.option_strings or [f"argument {places.index(action) + 1}"]
        for name in names:
            yield name if action.nargs == 0 else f"{name} VALUE"
            if action.nargs in ("*", "+") or isinstance(action, argparse._AppendAction):
                yield f"{name} VALUES"
            yield from (f"{name} {choice}" for choice in action.choices or ())
        if action.required and action.nargs != "*":
            yield f"needs {names[-1]}"


def command_line():
    with (
        mock.patch.object(argparse.ArgumentParser, "parse_args", autospec=True) as parse,
        suppress(SystemExit),
    ):
        parse.side_effect = SystemExit
        main([])
    top = parse.call_args.args[0]
    commands = next(each.choices for each in top._actions if not each.option_strings)
    parsers = {"tacitsar": top} | {f"tacitsar {name}": each for name, each in commands.items()}
    return {name: list(_flags(parser)) for name, parser in parsers.items()}


def _arguments(tree):
    constants = {
        each.targets[0].id: each.value
        for each in tree.body
        if isinstance(each, ast.Assign) and isinstance(each.targets[0], ast.Name)
    }

    def texts(node):
        for each in ast.walk(node):
            if isinstance(each, ast.Constant):
                yield each.value
            elif isinstance(each, ast.Name):
                yield from texts(constants[each.id])

    for call in ast.walk(tree):
        if isinstance(call, ast.Call) and ast.unparse(call.func).lower().endswith("argument"):
            name, given = call.args[0].value, {each.arg: each.value for each in call.keywords}
            yield name
            if "default_value" not in given:
                yield f"needs {name}"
            elif isinstance(default := given["default_value"], ast.Constant):
                yield f"{name} is '{default.value}' unless given"
            if "choices" in given:
                yield from (f"{name}:={each}" for each in texts(given["choices"]))


def launch_arguments(root=ROOT):
    """From the files' text, as `launch` may be absent."""
    files = sorted(root.glob("launch/*.launch.py"))
    return {file.name: list(_arguments(ast.parse(file.read_text()))) for file in files}


def messages(root=ROOT):
    """A new field changes a message's type, so all its fields are one line."""
    found = {}
    for file in sorted(root.glob("msg/*.msg")):
        lines = [" ".join(line.split("#")[0].split()) for line in file.read_text().splitlines()]
        constants = [re.sub(" ?= ?", "=", each) for each in lines if re.search("[^<]=", each)]
        fields = [each for each in lines if each and not re.search("[^<]=", each)]
        found[file.stem] = ["; ".join(fields), *constants]
    return found
