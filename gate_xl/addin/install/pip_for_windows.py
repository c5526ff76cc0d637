"""A script: pip, judging markers as Windows would. Its first argument is the version of Python there.

pip's --platform chooses wheels, but their dependencies are still those of the computer that it runs on. Left so,
it would miss pywin32 on Linux, and on a Mac would fail on appscript, which has no wheel for Windows.
"""

import runpy
import sys
from importlib import import_module


def main(version: str) -> None:
    markers = import_module("pip._vendor.packaging.markers")
    windows = markers.default_environment() | {
        "os_name": "nt",
        "sys_platform": "win32",
        "platform_system": "Windows",
        "platform_machine": "AMD64",
        "implementation_name": "cpython",
        "platform_python_implementation": "CPython",
        "python_version": version,
        "python_full_version": f"{version}.0",
    }
    vars(markers)["default_environment"] = windows.copy
    runpy.run_module("pip", run_name="__main__")


if __name__ == "__main__":
    main(sys.argv.pop(1))
