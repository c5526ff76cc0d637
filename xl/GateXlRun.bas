Attribute VB_Name = "GateXlRun"
' Starts Python for a button, and sees to it that every run ends with Excel as it was and at most one plain message.
' On Windows the macro waits for Python, though Excel goes on taking clicks. On the Mac it does not wait, so there we
' look in on it until it has ended. The files named here are shared with gate_xl.addin.signals.
Option Explicit
Option Private Module

Public Const GATE_XL_NOT_SET_UP As String = "gate-xl is not set up for this user. Close Excel and run its Install."
Private Const REPAIR As String = "Close Excel and run gate-xl's Install again."
Private Const BLOCKED As String = "gate-xl could not start, because a security rule on this computer stops Excel " & _
    "from starting other programs. Ask IT for an exception; the gate-xl set-up page says which."

Private Const SECONDS_BETWEEN_LOOKS As Long = 2
' Looks without a sign of life before Python is given up. Its first start after an install can take most of a minute.
Private Const PATIENCE As Long = 30
Private Const PATIENCE_AFTER_ERROR As Long = 2

' True while one of our buttons is using xlwings. See GateXlMayRun.
Private inCharge As Boolean
Private handedOver As String, clicked As String, failure As String
Private watching As Boolean, lookIsDue As Boolean, silentLooks As Long
Private wasUpdating As Boolean, hadEvents As Boolean, wasCalculation As Long

' `arguments` is an array of texts, such as file names. Python fetches them, so they are on no command line.
Public Sub GateXlRunAction(ByVal action As String, Optional arguments As Variant)
    Dim reason As String
    If watching And GateXlHasFile("ended") Then FinishWatching
    reason = Obstacle()
    If reason <> "" Then
        GateXlSay reason
        Exit Sub
    End If
    failure = ""
    RememberExcel
    On Error GoTo Failed
    handedOver = ""
    clicked = Selected()
    If Not IsMissing(arguments) Then handedOver = EncodedList(arguments)
    inCharge = True
    If GateXlIsSetUp() Then
        StartPython action
    Else
        failure = GATE_XL_NOT_SET_UP
    End If
    GoTo Finish
Failed:
    failure = GateXlWhyNotStarted(Err.Number, Err.Description)
    Resume Finish
Finish:
    On Error Resume Next
    inCharge = False
    If failure = BLOCKED Then Signal "blocked" ' for the doctor, who runs outside Excel and would see nothing
    If GateXlOnMac() And failure = "" Then
        watching = True
        silentLooks = 0
        LookAgainSoon
    Else
        RestoreExcel
        Conclude failure
    End If
End Sub

Private Sub StartPython(ByVal action As String)
    Dim fileName As Variant
    For Each fileName In Array("stop", "alive", "ended", "blocked")
        Discard GateXlFile(fileName)
    Next fileName
    Application.StatusBar = "gate-xl: starting"
    RunPython "import gate_xl.addin; gate_xl.addin.main('" & action & "')"
End Sub

Private Function Obstacle() As String
    Dim guarded As Object, book As Object
    On Error Resume Next
    #If Mac Then
        ' Its Protected View leaves no active workbook.
    #Else
        Set guarded = Application.ActiveProtectedViewWindow
    #End If
    Set book = ActiveWorkbook
    On Error GoTo 0
    If watching Or inCharge Then
        Obstacle = "gate-xl is still working on your last click: wait for it, or " & _
            IIf(GateXlOnMac(), "click Stop.", "press Esc.")
    ElseIf Not guarded Is Nothing Then
        Obstacle = "This workbook is in Protected View: click Enable Editing, then try again."
    ElseIf book Is Nothing Then
        Obstacle = "No workbook is open for editing: open yours, or click New workbook."
    End If
End Function

' "row;column;name of the sheet". By the time that Python has started, the user may have clicked elsewhere.
Private Function Selected() As String
    On Error Resume Next
    Selected = "0;0;" & GateXlEncoded(ActiveSheet.Name)
    Selected = ActiveCell.Row & ";" & ActiveCell.Column & ";" & GateXlEncoded(ActiveSheet.Name)
