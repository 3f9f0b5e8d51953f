from typing import NamedTuple

import pytest

from ifcslab.cli import main


class Run(NamedTuple):
    code: int
    out: str
    err: str

    def refused(self, *words):
        """Whether it ended with exit code 2 and one line that holds the words."""
        return self.code == 2 and self.err.count("\n") == 1 and all(word in self.err for word in words)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Runs the command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: Run(main([str(each) for each in arguments]), *capsys.readouterr())
