"""The README's commands for C, and the scripts of a clone that was made with core.autocrlf."""

from native_support import code_blocks, run
from readme import QUICK_BUILD, follow


def test_the_manuals_first_program_builds_and_runs(clone, project):
    code, output = code_blocks("docs/c.md", "c")[0]
    (project / "fit.c").write_text(code)
    follow("C:", clone, project, **QUICK_BUILD)
    assert run(project / "fit") == output


def test_no_script_gains_carriage_returns(clone):
    scripts = [clone / ".ci/run", clone / "tests/summaries.awk", *clone.rglob("*.sh")]
    assert [script for script in scripts if b"\r" in script.read_bytes()] == []
