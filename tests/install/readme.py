"""The README's install commands, run as they stand in a user's own folder."""

import platform
import re

from native_support import code_blocks, run

AS_A_USER = {
    "GRADSAMP_LIBRARY": None, "PYTHONPATH": None, "DOTNET_SYSTEM_GLOBALIZATION_INVARIANT": "1",
    "MSBUILDDISABLENODEREUSE": "1",
}

# tests/native.sh has already built the C library in full, with every level.
QUICK_BUILD = {"GRADSAMP_LEVELS": "x86-64" if platform.machine() == "x86_64" else None}


def follow(heading, clone, project, **env):
    """Runs the lines from the comment that starts with `heading` to the next blank one."""
    scripts = "\n".join(script for script, _ in code_blocks("README.md", "sh"))
    (commands,) = re.findall(rf"^# {re.escape(heading)}.*\n((?:.+\n)+)", scripts, re.MULTILINE)
    return run("sh", "-ec", commands, cwd=project, env={**AS_A_USER, "GS": clone, **env})
