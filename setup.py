"""Builds the C library into the Python package. The rest of the configuration is in pyproject.toml."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        packages = Path("native/python" if self.editable_mode else self.build_lib)
        levels = os.environ.get("GRADSAMP_LEVELS", "").split()
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["bash", "native/build.sh", folder, *levels], check=True)
            shutil.copy(Path(folder, "lib", "libgradsamp.so"), packages / "gradsamp")


setup(
    version=ElementTree.parse("Directory.Build.props").findtext(".//Version"),
    cmdclass={"build_py": BuildWithLibrary},
    # The wheel suits every Python 3, since it calls C through ctypes, but only this platform.
    options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}, "build": {"build_base": "artifacts/python"}},
)
