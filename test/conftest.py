import os
from pathlib import Path

import pytest
from support import ROOT


@pytest.fixture
def outside():
    """Finds third-party files that are kept out of this repository."""

    def find(name):
        path = Path(os.environ.get("TACITSAR_TEST_DATA", ROOT.parent / "shared"), name)
        if not path.exists():
            pytest.skip(f"{name} is absent; TACITSAR_TEST_DATA names the folder that holds it")
        return path

    return find


@pytest.fixture
def command(capsys):
    """Runs `tacitsar`, and returns its status, standard output and standard error."""
    from tacitsar_ros.cli.main import main

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return (status, *capsys.readouterr())

    return run


@pytest.fixture
def field(tmp_path):
    from support.field import Field

    def make(begun=True, **options):
        made = Field(tmp_path / f"{len(list(tmp_path.iterdir()))}.jsonl", **options)
        if begun:
            made.step()
        return made

    return make
