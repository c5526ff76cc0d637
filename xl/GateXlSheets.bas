Attribute VB_Name = "GateXlSheets"
' What Python needs to know about sheets, or do to them, that xlwings does not offer on both Windows and the Mac.
' Python reaches these through GateXlMacros.
Option Explicit
Option Private Module

Public Function GateXlIsProtected(ByVal bookName As String, ByVal sheetName As String) As String
    If Workbooks(bookName).Worksheets(sheetName).ProtectContents Then GateXlIsProtected = "1"
End Function

' The name of its first Table, if it has one.
Public Function GateXlTable(ByVal bookName As String, ByVal sheetName As String) As String
    With Workbooks(bookName).Worksheets(sheetName)
        If .ListObjects.Count > 0 Then GateXlTable = .ListObjects(1).Name
    End With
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
    Dim row As Long, column As Long, earlier As String
    Const PIECE As Long = 10000
    Set area = Workbooks(bookName).Worksheets(sheetName).Range(address)
    values = ValuesOf(area)
    If Not IsArray(values) Then Exit Function
    For row = 1 To area.Rows.Count
        If area.Rows(row).EntireRow.Hidden Then found = found & "hidden " & row & vbLf
        merged = HasMerges(area.Rows(row))
        For column = 1 To UBound(values, 2)
            If IsError(values(row, column)) Then
                found = found & "error " & row & " " & column & " " & area.Cells(row, column).Text & vbLf
            ElseIf FormatMayMatter(values(row, column), row <= 100 And column <= 8) Then
                code = Replace(Replace(area.Cells(row, column).NumberFormat, vbLf, " "), vbCr, " ")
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
        ' Adding to a text copies all of it, and a week's transfers have a line for each of their dates.
        If Len(found) > PIECE Then
            earlier = earlier & found
            found = ""
        End If
    Next row
    GateXlOddities = earlier & found
End Function

Private Function ValuesOf(area As Object) As Variant
    On Error GoTo TooLargeForADate
    ValuesOf = area.Value
    Exit Function
TooLargeForADate:
    ValuesOf = area.Value2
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

' xlwings' own way fails when another copy of Excel is in front.
Public Sub GateXlShow(ByVal bookName As String, ByVal sheetName As String)
    Workbooks(bookName).Activate
    Workbooks(bookName).Worksheets(sheetName).Activate
End Sub

' With several tabs selected, Excel would add as many sheets, and freeze the panes of them all.
Public Sub GateXlUngroup(ByVal bookName As String)
    Workbooks(bookName).Activate
    Workbooks(bookName).ActiveSheet.Select
End Sub

' xlwings' own way moves the last sheet, which may be hidden.
Public Sub GateXlAddSheet(ByVal bookName As String, ByVal sheetName As String, ByVal afterName As String, _
        ByVal colour As Long)
    Dim added As Object
    Set added = Workbooks(bookName).Worksheets.Add(After:=Workbooks(bookName).Sheets(afterName), Count:=1)
    added.Name = sheetName
    On Error Resume Next
    If colour >= 0 Then added.Tab.Color = colour
End Sub