End Function

Private Sub RememberExcel()
    On Error Resume Next
    wasUpdating = Application.ScreenUpdating
    hadEvents = Application.EnableEvents
    wasCalculation = Application.Calculation
    ' Esc is for Python to see. It must not break into this code. Excel resets this when the macro ends.
    Application.EnableCancelKey = xlDisabled
End Sub

' Python restores these too. This covers a Python that was killed.
Private Sub RestoreExcel()
    On Error Resume Next
    GateXlShutOut False
    Application.ScreenUpdating = wasUpdating
    Application.EnableEvents = hadEvents
    If Application.Calculation <> wasCalculation Then Application.Calculation = wasCalculation
End Sub

Private Sub Conclude(ByVal message As String)
    On Error Resume Next
    handedOver = ""
    clicked = ""
    Application.StatusBar = False
    If message <> "" Then GateXlSay message
End Sub

' ---- Failures

Public Function GateXlWhyNotStarted(ByVal number As Long, ByVal description As String) As String
    Const PERMISSION_DENIED As Long = 70, ACCESS_DENIED As Long = &H80070005, BY_POLICY As Long = &H800704EC
    Dim refused As Boolean
    refused = number = PERMISSION_DENIED Or number = ACCESS_DENIED Or number = BY_POLICY
    ' The worksheet functions hear of it from xlwings' DLL.
    refused = refused Or InStr(description, "Could not create Python process") > 0
    If refused And Not GateXlOnMac() Then
        GateXlWhyNotStarted = BLOCKED
    Else
        If InStr(description, "Traceback") > 0 Then description = LastWords(description)
        GateXlWhyNotStarted = "gate-xl could not start (" & Left$(description, 120) & "). " & REPAIR
    End If
End Function

' xlwings calls this where it would have shown the whole of Python's standard error.
Public Sub GateXlNoteFailure(ByVal logFile As String)
    If GateXlMayRun() Then failure = Explained(LastWordsIn(logFile))
End Sub

Private Function Explained(ByVal said As String) As String
    If IsOurs(said) Then
        Explained = said
    ElseIf said = "" Then
        Explained = "gate-xl ended before it had finished. Click the button again. If that fails too: " & REPAIR
    Else
        Explained = "gate-xl could not run (" & Left$(said, 300) & "). " & REPAIR
    End If
End Function

Private Function IsOurs(ByVal text As String) As Boolean
    IsOurs = Left$(text, 8) = "gate-xl "
End Function

' The last message of ours in a text or, failing that, the last line with anything on it.
Private Function LastWords(ByVal text As String) As String
    Dim piece As Variant, last As String
    For Each piece In Split(Replace(text, vbCr, vbLf), vbLf)
        If IsOurs(piece) Or (Trim$(piece) <> "" And Not IsOurs(last)) Then last = Trim$(piece)
    Next piece
    LastWords = last
End Function

Private Function LastWordsIn(ByVal path As String) As String
    Dim handle As Integer, chunk As String, text As String
    On Error GoTo Unreadable
    handle = FreeFile
    Open path For Input As #handle
    Do While Not EOF(handle)
        Line Input #handle, chunk
        text = text & chunk & vbLf
    Loop
    Close #handle
    LastWordsIn = LastWords(text)
    Exit Function
Unreadable:
    LastWordsIn = ""
End Function

' ---- The Mac. Python may be unable to reach Excel at all, so it cannot be relied on to report its own end.

Private Sub LookAgainSoon()
    If lookIsDue Then Exit Sub
    On Error GoTo Failed
    Application.OnTime Now + TimeSerial(0, 0, SECONDS_BETWEEN_LOOKS), "'" & ThisWorkbook.Name & "'!GateXlLook"
    lookIsDue = True
    Exit Sub
Failed:
    watching = False ' or no button would ever work again
End Sub

