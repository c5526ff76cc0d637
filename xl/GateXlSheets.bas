Attribute VB_Name = "GateXlSheets"
' What Python needs to know or do that xlwings does not offer on both Windows and the Mac.
' Called from gate_xl.workbook.live.
Option Explicit

' Python may be newer than the add-in. Raise this with each new macro that it calls.
Private Const MACROS_VERSION As Long = 2

' "1904 dates;structure protected;version of these macros". The first two are 0 or 1.
Public Function GateXlBookFacts(ByVal bookName As String) As String
    Dim book As Object, epoch As Boolean, locked As Boolean
    Set book = Workbooks(bookName)
    locked = book.ProtectStructure
    On Error Resume Next ' LibreOffice, where the tests run this, lacks the property
    epoch = book.Date1904
    On Error GoTo 0
    GateXlBookFacts = IIf(epoch, "1", "0") & ";" & IIf(locked, "1", "0") & ";" & MACROS_VERSION
End Function

Public Function GateXlIsProtected(ByVal bookName As String, ByVal sheetName As String) As Boolean
    GateXlIsProtected = Workbooks(bookName).Worksheets(sheetName).ProtectContents
End Function

' "last row;last column;filled cells". Formatting does not count, and filtered rows do.
Public Function GateXlExtent(ByVal bookName As String, ByVal sheetName As String) As String
    Dim sheet As Object, used As Object, lastRow As Long, lastColumn As Long
    Set sheet = Workbooks(bookName).Worksheets(sheetName)
    Set used = sheet.UsedRange
    lastRow = used.Row + used.Rows.Count - 1
    lastColumn = used.Column + used.Columns.Count - 1
    lastRow = LastFilled(sheet, lastRow, lastColumn, True)
    lastColumn = LastFilled(sheet, lastRow, lastColumn, False)
    GateXlExtent = lastRow & ";" & lastColumn & ";" & Filled(sheet, 1, 1, lastRow, lastColumn)
End Function

Private Function Filled(sheet As Object, top As Long, first As Long, bottom As Long, last As Long) As Double
    Filled = Application.WorksheetFunction.CountA(sheet.Range(sheet.Cells(top, first), sheet.Cells(bottom, last)))
End Function

Private Function LastFilled(sheet As Object, lastRow As Long, lastColumn As Long, down As Boolean) As Long
    Dim low As Long, high As Long, middle As Long, beyond As Double
    low = 1
    high = IIf(down, lastRow, lastColumn)
    Do While low < high
        middle = (low + high + 1) \ 2
        If down Then
            beyond = Filled(sheet, middle, 1, lastRow, lastColumn)
        Else
            beyond = Filled(sheet, 1, middle, lastRow, lastColumn)
        End If
        If beyond > 0 Then
            low = middle
        Else
            high = middle - 1
        End If
    Loop
    LastFilled = low
End Function

' What the values of an area do not show, as items like "hidden 7", "error 4 2 #N/A", "merge 2 1 5 1"
' and "format 3 2 0%", each followed by a line feed.
Public Function GateXlOddities(ByVal bookName As String, ByVal sheetName As String, ByVal address As String) As String
    Dim area As Object, cell As Object, values As Variant, found As String, code As String, merged As Boolean
    Dim row As Long, column As Long
    Set area = Workbooks(bookName).Worksheets(sheetName).Range(address)
    values = area.Value
    If Not IsArray(values) Then Exit Function
    For row = 1 To area.Rows.Count
        If area.Rows(row).EntireRow.Hidden Then found = found & "hidden " & row & vbLf
        merged = HasMerges(area.Rows(row))
        For column = 1 To UBound(values, 2)
            If IsError(values(row, column)) Then
                found = found & "error " & row & " " & column & " " & area.Cells(row, column).Text & vbLf
            ElseIf FormatMayMatter(values(row, column), row <= 100 And column <= 8) Then
                code = area.Cells(row, column).NumberFormat
                If FormatMatters(code) Then found = found & "format " & row & " " & column & " " & code & vbLf
            End If
            If merged And Not IsEmpty(values(row, column)) Then
                Set cell = area.Cells(row, column).MergeArea
                If cell.Rows.Count > 1 Then
                    found = found & "merge " & row & " " & column & " " & (row + cell.Rows.Count - 1) & " " & _
                        (column + cell.Columns.Count - 1) & vbLf
                End If
            End If
        Next column
    Next row
    GateXlOddities = found
End Function

