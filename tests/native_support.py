"""What the tests of the C library and the Python package share."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def run(*command, status=0, env=None, cwd=None):
    """The output of a command that must end with this status. None in `env` removes a variable."""
    changed = {**os.environ, **(env or {})}
    done = subprocess.run([str(word) for word in command], cwd=cwd, capture_output=True, text=True,
                          env={name: str(value) for name, value in changed.items() if value is not None},
                          errors="replace", timeout=1800)
    assert done.returncode == status, f"{command} ended with {done.returncode}:\n{done.stdout}\n{done.stderr}"
    return done.stdout if status == 0 else done.stdout + done.stderr


def prefix():
    """The folder that native/build.sh wrote."""
    assert "GRADSAMP_LIBRARY" in os.environ, "Run tests/native.sh, or set GRADSAMP_LIBRARY to DIR/lib/libgradsamp.so."
    return Path(os.environ["GRADSAMP_LIBRARY"]).resolve().parent.parent


def compile_c(program, *arguments):
    """Builds strict C99 against the library, with the flags that pkg-config gives."""
    flags = run("pkg-config", "--cflags", "--libs", "gradsamp", env={"PKG_CONFIG_PATH": prefix() / "lib/pkgconfig"})
    run("cc", "-std=c99", "-O1", "-Wall", "-Wextra", "-Wpedantic", "-Werror", *arguments, *shlex.split(flags),
        f"-Wl,-rpath,{prefix() / 'lib'}", "-lm", "-pthread", "-o", program)
    return program


def version():
    return re.search(r"<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text())[1]


def run_python(program, status=0, **env):
    """The output of a file or of code in a new interpreter, which sees the checkout's package and fails on warnings."""
    path = os.pathsep.join([str(ROOT / "native/python"), str(ROOT / "tests/python")])
    arguments = [program] if isinstance(program, Path) else ["-c", program]
    return run(sys.executable, "-W", "error", *arguments, status=status, env={"PYTHONPATH": path, **env})


def code_blocks(page, language):
    """The blocks of a page in one language, each with the text block that directly follows it, or None."""
    blocks = re.findall(rf"^```{language}\n(.*?)^```\n(?:\n```text\n(.*?)^```)?",
                        (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)
    assert blocks, f"{page} has no {language} block."
    return [(code, output or None) for code, output in blocks]