Public Sub GateXlLook()
    lookIsDue = False
    If Not watching Then Exit Sub
    silentLooks = IIf(GateXlHasFile("alive"), 0, silentLooks + 1)
    Discard GateXlFile("alive")
    If GateXlHasFile("ended") Or silentLooks >= IIf(LastWordsIn(MacLog()) = "", PATIENCE, PATIENCE_AFTER_ERROR) Then
        FinishWatching
    Else
        LookAgainSoon
    End If
End Sub

Private Sub FinishWatching()
    Dim said As String
    watching = False
    said = LastWordsIn(MacLog())
    Discard MacLog()
    If Not GateXlHasFile("ended") Then
        RestoreExcel
        Conclude Explained(said)
    ElseIf IsOurs(said) Then
        RestoreExcel
        Conclude said
    Else
        Conclude "" ' a library's chatter is no failure
    End If
End Sub

Private Function MacLog() As String
    MacLog = Environ("HOME") & "/xlwings.log"
End Function

Public Sub GateXlAskToStop()
    If Not watching Then
        GateXlSay "Nothing is running."
    ElseIf Not Signal("stop") Then
        GateXlSay "The run could not be stopped. It ends by itself at the Time limit on Settings."
    End If
End Sub

' ---- What xlwings and Python ask

' A formula or a link in any workbook can call an add-in's procedures by name. So the build makes those
' of xlwings that run commands or touch files ask here first.
Public Function GateXlMayRun() As Boolean
    GateXlMayRun = inCharge And Not FromFormula()
End Function

Private Function FromFormula() As Boolean
    On Error Resume Next
    FromFormula = TypeName(Application.Caller) = "Range"
End Function

Public Function GateXlArguments() As String
    If Not FromFormula() Then GateXlArguments = handedOver
End Function

Public Function GateXlClicked() As String
    If Not FromFormula() Then GateXlClicked = clicked
End Function

' Keeps clicks and keys out while the sheets are written. Only where the button's macro is still there to undo it.
Public Sub GateXlShutOut(ByVal shut As Boolean)
    If Not GateXlOnMac() And (inCharge Or Not shut) Then Application.Interactive = Not shut
End Sub

Private Function EncodedList(texts As Variant) As String
    Dim text As Variant, listed As String
    For Each text In texts
        listed = listed & GateXlEncoded(CStr(text)) & ";"
    Next text
    EncodedList = listed
End Function

' The workbook's name goes on a command line, so only digits and letters may stand for it.
Public Function GateXlEncoded(ByVal text As String) As String
    Dim position As Long, encoded As String
    For position = 1 To Len(text)
        encoded = encoded & Right$("000" & Hex$(AscW(Mid$(text, position, 1))), 4)
    Next position
    GateXlEncoded = encoded
End Function

Public Function GateXlIsSetUp() As Boolean
    GateXlIsSetUp = GetConfig(IIf(GateXlOnMac(), "INTERPRETER_MAC", "INTERPRETER_WIN"), "") <> ""
End Function

' ---- Our folder, and the user

Public Function GateXlOnMac() As Boolean
    #If Mac Then
        GateXlOnMac = True
    #Else
        GateXlOnMac = False
    #End If
End Function

Public Function GateXlFile(ByVal fileName As String) As String
    If GateXlOnMac() Then
        GateXlFile = Environ("HOME") & "/gate-xl/" & fileName
    Else
        GateXlFile = Environ("USERPROFILE") & "\.gate-xl\" & fileName
    End If
End Function

Public Function GateXlHasFile(ByVal fileName As String) As Boolean
    On Error Resume Next
    If Not FromFormula() Then GateXlHasFile = Dir(GateXlFile(fileName)) <> ""
End Function

Private Function Signal(ByVal fileName As String) As Boolean
    Dim handle As Integer, path As String
    On Error GoTo Failed
    path = GateXlFile(fileName)
    handle = FreeFile
    Open path For Output As #handle
    Close #handle
    Signal = True
    Exit Function
Failed:
    Signal = False
End Function

Private Sub Discard(ByVal path As String)
    On Error Resume Next
    Kill path
End Sub

Public Sub GateXlSay(ByVal text As String)
    If Not FromFormula() Then MsgBox text, vbInformation, "gate-xl"
End Sub
