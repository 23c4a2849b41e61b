"""What was released keeps working. The files here were written by that release: add to them, never write them anew."""

import dataclasses
import inspect
import json
import shutil
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest
import typer

import aetcheck
from aetcheck.cli import app

FOLDER = Path(__file__).parent
SURFACE = json.loads((FOLDER / "surface.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(("name", "words"), SURFACE["python"].items(), ids=SURFACE["python"])
def test_names_and_arguments(name, words):
    module, path = name.removesuffix("()").split(":")
    found = reduce(getattr, path.split("."), import_module(module))
    assert path.split(".")[0] in import_module(module).__all__
    if name.endswith("()"):
        assert [word for word in inspect.signature(found).parameters if word in words.split()] == words.split()
    else:
        fields = [field.name for field in dataclasses.fields(found)] if dataclasses.is_dataclass(found) else []
        assert set(words.split()) <= {*dir(found), *fields}


@pytest.mark.parametrize(("name", "flags"), SURFACE["flags"].items(), ids=SURFACE["flags"])
def test_flags(name, flags):
    options = typer.main.get_command(app).commands[name].params
    assert set(flags.split()) <= {flag for option in options for flag in (*option.opts, *option.secondary_opts)}


def test_an_experiment_carries_on_without_a_new_run(tmp_path):
    shutil.copytree(FOLDER / "experiment", tmp_path / "out", ignore=shutil.ignore_patterns("plan.toml"))
    result = aetcheck.experiment(FOLDER / "experiment" / "plan.toml", tmp_path / "out", dry_run=True)
    assert [row.status for row in result.rows] == ["optimal"] * 4


def test_a_function_file():
    assert aetcheck.check(FOLDER / "function.toml", values={"k": 2}, confirm=False).xi.exact == "exp(-1/4)"


def test_a_json_document_is_an_input():
    result = aetcheck.construct("scale", FOLDER / "construct.json", values={"lambda2": 2}, confirm=False)
    assert result.verdict == "certified" and result.construction["inputs"][0]["construction"]["rule"] == "sum"
