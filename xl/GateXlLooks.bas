Attribute VB_Name = "GateXlLooks"
' Formats, rules, page set-up and charts. Python reaches these through GateXlMacros.
Option Explicit
Option Private Module

' Set from outside, a format may be read in the user's own language. From VBA it is always English.
Public Sub GateXlNumberFormat(ByVal bookName As String, ByVal sheetName As String, ByVal address As String, _
        ByVal code As String)
    Workbooks(bookName).Worksheets(sheetName).Range(address).NumberFormat = code
End Sub

' A drop-down if there are choices, else a range of numbers if `strict`, else only the hint.
Public Sub GateXlValidate(ByVal bookName As String, ByVal sheetName As String, ByVal address As String, _
        ByVal title As String, ByVal hint As String, ByVal choices As String, ByVal least As Double, _
        ByVal most As Double, ByVal strict As Boolean)
    If Left$(choices, 1) = "=" And NumbersColumns() Then choices = Application.ConvertFormula(choices, xlA1, xlR1C1)
    With Workbooks(bookName).Worksheets(sheetName).Range(address).Validation
        .Delete
        If choices <> "" Then
            .Add xlValidateList, xlValidAlertStop, xlBetween, choices
        ElseIf strict Then
            .Add xlValidateDecimal, xlValidAlertStop, xlBetween, CStr(least), CStr(most)
        Else
            .Add xlValidateInputOnly, xlValidAlertStop, xlBetween, ""
        End If
        .ShowError = strict
        .InputTitle = title
        .InputMessage = hint
    End With
End Sub

' Items like "B4:F4=31", with the row's height in points: AutoFit does not look at merged cells.
Public Sub GateXlMerge(ByVal bookName As String, ByVal sheetName As String, ByVal items As String)
    Dim item As Variant, area As Object
    For Each item In Split(items, " ")
        Set area = Workbooks(bookName).Worksheets(sheetName).Range(Split(item, "=")(0))
        area.Merge
        area.RowHeight = Val(Split(item, "=")(1))
    Next item
End Sub

' Excel reads a rule's formula in the user's own language, and relative to the active cell. Added from Python on
' Windows, the rule would lose its formula: pywin32 drops every argument after one that is left out.
Public Sub GateXlAddRule(ByVal bookName As String, ByVal sheetName As String, ByVal address As String, _
        ByVal formula As String, ByVal fill As Long, ByVal ink As Long, ByVal bold As Boolean)
    Dim area As Object, rule As Object, translated As String
    Set area = Workbooks(bookName).Worksheets(sheetName).Range(address)
    translated = InLocalWords(formula, Split(address, ":")(0))
    GateXlShow bookName, sheetName
    area.Cells(1, 1).Select
    Set rule = area.FormatConditions.Add(Type:=xlExpression, Formula1:=translated)
    rule.Interior.Color = fill
    rule.Font.Color = ink
    If bold Then rule.Font.Bold = True
    rule.StopIfTrue = True
    rule.SetFirstPriority
End Sub

' As the user would type it in that cell.
Private Function InLocalWords(ByVal formula As String, ByVal address As String) As String
    Dim scratch As Object
    ThisWorkbook.Worksheets(1).EnableCalculation = False
    Set scratch = ThisWorkbook.Worksheets(1).Range(address)
    scratch.Formula = formula
    If NumbersColumns() Then
        InLocalWords = scratch.FormulaR1C1Local
    Else
        InLocalWords = scratch.FormulaLocal
    End If
    scratch.ClearContents
    ThisWorkbook.Saved = True
End Function

Private Function NumbersColumns() As Boolean
    On Error Resume Next ' LibreOffice lacks the property
    NumbersColumns = (Application.ReferenceStyle = xlR1C1)
End Function

' Looks only, so whatever fails here, such as page set-up without a printer, is passed over.
' `breaks` are the first cells of new pages: in row 1 for a page across, and in column A for one down.
Public Sub GateXlLayOut(ByVal bookName As String, ByVal sheetName As String, ByVal frozenRows As Long, _
        ByVal frozenColumns As Long, ByVal breaks As String, ByVal percent As Long, ByVal printed As String, _
        ByVal filtered As String, ByVal insets As String, ByVal gridlines As Boolean, ByVal upright As Boolean, _
        ByVal pagesTall As Long)
    Dim sheet As Object, address As Variant
    Set sheet = Workbooks(bookName).Worksheets(sheetName)
    On Error Resume Next
    For Each address In Split(insets, " ")
        sheet.Range(address).IndentLevel = 1
    Next address
    sheet.UsedRange.EntireRow.AutoFit
    If filtered <> "" Then sheet.Range(filtered).AutoFilter
    GateXlShow bookName, sheetName
    If ActiveSheet.Name = sheetName Then
        ActiveWindow.DisplayGridlines = gridlines
        ActiveWindow.FreezePanes = False
        ActiveWindow.ScrollRow = 1
        ActiveWindow.ScrollColumn = 1
        If frozenRows + frozenColumns > 0 Then
            ActiveWindow.SplitColumn = frozenColumns
            ActiveWindow.SplitRow = frozenRows
            ActiveWindow.FreezePanes = True
        End If
        sheet.Cells(1, 1).Select
    End If
    SetUpPage sheet, frozenRows, frozenColumns, breaks, percent, printed, upright, pagesTall
