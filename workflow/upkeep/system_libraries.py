"""For `make`: install gmsh's system libraries if we may, and otherwise say how."""

import os
import shutil
import subprocess
import sys

from gearstiff.fem.gmsh_session import APT_PACKAGES


def _gmsh_loads() -> bool:
    return (
        subprocess.run([sys.executable, "-c", "import gmsh"], capture_output=True).returncode == 0
    )


def main() -> None:
    if _gmsh_loads():
        return
    if shutil.which("apt-get") and os.geteuid() == 0:
        environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
        for arguments in (
            ["update"],
            ["install", "-y", "--no-install-recommends", *APT_PACKAGES.split()],
        ):
            subprocess.run(["apt-get", "-qq", *arguments], env=environment)
        if _gmsh_loads():
            return
    sys.exit(
        "gmsh lacks system libraries. On Debian or Ubuntu, run:\n  sudo apt-get install "
        f"{APT_PACKAGES}"
    )


if __name__ == "__main__":
    main()
