Attribute VB_Name = "GateXlMacros"
' The two macros that Python calls, from gate_xl.workbook.live.macros. An error that no handler traps does not reach
' Python: it stops Excel at the End/Debug box. So everything else goes through GateXlDo.
Option Explicit

' Python may be newer than the add-in. Raise this with each release that has new jobs.
Private Const MACROS_VERSION As Long = 2

' "1904 dates;structure protected;version of these macros". The first two are 0 or 1.
Public Function GateXlBookFacts(ByVal bookName As String) As String
    Dim book As Object, epoch As Boolean, locked As Boolean
    On Error GoTo Failed
    Set book = Workbooks(bookName)
    locked = book.ProtectStructure
    On Error Resume Next ' LibreOffice, where the tests run this, lacks the property
    epoch = book.Date1904
    GateXlBookFacts = IIf(epoch, "1", "0") & ";" & IIf(locked, "1", "0") & ";" & MACROS_VERSION
    Exit Function
Failed:
    GateXlBookFacts = "!" & Err.Description
End Function

' "+" and the job's answer, or "!" and what went wrong. The jobs say what their arguments are.
Public Function GateXlDo(ByVal job As String, ByVal book As String, Optional sheet As Variant, _
        Optional a As Variant, Optional b As Variant, Optional c As Variant, Optional d As Variant, _
        Optional e As Variant, Optional f As Variant, Optional g As Variant, Optional h As Variant, _
        Optional i As Variant, Optional j As Variant) As String
    Dim answer As String
    On Error GoTo Failed
    Select Case job
        Case "GateXlClicked": answer = GateXlClicked()
        Case "GateXlShutOut": GateXlShutOut True
        Case "GateXlLetIn": GateXlShutOut False
        Case "GateXlUngroup": GateXlUngroup book
        Case "GateXlIsProtected": answer = GateXlIsProtected(book, sheet)
        Case "GateXlTable": answer = GateXlTable(book, sheet)
        Case "GateXlExtent": answer = GateXlExtent(book, sheet)
        Case "GateXlOddities": answer = GateXlOddities(book, sheet, a)
        Case "GateXlNotes": answer = GateXlNotes(book, sheet)
        Case "GateXlAddNote": GateXlAddNote book, sheet, a, b
        Case "GateXlAddSheet": GateXlAddSheet book, sheet, a, b
        Case "GateXlUnfilter": GateXlUnfilter book, sheet
        Case "GateXlShow": GateXlShow book, sheet
        Case "GateXlNumberFormat": GateXlNumberFormat book, sheet, a, b
        Case "GateXlValidate": GateXlValidate book, sheet, a, b, c, d, e, f, g
        Case "GateXlMerge": GateXlMerge book, sheet, a
        Case "GateXlAddRule": GateXlAddRule book, sheet, a, b, c, d, e
        Case "GateXlLayOut": GateXlLayOut book, sheet, a, b, c, d, e, f, g, h, i, j
        Case "GateXlChartSeries": GateXlChartSeries book, sheet, a, b, c, d, e, f
        Case "GateXlChartLook": GateXlChartLook book, sheet, a, b, c, d
        Case "GateXlAxisFormat": GateXlAxisFormat book, sheet, a, b, c
        Case Else: Err.Raise 5
    End Select
    GateXlDo = "+" & answer
    Exit Function
Failed:
    GateXlDo = "!" & Err.Description
End Function
