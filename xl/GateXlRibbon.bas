Attribute VB_Name = "GateXlRibbon"
' The buttons. GateXlRun starts Python, where the work is done: ACTIONS in gate_xl.addin.ribbon.
Option Explicit

' Those that a new workbook keeps hidden while they are empty: gate_xl.report.tabs.
Private Const OPTIONAL_SHEETS As String = "|Closures|Neighbours|Lanes|Buffers|Preferences|Aircraft|Usual gates" & _
    "|Transfers|Distances|Summary|Results|Gantt|Moves|Tows|Connections|Changes|Problems" & _
    "|Demand|Utilization|Objectives|Clusters|Weights|"

Public Sub GateXlNew(control As IRibbonControl)
    OpenTemplate "blank.xlsx"
End Sub

Public Sub GateXlExample(control As IRibbonControl)
    OpenTemplate "example.xlsx"
End Sub

Public Sub GateXlRegional(control As IRibbonControl)
    OpenTemplate "regional.xlsx"
End Sub

Public Sub GateXlImportFile(control As IRibbonControl)
    RunOnFiles "import_files", "Schedule files, or a list of gates"
End Sub

Public Sub GateXlLearn(control As IRibbonControl)
    RunOnFiles "learn", "A log of past flights and their gates"
End Sub

Public Sub GateXlUpdate(control As IRibbonControl)
    RunOnFiles "update_files", "News of some flights"
End Sub

Public Sub GateXlUpdateSheet(control As IRibbonControl)
    GateXlRunAction "update_sheet"
End Sub

Private Sub RunOnFiles(ByVal action As String, ByVal title As String)
    Dim chosen As Variant
    On Error GoTo Failed
    If GateXlOnMac() Then
        chosen = Application.GetOpenFilename() ' the Mac's takes no filter, and one file
    Else
        chosen = Application.GetOpenFilename("All files (*.*),*.*", 1, title, "", True)
    End If
    On Error GoTo 0
    If IsArray(chosen) Then
        GateXlRunAction action, chosen
    ElseIf VarType(chosen) = vbString Then
        GateXlRunAction action, Array(chosen)
    End If
    Exit Sub
Failed:
    GateXlSay "Excel could not ask for a file (" & Err.Description & ")."
End Sub

Public Sub GateXlImportSheet(control As IRibbonControl)
    GateXlRunAction "import_sheet"
End Sub

Public Sub GateXlCapacity(control As IRibbonControl)
    GateXlRunAction "capacity"
End Sub

Public Sub GateXlCompare(control As IRibbonControl)
    GateXlRunAction "compare"
End Sub

Public Sub GateXlOptimize(control As IRibbonControl)
    GateXlRunAction "optimize"
End Sub

Public Sub GateXlUseWeights(control As IRibbonControl)
    GateXlRunAction "use_weights"
End Sub

Public Sub GateXlCheck(control As IRibbonControl)
    GateXlRunAction "check"
End Sub

Public Sub GateXlReplan(control As IRibbonControl)
    GateXlRunAction "replan"
End Sub

Public Sub GateXlMove(control As IRibbonControl)
    GateXlRunAction "move"
End Sub

Public Sub GateXlMoreSheets(control As IRibbonControl)
    Dim sheet As Object, shown As Long
    On Error GoTo Failed
    For Each sheet In ActiveWorkbook.Worksheets
        If sheet.Visible = xlSheetHidden And InStr(OPTIONAL_SHEETS, "|" & sheet.Name & "|") > 0 Then
            sheet.Visible = xlSheetVisible
            shown = shown + 1
        End If
    Next sheet
    If shown = 0 Then GateXlSay "None of gate-xl's sheets is hidden in this workbook."
    Exit Sub
Failed:
    GateXlSay "Excel could not show the sheets. Open your workbook, and lift Review > Protect Workbook if it is on."
End Sub

Public Sub GateXlStop(control As IRibbonControl)
    GateXlAskToStop
End Sub

' On Windows the Esc key stops a run.
Public Sub GateXlStopIsShown(control As IRibbonControl, ByRef shown As Variant)
    shown = GateXlOnMac()
End Sub

Public Sub GateXlHelp(control As IRibbonControl)
    GateXlSay "1. Click New workbook, and fill in Gates and Flights, or import them. " & _
        "Learn fills in Gates from a log of past flights." & vbLf & _
        "2. Click Optimize, then read Summary, Results and Gantt." & vbLf & _
        "3. To change the plan, select a turn and click Move. Or type a gate on Results and click Re-plan." & vbLf & _
        "4. For news of delays, click Update. After changing the inputs yourself, click Re-plan." & vbLf & _
        "5. Capacity counts the gates that you need. Compare plans your scenarios." & vbLf & vbLf & _
        IIf(GateXlOnMac(), "Click Stop", "Press Esc") & " to end a run early with the best plan so far. " & _
        "Faults in the data are listed on the Problems sheet. " & _
        "If the buttons do not work, close Excel and run gate-xl's Install again: it checks everything."
End Sub

Private Sub OpenTemplate(ByVal fileName As String)
    On Error GoTo Failed
    If GateXlHasFile(fileName) Then
        Workbooks.Add GateXlFile(fileName)
    Else
        GateXlSay GATE_XL_NOT_SET_UP
    End If
    Exit Sub
Failed:
    GateXlSay "Excel could not open a new workbook (" & Err.Description & ")."
End Sub
