import re
import subprocess
import sys
from importlib import metadata

import pytest
from support import ROOT


def test_the_example_in_the_docs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(re.search("```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)[1], names)
    assert names["after"] < names["before"] / 2
    assert capsys.readouterr().out.count("is kept") == 4


def test_it_imports_nothing_but_numpy():
    script = "import sys, numpy; had = {*sys.modules}; import videodenoise; print(*{*sys.modules} - had)"
    added = {name.split(".")[0] for name in subprocess.check_output([sys.executable, "-c", script], text=True).split()}
    assert added - sys.stdlib_module_names - {"numpy"} == {"videodenoise"}


def test_the_wheel_puts_the_same_version_on_the_path():
    try:
        version = metadata.version("videodenoise")
    except metadata.PackageNotFoundError:
        pytest.skip("The wheel is not installed.")
    assert subprocess.check_output(["videodenoise", "--version"], text=True).startswith(version)
    assert subprocess.run(["videodenoise", "nothing"], capture_output=True).returncode == 2


def test_without_its_program_the_command_says_so_in_one_line(tmp_path, monkeypatch):
    monkeypatch.setenv("VIDEODENOISE_PROGRAM", str(tmp_path / "absent"))
    ended = subprocess.run([sys.executable, "-m", "videodenoise"], capture_output=True, text=True)
    assert ended.returncode == 1
    assert re.fullmatch(r"error: The program .* is missing\. .*\n", ended.stderr)
