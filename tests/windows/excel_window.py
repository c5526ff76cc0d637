"""Stands in for EXCEL.EXE: the windows that xlwings looks for, and the VBA interpreter's workbooks served over COM.

What the interpreter's model lacks, such as charts, takes every call and does nothing.
"""

import ctypes
import re
import subprocess
import uuid
from contextlib import suppress

import pythoncom
import win32api
import win32con
import win32event
import win32gui
import winerror
from pyopenvba.exceptions import VBARuntimeError, VBAUnsupportedError
from pyopenvba.interpreter import EMPTY, MISSING, NOTHING, NULL, VBAArray, VBAInt, VBAObject
from win32com.server.exception import COMException
from win32com.server.policy import DynamicPolicy
from win32com.server.util import NewEnum, unwrap, wrap

_WM_GETOBJECT = 0x3D
# pywin32 first reads every member as a property. These must refuse that, to be called instead.
_METHODS = {"range", "run", "add", "clear", "delete", "item", "getaddress", "chartobjects", "seriescollection", "axes"}
_ONLY_IN_EXCEL = {"chartobjects", "formatconditions", "borders", "pagesetup", "vpagebreaks"}
# Each call through Wine's COM is slow, and test_ribbon.py sees to the looks.
_JOBS_OF_LOOKS = ("GateXlChartSeries", "GateXlAxisFormat", "GateXlAddRule", "GateXlLayOut", "GateXlValidate")
_REFUSED = {"font", "interior"}


class Anything(VBAObject):
    def vba_get(self, name, args=(), named=None):
        return {"count": VBAInt(0), "name": "Chart 1"}.get(name.lower(), self)

    def vba_set(self, *_, **__):
        pass

    def vba_iterate(self):
        return iter(())


class _Served:
    def __init__(self, thing, window):
        self.thing, self.window = thing, window

    def _dynamic_(self, name, locale, flags, arguments):
        name, arguments = name.lower(), [_from_com(argument) for argument in arguments]
        if flags & (pythoncom.DISPATCH_PROPERTYPUT | pythoncom.DISPATCH_PROPERTYPUTREF):
            with suppress(VBAUnsupportedError):
                self.thing.vba_set(name, arguments[0])
            return self.window.on_set(name, arguments[0])
        if name in _METHODS and not flags & pythoncom.DISPATCH_METHOD:
            raise COMException(scode=winerror.DISP_E_MEMBERNOTFOUND)
        try:
            return self._to_com(self._get(name, arguments))
        except (VBARuntimeError, VBAUnsupportedError) as error:
            raise COMException(str(error)) from None

    def _get(self, name, arguments):
        if name == "application":
            return self.window.excel.application
        if name == "run" and arguments[1:] and arguments[1] in _JOBS_OF_LOOKS:
            return "+"
        if name == "run":
            return self.window.excel.run(arguments[0], arguments[1:])
        if name in _REFUSED:
            raise VBARuntimeError(1004, "Unable to set the property")
        if name in _ONLY_IN_EXCEL:
            return Anything()
        if name == "_newenum":
            return list(self.thing.vba_iterate())
        return self.thing.vba_get({"_value_": "Item", "getaddress": "Address"}.get(name, name), arguments)

    def _to_com(self, value):
        if isinstance(value, list):
            return NewEnum([self._to_com(item) for item in value])
        if isinstance(value, VBAArray):
            rows, columns = (range(low, high + 1) for low, high in value.bounds)
            return [[self._to_com(value.get([row, column])) for column in columns] for row in rows]
        if isinstance(value, VBAObject):
            return self.window.serve(value)
        return None if value in (EMPTY, NOTHING, NULL) else int(value) if isinstance(value, VBAInt) else value


def _from_com(value):
    if isinstance(value, tuple):
        array = VBAArray([(1, len(value)), (1, len(value[0]))])
        array.items[:] = [_from_com(cell) for column in zip(*value, strict=True) for cell in column]
        return array
    if isinstance(value, pythoncom.TypeIIDs[pythoncom.IID_IDispatch]):
        return unwrap(value).thing
    return MISSING if value is None else VBAInt(value, "Long") if type(value) is int else value


class Window:
    """`excel` is set to a tests.support.vba.Excel. `on_set` hears of each property that Python sets."""

    def __init__(self):
        self.excel, self.on_set, self.alerts = None, lambda name, value: None, []
        self.handle = _create("XLMAIN", 0, {})
        _create("EXCEL7", _create("XLDESK", self.handle, {}), {_WM_GETOBJECT: self._hand_out})

    def serve(self, thing):
        return wrap(_Served(thing, self), usePolicy=DynamicPolicy)

    def _hand_out(self, handle, message, flags, kind):
        served = self.serve(Anything())
        address = int(re.search(r"obj at (0x\w+)", repr(served))[1], 16)
        interface = uuid.UUID(str(pythoncom.IID_IDispatch)).bytes_le
        return ctypes.windll.oleacc.LresultFromObject(interface, ctypes.c_size_t(flags), ctypes.c_void_p(address))

    def run(self, command):
        """As WScript.Shell does: waits for the command, and answers its calls meanwhile."""
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
            while process.poll() is None:
                win32event.MsgWaitForMultipleObjects([], False, 50, win32event.QS_ALLINPUT)
                pythoncom.PumpWaitingMessages()
                self._dismiss_alert()
        return process.returncode

    def _dismiss_alert(self):
        with suppress(win32gui.error):
            box = win32gui.FindWindow("#32770", "gate-xl")
            if box and win32gui.IsWindowVisible(box) and win32gui.GetParent(box) == self.handle:
                self.alerts.append(win32gui.GetDlgItemText(box, 0xFFFF))
                win32gui.SendMessage(box, win32con.WM_COMMAND, win32con.IDOK, 0)

    def close(self):
        win32gui.DestroyWindow(self.handle)
        for name in ("XLMAIN", "XLDESK", "EXCEL7"):
            win32gui.UnregisterClass(name, win32api.GetModuleHandle(None))


def _create(name, parent, handlers):
    kind = win32gui.WNDCLASS()
    kind.lpszClassName, kind.lpfnWndProc, kind.hInstance = name, handlers, win32api.GetModuleHandle(None)
    style = win32con.WS_VISIBLE | (win32con.WS_CHILD if parent else win32con.WS_OVERLAPPEDWINDOW)
    return win32gui.CreateWindow(
        win32gui.RegisterClass(kind), name, style, 0, 0, 99, 99, parent, 0, kind.hInstance, None
    )