End Sub

Private Sub SetUpPage(sheet As Object, ByVal frozenRows As Long, ByVal frozenColumns As Long, _
        ByVal breaks As String, ByVal percent As Long, ByVal printed As String, ByVal upright As Boolean, _
        ByVal pagesTall As Long)
    Dim host As Object, address As Variant
    Set host = Application ' late bound, because not every Excel has PrintCommunication
    On Error Resume Next
    sheet.PageSetup.PrintArea = printed
    ' Otherwise each setting is a round trip to the printer, which may be across a network.
    host.PrintCommunication = False
    With sheet.PageSetup
        If frozenRows > 0 Then .PrintTitleRows = "$1:$" & frozenRows
        If breaks <> "" Then .PrintTitleColumns = "$A:$" & Chr$(64 + frozenColumns)
        .Orientation = IIf(upright, xlPortrait, xlLandscape)
        If breaks = "" Then
            .Zoom = False
            .FitToPagesWide = 1
            .FitToPagesTall = IIf(pagesTall > 0, pagesTall, False)
        Else
            .Zoom = percent
        End If
    End With
    host.PrintCommunication = True
    sheet.ResetAllPageBreaks
    For Each address In Split(breaks, " ")
        If sheet.Range(address).Row = 1 Then
            sheet.VPageBreaks.Add sheet.Range(address)
        Else
            sheet.HPageBreaks.Add sheet.Range(address)
        End If
    Next address
    ' While they show, Excel asks the printer again whenever a row or column changes.
    sheet.DisplayPageBreaks = False
End Sub

' One series for each column of a block that has their names in its first row. Left to itself, Excel guesses
' which cells are headers, and plots whatever lies round the selection. The last so many series are `lines`.
Public Sub GateXlChartSeries(ByVal bookName As String, ByVal sheetName As String, ByVal chartName As String, _
        ByVal kind As String, ByVal lines As Long, ByVal dataSheet As String, ByVal xAddress As String, _
        ByVal blockAddress As String)
    Dim sheet As Object, graph As Object, block As Object, added As Object, index As Long
    Set graph = Workbooks(bookName).Worksheets(sheetName).ChartObjects(chartName).Chart
    Set sheet = Workbooks(bookName).Worksheets(dataSheet)
    Set block = sheet.Range(blockAddress)
    For index = graph.SeriesCollection.Count To 1 Step -1
        graph.SeriesCollection(index).Delete
    Next index
    For index = 1 To block.Columns.Count
        Set added = graph.SeriesCollection.NewSeries
        added.Values = block.Cells(2, index).Resize(block.Rows.Count - 1, 1)
        added.Name = CStr(block.Cells(1, index).Value)
    Next index
    graph.ChartType = IIf(kind = "scatter", xlXYScatter, IIf(kind = "stacked", xlColumnStacked, xlColumnClustered))
    For index = 1 To block.Columns.Count
        graph.SeriesCollection(index).XValues = sheet.Range(xAddress)
        If index > block.Columns.Count - lines Then graph.SeriesCollection(index).ChartType = xlLine
    Next index
    graph.DisplayBlanksAs = xlNotPlotted
End Sub

Public Sub GateXlChartLook(ByVal bookName As String, ByVal sheetName As String, ByVal chartName As String, _
        ByVal stacked As Boolean, ByVal labelEvery As Long, ByVal ring As Boolean)
    Dim graph As Object
    Set graph = Workbooks(bookName).Worksheets(sheetName).ChartObjects(chartName).Chart
    If stacked Then graph.ChartGroups(1).GapWidth = 0
    If labelEvery > 0 Then graph.Axes(xlCategory).TickLabelSpacing = labelEvery
    If ring Then graph.SeriesCollection(graph.SeriesCollection.Count).MarkerBackgroundColorIndex = xlColorIndexNone
End Sub

' A cell translates the English format into the user's own separators, which is what an axis is sure to take.
Public Sub GateXlAxisFormat(ByVal bookName As String, ByVal sheetName As String, ByVal chartName As String, _
        ByVal upright As Boolean, ByVal code As String)
    Dim scratch As Object, graph As Object, translated As String
    Set scratch = ThisWorkbook.Worksheets(1).Range("A1")
    scratch.NumberFormat = code
    translated = scratch.NumberFormatLocal
    scratch.NumberFormat = "General"
    ThisWorkbook.Saved = True
    Set graph = Workbooks(bookName).Worksheets(sheetName).ChartObjects(chartName).Chart
    graph.Axes(IIf(upright, xlValue, xlCategory)).TickLabels.NumberFormatLocal = translated
End Sub
