import json
import shlex
from types import SimpleNamespace

import pytest

from stalbp_desktop import Project, write
from stalbp_desktop.cli import main
from tests.projects import PUMP


@pytest.fixture
def stalbp(tmp_path, monkeypatch, capfd):
    """Runs a command line in a folder that holds pump.csv, which has no settings."""
    monkeypatch.chdir(tmp_path)
    write(Project(PUMP), "pump.csv")

    def run(command, expect=0):
        code = main(shlex.split(command))
        out, err = capfd.readouterr()
        assert code == expect, out + err
        data = json.loads(out) if "--json" in command and out else None
        return SimpleNamespace(out=out, err=err, json=data)

    return run
