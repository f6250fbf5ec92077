Attribute VB_Name = "TemplateButton"
' The only macro in the template with a button. The add-in does the work.
Option Explicit

Private Const ADD_IN As String = "xl-timetable.xlam"

Public Sub BuildTimetable()
    If AddInIsLoaded() Then
        Application.Run "'" & ADD_IN & "'!XlTimetableBuild"
    Else
        MsgBox "This button needs the xl-timetable add-in, which Excel has not loaded." & vbLf & vbLf & _
               "Close Excel, run the xl-timetable installer, and start Excel again. " & _
               "If you installed it with pip, run ""xl-timetable install"" instead.", vbExclamation, "Timetable"
    End If
End Sub

' Asked first, because Application.Run would open any file of that name in the current folder.
Private Function AddInIsLoaded() As Boolean
    On Error Resume Next
    AddInIsLoaded = (Application.Workbooks(ADD_IN).Name <> "")
End Function