' Asking for a cell's format is slow. It can matter for a setting, a whole number (gate 001, or a date
' without a time), and a short one (1.25 may be 30:00).
Private Function FormatMayMatter(value As Variant, ByVal maybeSetting As Boolean) As Boolean
    Dim number As Double
    If VarType(value) <> vbDouble And VarType(value) <> vbDate Then Exit Function
    number = CDbl(value)
    FormatMayMatter = maybeSetting Or number = Int(number)
    If FormatMayMatter Or number < 0 Or number >= 3 Then Exit Function
    FormatMayMatter = Abs(number * 100 - Int(number * 100 + 0.5)) < 0.0001
End Function

Private Function FormatMatters(ByVal code As String) As Boolean
    FormatMatters = Left$(code, 2) = "00" Or InStr(code, "%") > 0 Or InStr(1, code, "m", vbTextCompare) > 0
End Function

Private Function HasMerges(area As Object) As Boolean
    Dim state As Variant
    state = area.MergeCells
    If IsNull(state) Then
        HasMerges = True
    Else
        HasMerges = state
    End If
End Function

' Items like "4 2 00480069": the row, the column and the text in hexadecimal, each followed by a line feed.
Public Function GateXlNotes(ByVal bookName As String, ByVal sheetName As String) As String
    Const CELLS_WITH_NOTES As Long = -4144
    Dim sheet As Object, cell As Object, found As String
    Set sheet = Workbooks(bookName).Worksheets(sheetName)
    ' SpecialCells fails if it finds none, and on a protected sheet, which is never written anyway.
    If sheet.Comments.Count = 0 Or sheet.ProtectContents Then Exit Function
    For Each cell In sheet.Cells.SpecialCells(CELLS_WITH_NOTES)
        If Not cell.Comment Is Nothing Then
            found = found & cell.Row & " " & cell.Column & " " & GateXlEncoded(cell.Comment.Text) & vbLf
        End If
    Next cell
    GateXlNotes = found
End Function

Public Sub GateXlAddNote(ByVal bookName As String, ByVal sheetName As String, ByVal address As String, _
        ByVal text As String)
    Workbooks(bookName).Worksheets(sheetName).Range(address).AddComment text
End Sub

' Excel skips filtered rows when it clears or fills an area, and refuses part of a merged cell.
Public Sub GateXlUnfilter(ByVal bookName As String, ByVal sheetName As String)
    Dim sheet As Object
    Set sheet = Workbooks(bookName).Worksheets(sheetName)
    If sheet.AutoFilterMode Then sheet.AutoFilterMode = False
    sheet.UsedRange.UnMerge
    sheet.UsedRange.EntireRow.Hidden = False
    sheet.UsedRange.EntireColumn.Hidden = False
End Sub

' Set from outside, a format may be read in the user's own language. From VBA it is always English.
Public Sub GateXlNumberFormat(ByVal bookName As String, ByVal sheetName As String, ByVal address As String, _
        ByVal code As String)
    Workbooks(bookName).Worksheets(sheetName).Range(address).NumberFormat = code
End Sub

' A drop-down if there are choices, else a range of numbers if `strict`, else only the hint.
Public Sub GateXlValidate(ByVal bookName As String, ByVal sheetName As String, ByVal address As String, _
        ByVal title As String, ByVal hint As String, ByVal choices As String, ByVal least As Double, _
        ByVal most As Double, ByVal strict As Boolean)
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

' xlwings' own way fails when another copy of Excel is in front.
Public Sub GateXlShow(ByVal bookName As String, ByVal sheetName As String)
    Workbooks(bookName).Activate
    Workbooks(bookName).Worksheets(sheetName).Activate
End Sub

' Excel reads a rule's formula in the user's own language, and relative to the active cell.
Public Function GateXlRuleFormula(ByVal bookName As String, ByVal sheetName As String, ByVal address As String, _
        ByVal formula As String) As String
    Dim scratch As Object, numbered As Boolean
    GateXlShow bookName, sheetName
    Workbooks(bookName).Worksheets(sheetName).Range(address).Select
    On Error Resume Next ' LibreOffice lacks these two
    ThisWorkbook.Worksheets(1).EnableCalculation = False
    numbered = (Application.ReferenceStyle = xlR1C1)
    On Error GoTo 0
    Set scratch = ThisWorkbook.Worksheets(1).Range(address)
    scratch.Formula = formula
    If numbered Then
        GateXlRuleFormula = scratch.FormulaR1C1Local
    Else
        GateXlRuleFormula = scratch.FormulaLocal
    End If
    scratch.ClearContents
    ThisWorkbook.Saved = True
End Function

' Looks only, so whatever fails here, such as page set-up without a printer, is passed over.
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
        sheet.VPageBreaks.Add sheet.Range(address)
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
