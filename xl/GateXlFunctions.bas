Attribute VB_Name = "GateXlFunctions"
' The worksheet functions. They hand values to Python: gate_xl.addin.functions.
Option Explicit

Public Function GATE_PLAN(flights As Variant, gates As Variant, Optional weights As Variant, _
        Optional buffer As Variant, Optional closures As Variant, Optional neighbours As Variant, _
        Optional settings As Variant, Optional preferences As Variant, Optional aircraft As Variant, _
        Optional buffers As Variant, Optional lanes As Variant, Optional transfers As Variant, _
        Optional distances As Variant) As Variant
Attribute GATE_PLAN.VB_Description = "Gives each flight a gate. Ranges include their headers."
    GATE_PLAN = Ask("gate_plan", Array(ValuesOf(flights), ValuesOf(gates), ValuesOf(weights), ValuesOf(buffer), _
        ValuesOf(closures), ValuesOf(neighbours), SettingsOf(settings), ValuesOf(preferences), ValuesOf(aircraft), _
        ValuesOf(buffers), ValuesOf(lanes), ValuesOf(transfers), ValuesOf(distances)))
End Function

Public Function GATE_COSTS(flights As Variant, gates As Variant, assigned As Variant, _
        Optional settings As Variant, Optional preferences As Variant, Optional aircraft As Variant, _
        Optional transfers As Variant, Optional distances As Variant) As Variant
Attribute GATE_COSTS.VB_Description = "The walking, taxi and gate cost of an assignment. Ranges include their headers."
    GATE_COSTS = Ask("gate_costs", Array(ValuesOf(flights), ValuesOf(gates), ValuesOf(assigned), _
        SettingsOf(settings), ValuesOf(preferences), ValuesOf(aircraft), ValuesOf(transfers), ValuesOf(distances)))
End Function

Public Function GATE_CHECK(flights As Variant, gates As Variant, assigned As Variant, Optional buffer As Variant, _
        Optional closures As Variant, Optional neighbours As Variant, Optional settings As Variant, _
        Optional aircraft As Variant, Optional buffers As Variant, Optional lanes As Variant) As Variant
Attribute GATE_CHECK.VB_Description = "Lists the rules that an assignment breaks. Ranges include their headers."
    GATE_CHECK = Ask("gate_check", Array(ValuesOf(flights), ValuesOf(gates), ValuesOf(assigned), ValuesOf(buffer), _
        ValuesOf(closures), ValuesOf(neighbours), SettingsOf(settings), ValuesOf(aircraft), ValuesOf(buffers), _
        ValuesOf(lanes)))
End Function

Private Function Ask(ByVal functionName As String, arguments As Variant) As Variant
    On Error GoTo Failed
    #If Mac Then
        Ask = "gate-xl: worksheet functions need Excel for Windows. Use the ribbon instead."
    #Else
        If InWizard() Then
            Ask = "gate-xl works this out when you click OK."
        ElseIf GateXlIsSetUp() Then
            ' ThisWorkbook, because xlwings looks for code in the workbook that it is given.
            Ask = XLPy.CallUDF("gate_xl.addin.functions", functionName, arguments, ThisWorkbook, Application.Caller)
        Else
            Ask = GATE_XL_NOT_SET_UP
        End If
    #End If
    Exit Function
Failed:
    Ask = GateXlWhyNotStarted(Err.Number, Err.Description)
End Function

' Excel disables its toolbar while the function wizard is open.
Private Function InWizard() As Boolean
    On Error Resume Next
    InWizard = Not Application.CommandBars("Standard").Controls(1).Enabled
End Function

' Whole columns are cut down to the part of the sheet that is in use.
Private Function ValuesOf(Optional given As Variant) As Variant
    Dim used As Object, height As Long
    If IsMissing(given) Then
        ValuesOf = ""
    ElseIf IsObject(given) Then
        Set used = given.Worksheet.UsedRange
        height = Application.WorksheetFunction.Min(given.Rows.Count, used.Row + used.Rows.Count - given.Row)
        ValuesOf = given.Resize(IIf(height < 1, 1, height)).Value
    Else
        ValuesOf = given
    End If
End Function

' A cell that shows 2% holds 0.02, which would be read as 0.02%.
Private Function SettingsOf(Optional given As Variant) As Variant
    Dim values As Variant, row As Long, column As Long
    values = ValuesOf(given)
    If IsObject(given) And IsArray(values) Then
        For row = 1 To IIf(UBound(values, 1) > 100, 100, UBound(values, 1))
            For column = 1 To UBound(values, 2)
                If VarType(values(row, column)) = vbDouble Then
                    If InStr(given.Cells(row, column).NumberFormat, "%") > 0 Then
                        values(row, column) = Str$(values(row, column) * 100) & "%"
                    End If
                End If
            Next column
        Next row
    End If
    SettingsOf = values
End Function

Public Sub Auto_Open()
    #If Mac Then
        ' There are no worksheet functions to describe.
    #Else
        DescribeSoon
    #End If
End Sub

Private Sub DescribeSoon()
    On Error Resume Next
    Application.OnTime Now + TimeSerial(0, 0, 3), "GateXlDescribeFunctions"
End Sub

Public Sub GateXlDescribeFunctions()
    Const TURNS As String = "The Flights table, with its headers."
    Const STANDS As String = "The Gates table, with its headers."
    Const GIVEN As String = "A headed column of gates beside the flights, or a table with Flight and Gate columns."
    Const GAP As String = "Optional. Minutes between two aircraft at a gate; 30 if not given here or in settings."
    Const SHUT As String = "Optional. The Closures table."
    Const NEAR As String = "Optional. The Neighbours table."
    Const OPTIONS As String = "Optional. The Settings table."
    Const WISHES As String = "Optional. The Preferences table."
    Const KINDS As String = "Optional. The Aircraft table."
    Const GAPS As String = "Optional. The Buffers table."
    Const PATHS As String = "Optional. The Lanes table."
    Const CHANGING As String = "Optional. The Transfers table."
    Const WALKS As String = "Optional. The Distances table, as a list or a grid."
    ' Excel takes descriptions only while a workbook is showing.
    If ActiveWorkbook Is Nothing Then
        DescribeSoon
        Exit Sub
    End If
    On Error Resume Next
    #If Mac Then
        ' Never called.
    #Else
        Application.MacroOptions Macro:="GATE_PLAN", Category:="gate-xl", ArgumentDescriptions:=Array(TURNS, STANDS, _
            "Optional. Three numbers: walking, taxi, gate cost. Without them, the study recommends some.", _
            GAP, SHUT, NEAR, OPTIONS, WISHES, KINDS, GAPS, PATHS, CHANGING, WALKS), _
            Description:="Gives each flight a gate."
        Application.MacroOptions Macro:="GATE_COSTS", Category:="gate-xl", ArgumentDescriptions:=Array(TURNS, STANDS, _
            GIVEN, OPTIONS, WISHES, KINDS, CHANGING, WALKS), _
            Description:="The walking, taxi and gate cost of an assignment."
        Application.MacroOptions Macro:="GATE_CHECK", Category:="gate-xl", ArgumentDescriptions:=Array(TURNS, STANDS, _
            GIVEN, GAP, SHUT, NEAR, OPTIONS, KINDS, GAPS, PATHS), _
            Description:="Lists the rules that an assignment breaks."
    #End If
    ThisWorkbook.Saved = True
End Sub
