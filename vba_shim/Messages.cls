Attribute VB_Name = "Messages"
' The dialogs.
Option Explicit

Private Const TITLE As String = "Timetable"

Public Sub Tell(ByVal words As String)
    Display words, vbInformation
End Sub

Public Sub Warn(ByVal words As String)
    Display words, vbExclamation
End Sub

Public Function Agrees(ByVal words As String) As Boolean
    Agrees = (MsgBox(words, vbYesNo + vbQuestion, TITLE) = vbYes)
End Function

Public Sub ShowHelp()
    Dim installed As New Settings
    Tell "1. Open the workbook with your teaching load, as it is. Or press New workbook, or Import." & vbLf & _
         "2. Press Build timetable. The timetable and a tab for each lecturer appear in the workbook." & vbLf & _
         "3. Select a lecture and press Move, to see where it can go. Select a place, and press Move again. " & _
         "Lock keeps it there. Find a time shows when people and rooms are free." & vbLf & _
         "4. When the teaching load changes, press Build timetable again: as little as possible moves. " & _
         "Improve meets more wishes, Start afresh makes a new timetable, and Undo goes back." & vbLf & _
         "5. Press Share for a copy to send round, a web page, and each lecturer's week, calendar and draft email." & _
         vbLf & vbLf & _
         "The full guide is docs/guide.md, which came with xl-timetable. " & _
         "If a button does not work, " & installed.HowToRun("doctor")
End Sub

' An array of paths, or False. A Mac's dialog takes no filter, and gives one file.
Public Function ChosenFiles() As Variant
    Const KINDS As String = "*.xlsx;*.xlsm;*.xls;*.xlsb;*.ods;*.csv;*.fet;*.ctt;*.xml"
    Dim installed As New Settings, picked As Variant
    If installed.OnMac Then
        picked = Application.GetOpenFilename()
    Else
        picked = Application.GetOpenFilename("Spreadsheets and timetables," & KINDS & ",All files,*.*", 1, _
                                             "Choose the files with the teaching load", , True)
    End If
    If VarType(picked) = vbString Then picked = Array(picked)
    ChosenFiles = picked
End Function

Private Sub Display(ByVal words As String, ByVal icon As Long)
    Dim installed As New Settings, scriptHost As Object
    ' MsgBox on Windows shows a name in another script as question marks.
    If Not installed.OnMac And Not IsPlain(words) Then
        On Error GoTo fallback
        Set scriptHost = CreateObject("WScript.Shell")
        scriptHost.Popup words, 0, TITLE, icon + vbSystemModal
        Exit Sub
    End If
fallback:
    MsgBox words, icon, TITLE
End Sub

Private Function IsPlain(ByVal words As String) As Boolean
    Dim position As Long, code As Long
    For position = 1 To Len(words)
        code = AscW(Mid$(words, position, 1))
        If code < 0 Or code > 127 Then Exit Function
    Next position
    IsPlain = True
End Function
