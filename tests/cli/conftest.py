import json

import pytest

from uhfplanner.cli import main


@pytest.fixture
def run(capsys):
    """Runs a command line, given as words to split and paths; gives its exit code, output and errors."""

    def run(*parts):
        code = main(
            [word for part in parts for word in (part.split() if isinstance(part, str) else [str(part)])]
        )
        return code, *capsys.readouterr()

    return run


@pytest.fixture
def ask(run):
    """A command's JSON."""

    def ask(*parts):
        code, out, err = run(*parts, "--json")
        assert (code, err) == (0, "")
        return json.loads(out)

    return ask
