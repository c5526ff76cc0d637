"""A fresh Wine prefix that can run the bundle as it is shipped. Debian's Wine 8 is enough."""

import os
import subprocess
from contextlib import contextmanager

import pefile

USER = "Zoë R&D"
_LIBRARIES = (
    "mscoree,mshtml,winedbg.exe=",  # no installers and no debugger, which would wait for a click
    "wbemprox=",  # Wine 8 crashes on Python's queries to it
    "msvcp140,vcomp140=n",  # like a new Windows, we have no C++ runtime but what the bundle brings
    "ucrtbase=n,b",
)
# NumPy calls these, and Wine's C library has only their names. Each returns one half of a complex number.
_FIRST_DOUBLE, _SECOND_DOUBLE = "f20f1001 c3", "f20f104108 c3"  # movsd xmm0, [rcx] or [rcx+8]; ret
_MACHINE_CODE = {
    b"crealf": "660f6ec1 c3",  # movd xmm0, ecx; ret
    b"cimagf": "48c1e920 660f6ec1 c3",  # shr rcx, 32; movd xmm0, ecx; ret
    b"creal": _FIRST_DOUBLE,
    b"creall": _FIRST_DOUBLE,
    b"cimag": _SECOND_DOUBLE,
    b"cimagl": _SECOND_DOUBLE,
}
_SECONDS_PER_COMMAND = 900
_QUIET = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.DEVNULL)


class Wine:
    def __init__(self, prefix):
        self.drive = prefix / "drive_c"
        self.home = self.drive / "users" / USER
        kept = {name: value for name, value in os.environ.items() if name in ("PATH", "HOME")}
        self.environment = kept | {
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": ";".join(_LIBRARIES),
            "USER": USER,
            "LANG": "C.UTF-8",
        }

    def path(self, local):
        return "\\".join(["C:", *local.relative_to(self.drive).parts])

    def run(self, *command, folder=None):
        """The exit code, and all that was printed."""
        done = subprocess.run(
            ["wine", *map(str, command)],
            cwd=folder or self.drive,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=_SECONDS_PER_COMMAND,
        )
        return done.returncode, done.stdout.decode("cp1252", "replace")

    def server(self, option):
        subprocess.run(["wineserver", option], env=self.environment, **_QUIET)

    def boot(self):
        """Starts Wine's services, which would otherwise keep the first command's pipe open."""
        subprocess.run(["wine", "wineboot"], env=self.environment, check=True, **_QUIET)


@contextmanager
def fresh(prefix):
    wine = Wine(prefix)
    prefix.mkdir()
    try:
        wine.boot()
        assert wine.run("winecfg", "-v", "win10")[0] == 0
        assert wine.run("reg", "add", r"HKCU\Software\Wine\Drivers", "/v", "Graphics", "/d", "null")[0] == 0
        wine.server("-k")
        wine.server("-w")
        _fill_gaps(wine.drive / "windows/system32")
        wine.server("-p")
        wine.boot()
        yield wine
    finally:
        wine.server("-k")  # ends the processes of this prefix only
        wine.server("-w")


def _fill_gaps(system):
    library = pefile.PE(data=(system / "ucrtbase.dll").read_bytes())
    for function in library.DIRECTORY_ENTRY_EXPORT.symbols:
        if function.name in _MACHINE_CODE:
            library.set_bytes_at_rva(function.address, bytes.fromhex(_MACHINE_CODE[function.name]))
    mark = b"Wine builtin DLL"  # with it, Wine would load its own copy instead
    (system / "ucrtbase.dll").write_bytes(library.write().replace(mark, bytes(len(mark)), 1))
    # Libraries written in Rust get random numbers from a DLL that Wine 8 lacks. An older function does the same.
    if not (system / "bcryptprimitives.dll").exists():
        (system / "random.def").write_text("EXPORTS\nProcessPrng = advapi32.SystemFunction036\n")
        link = ["ld", "-m", "i386pep", "--shared", "-e", "0", "random.def", "-o", "bcryptprimitives.dll"]
        subprocess.run(link, cwd=system, check=True)
