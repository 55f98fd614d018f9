"""Runs each TEST of the C files beside this one in a process of its own."""

import re
from pathlib import Path

import pytest

from native_support import compile_c, run

SOURCES = sorted(Path(__file__).parent.glob("*.c"))
NAMES = [name for source in SOURCES for name in re.findall(r"^TEST\((\w+)\)", source.read_text(), re.MULTILINE)]


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    return compile_c(tmp_path_factory.mktemp("c") / "tests", "-Wno-unused-parameter", *SOURCES)


@pytest.mark.parametrize("name", NAMES)
def test_c(program, name):
    assert run(program, name) == "passed\n"
