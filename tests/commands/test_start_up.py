"""A command loads no library that it does not use: loading takes longer than most commands' work."""

import os
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("command", "unused"), [("check", ("pandas", "scipy", "pulp", "highspy")), ("replan", ("pandas", "sklearn"))]
)
def test_heavy_libraries_are_loaded_only_when_needed(command, unused, planned_example, tmp_path):
    code = "import sys, gate_xl.cli as c; assert c.run(sys.argv[1:]) == 0; print(*sys.modules)"
    arguments = [command, os.fspath(planned_example[1]), "-o", os.fspath(tmp_path / "out.xlsx")]
    ran = subprocess.run([sys.executable, "-c", code, *arguments], capture_output=True, check=True)
    assert not set(unused) & set(ran.stdout.decode(errors="replace").split())
