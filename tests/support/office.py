"""A headless LibreOffice, driven over UNO."""

import os
import shutil
import subprocess
import sys
import time
import uuid
from contextlib import contextmanager, suppress

import pytest

DEBIAN_PACKAGES = "/usr/lib/python3/dist-packages"


def import_uno():
    sys.path.append(DEBIAN_PACKAGES)
    try:
        import uno
    finally:
        sys.path.remove(DEBIAN_PACKAGES)
    return uno


def connect(pipe):
    context = import_uno().getComponentContext()
    resolver = context.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", context)
    remote = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
    return remote.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", remote)


def properties(**values):
    made = [import_uno().createUnoStruct("com.sun.star.beans.PropertyValue") for _ in values]
    for entry, (name, value) in zip(made, values.items(), strict=True):
        entry.Name, entry.Value = name, value
    return tuple(made)


def find_macro(document, module, name):
    address = f"vnd.sun.star.script:VBAProject.{module}.{name}?language=Basic&location=document"
    script = document.getScriptProvider().getScript(address)
    return lambda *arguments: script.invoke(arguments, (), ())[0]


def run_macro(document, module, name, *arguments):
    return find_macro(document, module, name)(*arguments)


class Office:
    def __init__(self, pipe):
        self.pipe, self.desktop, self._documents = pipe, connect(pipe), []

    def open(self, path):
        options = (
            {"MacroExecutionMode": 4, "FilterName": "Calc MS Excel 2007 VBA XML"} if path.suffix == ".xlam" else {}
        )
        self._documents.append(self.desktop.loadComponentFromURL(path.as_uri(), "_blank", 0, properties(**options)))
        return self._documents[-1]

    def save(self, document, path, kind="Calc MS Excel 2007 XML"):
        document.storeToURL(path.as_uri(), properties(FilterName=kind))
        return path

    def close_documents(self):
        while self._documents:
            self._documents.pop().close(True)


@contextmanager
def started(profile):
    try:
        import_uno()
        available = shutil.which("soffice")
    except ImportError:
        available = None
    if not available:
        reason = "needs LibreOffice Calc and its Python bridge (libreoffice-calc, python3-uno)"
        (pytest.fail if os.environ.get("GATE_XL_NEED_LIBREOFFICE") else pytest.skip)(reason)
    pipe = f"gate-xl-{uuid.uuid4().hex}"
    command = [available, f"-env:UserInstallation={profile.as_uri()}", "--headless", "--norestore"]
    process = subprocess.Popen([*command, f"--accept=pipe,name={pipe};urp;"], stderr=subprocess.DEVNULL)
    try:
        office, deadline = None, time.monotonic() + 120
        while office is None:
            try:
                office = Office(pipe)
            except Exception:
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.2)
        yield office
        with suppress(Exception):  # it hangs up as it goes
            office.desktop.terminate()
        process.wait(30)
    finally:
        process.kill()
