"""Builds the C library into the Python package. The rest of the configuration is in pyproject.toml."""

import os
import re
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py


def platform_tag(library: Path) -> str:
    """The manylinux tag of the newest glibc that the library asks for. It links to nothing else."""
    plain = sysconfig.get_platform().replace("-", "_")
    levels = os.environ.get("GRADSAMP_LEVELS", "").split()
    if levels and not {"x86-64", "armv8-a"} & set(levels):
        return plain  # Such a tag promises to run on every processor of its kind.

    needs = subprocess.run(["readelf", "--version-info", library], check=True, capture_output=True, text=True).stdout
    minors = [int(minor) for minor in re.findall(r"GLIBC_2\.(\d+)", needs)]
    if "GLIBC_ABI_DT_RELR" in needs:
        minors.append(36)
    return plain.replace("linux", f"manylinux_2_{max(minors)}")


class BuildWithLibrary(build_py):  # type: ignore[misc]
    def run(self) -> None:
        super().run()
        library = Path("native/python" if self.editable_mode else self.build_lib, "gradsamp", "libgradsamp.so")
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["bash", "native/build.sh", folder], check=True)
            shutil.copy(Path(folder, "lib", library.name), library)
        self.distribution.get_command_obj("bdist_wheel").plat_name = platform_tag(library)


setup(
    version=ElementTree.parse("Directory.Build.props").findtext(".//Version"),
    cmdclass={"build_py": BuildWithLibrary},
    # The wheel suits every Python 3, since it calls C through ctypes, but only this platform; see platform_tag.
    options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}, "build": {"build_base": "artifacts/python"}},
)
