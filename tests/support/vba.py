"""The add-in's VBA, xlwings' module included, in pyopenvba's interpreter.

The interpreter has the language and a model of workbooks. This adds files, the shell and the rest of Application.
"""

import os
import re
from pathlib import Path

from pyopenvba.apps.excel import Application as ModelApplication
from pyopenvba.apps.excel._bridge import ExcelBridge
from pyopenvba.apps.excel._io import load_workbook
from pyopenvba.exceptions import VBARuntimeError, VBAUnsupportedError
from pyopenvba.interpreter import EMPTY, NOTHING, Interpreter, VBAInt, VBAObject, parse_expression
from pyopenvba.interpreter._ast import Unsupported
from pyopenvba.interpreter._preprocess import strip_directives

from gate_xl.addin.install.build import modules
from gate_xl.addin.machine import MAC

_MAC_CONSTANTS = {"Mac": True, "Win32": False, "Win64": False, "MAC_OFFICE_VERSION": 16}


class Thing(VBAObject):
    """An object with the members that it is given, in front of those of `behind`. It logs what is set."""

    def __init__(self, behind=None, log=None, **members):
        self.behind, self.log = behind, [] if log is None else log
        self.members = {name.lower(): value for name, value in members.items()}

    def __getitem__(self, name):
        return self.members[name.lower()]

    def __setitem__(self, name, value):
        self.members[name.lower()] = value

    def vba_get(self, name, args=(), named=None):
        if name.lower() in self.members:
            found = self[name](*args) if callable(self[name]) else self[name]
            return EMPTY if found is None else VBAInt(found, "Long") if type(found) is int else found
        if self.behind is None:
            raise VBARuntimeError(438, f"no member {name}")
        return self.behind.vba_get(name, args, named)

    def vba_set(self, name, value, args=(), named=None, *, by_ref=False):
        self.log.append((name, value))
        self[name] = value

    def vba_value(self):
        """Excel gets the object itself where a range is assigned to a series."""
        return self


def failing(number, description):
    def fail(*_):
        raise VBARuntimeError(number, description)

    return fail


class _Host(ExcelBridge):
    def __init__(self, excel):
        super().__init__(excel.application)
        self.excel = excel

    def global_object(self, name):
        return self.application if name == "application" else super(ExcelBridge, self).global_object(name)

    def has_global_member(self, name):
        return name == "applescripttask" or super().has_global_member(name)

    def create(self, name):
        assert name == "WScript.Shell"
        return self.excel.shell


class Excel(Interpreter):
    """Excel on a Machine. `start` is handed each command line, or each parameter of xlwings' AppleScript."""

    def __init__(self, machine, start, book="day.xlsx", window=0, sources=None):
        self.machine, self.timers, self._open = machine, [], {}
        self.model = ModelApplication()
        self.book = self.model.vba_get("Workbooks").vba_get("Add")
        self.application = Thing(
            self.model,
            ActiveWorkbook=Thing(self.book, Name=book),
            ThisWorkbook=Thing(self.book, Name="gate-xl.xlam"),
            ActiveProtectedViewWindow=NOTHING,
            Caller=EMPTY,
            Name="Microsoft Excel",
            Path="/Applications/Microsoft Excel.app" if machine.platform == MAC else r"C:\Program Files (x86)\Office",
            Version="16.0",
            Hwnd=window,
            StatusBar=False,
            OnTime=lambda when, macro: self.timers.append(macro),
            AppleScriptTask=lambda script, handler, parameter: start(parameter) or "",
        )
        self.shell = Thing(Run=lambda command, style, wait: start(command) or 0, ExpandEnvironmentStrings=self._expand)
        home = machine.config.parent if machine.platform == MAC else machine.home  # Excel for Mac has a sandbox
        self.environment = {"HOME": home, "USERPROFILE": home, "TEMP": machine.home, "SYSTEMROOT": r"C:\Windows"}
        super().__init__(_Host(self))
        self.model.interpreter = self
        self._intrinsics = self._intrinsics | {
            name: lambda _, arguments, named, function=function: function(*arguments)
            for name, function in self._functions().items()
        }
        constants = _MAC_CONSTANTS if machine.platform == MAC else {}
        for name, source in (sources or modules()).items():
            if name != "Dictionary":
                # The interpreter takes no comment after a directive, and cannot compare "False" with True.
                readable = re.sub(r"(?m)^( *#.*?) '.*", r"\1", source).replace("False) = True", 'False) = "True"')
                self.add_module(strip_directives(readable, constants=constants), name=name)

    @property
    def said(self):
        return [prompt for _, prompt, _, _ in self.dialogs]

    def open(self, path):
        """In place of the empty workbook: the model copes badly with two."""
        self.book = load_workbook(self.model, path)
        self.model.workbooks_.books[:] = [self.book]
        self.model.activate_book(self.book)
        self.application["ActiveWorkbook"] = self.book
        self.application["ThisWorkbook"].behind = self.book

    def click(self, callback):
        self.run(callback, [Thing()])
        return self

    def tick(self):
        """Fires what Application.OnTime is waiting to."""
        due, self.timers = self.timers, []
        for macro in due:
            self.run(macro.removeprefix("'gate-xl.xlam'!"))

    def _expand(self, text):
        return re.sub(r"%(\w+)%", lambda found: str(self.environment[found[1].upper()]), text)

    def _functions(self):
        return {
            "environ": lambda name: str(self.environment[name.upper()]),
            "dir": lambda path, *_: _local(path).name if _local(path).exists() else "",
            "getattr": lambda path: VBAInt(0) if _local(path).is_file() else failing(53, "File not found")(),
            "freefile": lambda: VBAInt(len(self._open) + 1, "Integer"),
            "eof": lambda handle: not self._open[int(handle)],
            "macscript": self._mac_script,
        }

    def _mac_script(self, script):
        return f"{self.environment['HOME']}/" if "home folder" in script else script.split('"')[1]

    def _execute(self, statement, frame):
        if not isinstance(statement, Unsupported):
            try:
                return super()._execute(statement, frame)
            except VBAUnsupportedError as error:  # as in an Excel that lacks the member
                raise VBARuntimeError(438, str(error)) from None
        if statement.text.startswith("Attribute"):
            return None
        try:
            return self._file_statement(statement.text.replace("#", "").strip(), frame)
        except OSError as error:
            raise VBARuntimeError(53, error.strerror) from None

    def _file_statement(self, text, frame):
        def value(expression):
            return self.evaluate(parse_expression(expression), frame)

        if found := re.fullmatch(r"Open (.+) For (\w+) As (.+)", text):
            path = _local(value(found[1]))
            if found[2] == "Output":
                path.write_bytes(b"")
            self._open[int(value(found[3]))] = path.read_text(self.machine.encoding, "replace").splitlines()
        elif found := re.fullmatch(r"(Line )?Input (.+?) , (.+)", text):
            line = self._open[int(value(found[2]))].pop(0)
            for name, field in zip(found[3].split(" , "), [line] if found[1] else line.split('"')[1::2], strict=True):
                frame.slot(name).set(field)
        elif found := re.fullmatch(r"Close (.+)", text):
            del self._open[int(value(found[1]))]
        else:
            _local(value(re.fullmatch(r"Kill (.+)", text)[1])).unlink()


def _local(path):
    return Path(path.replace("\\", os.sep))
