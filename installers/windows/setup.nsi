; For one user, with no administrator. `python -m installers.windows` gives the definitions in capitals.
Target amd64-unicode
${COMPRESSION}
RequestExecutionLevel user
ManifestDPIAware true
ManifestSupportedOS Win10

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include Sections.nsh
!include WinVer.nsh

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\xl-timetable"
; Only folders of these names are ever removed whole, since the user may keep files beside them.
!define OURS "$INSTDIR\program"
!define EARLIER "$INSTDIR\program.earlier"
!define PYTHON '"${OURS}\python.exe"'
!define TRIED "google|llvmlite|markdown_it|numba|numpy|ortools|pandas|pygments|pyopenvba|rich|win32|xlwings"
!define LOG "$TEMP\xl-timetable-setup.log"
!define /ifndef PBS_MARQUEE 8
!define FAILED 2
!define IN_USE 3

Name xl-timetable
OutFile "${OUTPUT}"
InstallDir "$LOCALAPPDATA\Programs\xl-timetable"
InstallDirRegKey HKCU "${LISTING}" InstallLocation
BrandingText "xl-timetable ${VERSION}"
AllowSkipFiles off
ShowInstDetails nevershow
ShowUninstDetails nevershow
VIProductVersion ${VERSION}.0
VIAddVersionKey ProductName xl-timetable
VIAddVersionKey FileDescription "xl-timetable setup"
VIAddVersionKey FileVersion ${VERSION}
VIAddVersionKey LegalCopyright "See Third-party notices.txt"

!define MUI_ICON "${PROGRAM}/xl-timetable.ico"
!define MUI_UNICON "${PROGRAM}/xl-timetable.ico"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${PANEL}"
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_WELCOMEPAGE_TEXT "xl-timetable turns a faculty's teaching load in Excel into a clash-free timetable.$\n$\n\
    It is installed for you alone, and needs no administrator and no internet. An earlier version is replaced, and \
    your workbooks are left as they are.$\n$\nPlease save your work and close Excel, then press Next."
!define MUI_COMPONENTSPAGE_TEXT_TOP "If your computer forbids macros, leave out the tab. You can then build a \
    timetable by dropping the workbook on the shortcut."
!define MUI_FINISHPAGE_TITLE "xl-timetable is installed"
!define MUI_FINISHPAGE_TEXT_LARGE
!define MUI_FINISHPAGE_TEXT $Advice
!define MUI_FINISHPAGE_RUN
!define MUI_FINISHPAGE_RUN_NOTCHECKED
!define MUI_FINISHPAGE_RUN_TEXT "Open its window now"
!define MUI_FINISHPAGE_RUN_FUNCTION OpenWindow
!define MUI_UNCONFIRMPAGE_TEXT_TOP "This removes xl-timetable, its shortcuts and its tab in Excel. Your workbooks stay."

Var Advice

!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_LICENSE terms.txt
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Log words
    FileOpen $9 "${LOG}" w
    FileWriteWord $9 0xFEFF
    FileWriteUTF16LE $9 "${words}$\r$\n"
    FileClose $9
!macroend

!macro GiveUp status words
    !insertmacro Log "${words}"
    SetErrorLevel ${status}
    SetDetailsPrint both
    Abort "Nothing was changed."
!macroend

!macro AskToClose words
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "${words} Then press Retry." /SD IDCANCEL IDCANCEL`
        !insertmacro GiveUp ${IN_USE} "${words}"
    ${EndIf}
!macroend

; Excel holds the add-in open. A running Python cannot be opened for writing.
!macro WaitUntilUnused
    ${Do}
        FindWindow $0 XLMAIN
        StrCpy $1 ""
        !insertmacro NoteIfRunning python.exe
        !insertmacro NoteIfRunning pythonw.exe
        ${If} $0 <> 0
            !insertmacro AskToClose "Excel is open. Save your work, and close every window of Excel."
        ${ElseIf} $1 != ""
            !insertmacro AskToClose "xl-timetable is running. Close its window."
        ${Else}
            ${Break}
        ${EndIf}
    ${Loop}
!macroend

!macro NoteIfRunning name
    ${If} ${FileExists} "${OURS}\${name}"
        ClearErrors
        FileOpen $2 "${OURS}\${name}" a
        ${IfThen} ${Errors} ${|} StrCpy $1 running ${|}
        FileClose $2
    ${EndIf}
!macroend

!macro Shortcut path option
    GetFullPathName /SHORT $1 "${OURS}" ; Wine's shortcuts lose letters outside the code page.
    CreateShortcut "${path}.lnk" "$1\pythonw.exe" "-m xl_timetable.desktop ${option}" "$1\xl-timetable.ico"
!macroend

!macro RemoveShortcuts
    Delete "$SMPROGRAMS\xl-timetable.lnk"
    Delete "$SENDTO\xl-timetable (build).lnk"
    Delete "$SENDTO\xl-timetable (check).lnk"
    Delete "$SENDTO\xl-timetable (share).lnk"
    Delete "$DESKTOP\xl-timetable.lnk"
!macroend

Section "The Timetable tab in Excel" Tab
SectionEnd

Section "A shortcut on the desktop" Desktop
SectionEnd

Section -Program
    !insertmacro WaitUntilUnused
    Call SetEarlierAside
    DetailPrint "Copying the files..."
    SetDetailsPrint none
    ClearErrors
    SetOutPath "${OURS}"
    File /r "${PROGRAM}/*"
    ${If} ${Errors}
        Push "The files could not be written to $INSTDIR. The disk may be full."
        Call Fail
    ${EndIf}
    SetDetailsPrint both
    Call Prepare
    SetDetailsPrint none
    Call Register
    RMDir /r "${EARLIER}"
    SetDetailsPrint both
SectionEnd

Function .onInit
    ${IfNot} ${AtLeastWin10}
        MessageBox MB_ICONSTOP "xl-timetable needs Windows 10 or later." /SD IDOK
        !insertmacro GiveUp ${FAILED} "This Windows is older than Windows 10."
    ${EndIf}
    ; An upgrade starts from the earlier choices.
    ReadRegStr $1 HKCU "${LISTING}" Choices
    ${GetParameters} $0
    ClearErrors
    ${GetOptions} "$0 $1" /NOTAB $2
    ${IfNot} ${Errors}
        !insertmacro UnselectSection ${Tab}
    ${EndIf}
    ClearErrors
    ${GetOptions} "$0 $1" /NODESKTOP $2
    ${IfNot} ${Errors}
        !insertmacro UnselectSection ${Desktop}
    ${EndIf}
FunctionEnd

; The earlier version is kept until the new one has run. If it is aside already, an upgrade was cut off.
; xl-timetable.cmd is written first, and so marks the folder as ours.
Function SetEarlierAside
    ${If} ${FileExists} "${OURS}\*"
    ${AndIfNot} ${FileExists} "$INSTDIR\xl-timetable.cmd"
        MessageBox MB_ICONSTOP "${OURS} belongs to something else." /SD IDOK
        !insertmacro GiveUp ${FAILED} "${OURS} belongs to something else."
    ${EndIf}
    CreateDirectory $INSTDIR
    FileOpen $0 "$INSTDIR\xl-timetable.cmd" w
    FileWrite $0 '@"%~dp0program\python.exe" -m xl_timetable %*$\r$\n'
    FileClose $0
    SetDetailsPrint none
    ${If} ${FileExists} "${EARLIER}\*"
        RMDir /r "${OURS}"
    ${EndIf}
    ${DoWhile} ${FileExists} "${OURS}\*"
        ClearErrors
        Rename "${OURS}" "${EARLIER}"
        ${If} ${Errors}
            !insertmacro AskToClose "A program is using ${OURS}. Close it."
        ${EndIf}
    ${Loop}
    SetDetailsPrint both
FunctionEnd

Function Prepare
    DetailPrint "Preparing the search, and trying it. This takes two or three minutes..."
    ${IfNot} ${Silent} ; The bar is full by now, so it is made to run to and fro.
        ${NSD_AddStyle} $mui.InstFilesPage.ProgressBar ${PBS_MARQUEE}
        SendMessage $mui.InstFilesPage.ProgressBar ${PBM_SETMARQUEE} 1 0
    ${EndIf}
    ${If} ${SectionIsSelected} ${Tab}
        StrCpy $0 ""
        StrCpy $Advice "Start Excel, and look for the Timetable tab.$\n$\n"
    ${Else}
        StrCpy $0 "--to ."
    ${EndIf}
    nsExec::ExecToStack '${PYTHON} -m xl_timetable install $0'
    Pop $0
    Pop $1
    ${If} $0 != 0
        ${IfThen} $1 == "" ${|} StrCpy $1 "Its Python did not start ($0). A security policy may forbid it." ${|}
        Push $1
        Call Fail
    ${EndIf}
    !insertmacro Log $1
    ${IfNot} ${SectionIsSelected} ${Tab}
        Delete "$APPDATA\Microsoft\Excel\XLSTART\xl-timetable.xlam"
    ${EndIf}
    StrCpy $Advice "$AdviceTo build without macros, drop a workbook on the xl-timetable shortcut, or right-click it \
        and choose Send to > xl-timetable (build)."
    ; The add-in's Python never writes bytecode. The trial has written all that it needs of the libraries left out.
    DetailPrint "Finishing..."
    nsExec::Exec '${PYTHON} -m compileall -q -x "site-packages.(${TRIED})" Lib'
    Pop $0
FunctionEnd

Function Fail
    Pop $1
    SetDetailsPrint none
    SetOutPath $TEMP
    RMDir /r "${OURS}"
    ${If} ${FileExists} "${EARLIER}\*"
        Rename "${EARLIER}" "${OURS}"
    ${Else}
        Delete "$INSTDIR\xl-timetable.cmd"
        RMDir $INSTDIR
    ${EndIf}
    MessageBox MB_ICONSTOP "xl-timetable was not installed.$\n$\n$1" /SD IDOK
    !insertmacro GiveUp ${FAILED} $1
FunctionEnd

Function Register
    WriteUninstaller "$INSTDIR\uninstall.exe"
    !insertmacro RemoveShortcuts
    StrCpy $OUTDIR $DOCUMENTS ; The shortcuts' working folder.
    !insertmacro Shortcut "$SMPROGRAMS\xl-timetable" ""
    !insertmacro Shortcut "$SENDTO\xl-timetable (build)" ""
    !insertmacro Shortcut "$SENDTO\xl-timetable (check)" --check
    !insertmacro Shortcut "$SENDTO\xl-timetable (share)" --share
    StrCpy $0 ""
    ${If} ${SectionIsSelected} ${Desktop}
        !insertmacro Shortcut "$DESKTOP\xl-timetable" ""
    ${Else}
        StrCpy $0 "/NODESKTOP"
    ${EndIf}
    ${IfNot} ${SectionIsSelected} ${Tab}
        StrCpy $0 "$0 /NOTAB"
    ${EndIf}
    WriteRegStr HKCU "${LISTING}" Choices $0
    WriteRegStr HKCU "${LISTING}" DisplayName xl-timetable
    WriteRegStr HKCU "${LISTING}" DisplayVersion ${VERSION}
    WriteRegStr HKCU "${LISTING}" DisplayIcon "${OURS}\xl-timetable.ico"
    WriteRegStr HKCU "${LISTING}" InstallLocation $INSTDIR
    WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${LISTING}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${LISTING}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${LISTING}" NoModify 1
    WriteRegDWORD HKCU "${LISTING}" NoRepair 1
FunctionEnd

Function OpenWindow
    ExecShell open "$SMPROGRAMS\xl-timetable.lnk"
FunctionEnd

; Not through Python, which may be the very thing that is broken.
Section Uninstall
    !insertmacro WaitUntilUnused
    DetailPrint "Removing the files..."
    SetDetailsPrint none
    SetOutPath $TEMP
    Delete "$APPDATA\Microsoft\Excel\XLSTART\xl-timetable.xlam"
    RMDir /r "$LOCALAPPDATA\xl-timetable"
    !insertmacro RemoveShortcuts
    RMDir /r "${OURS}"
    RMDir /r "${EARLIER}"
    Delete "$INSTDIR\xl-timetable.cmd"
    Delete "$INSTDIR\uninstall.exe"
    RMDir $INSTDIR
    Delete "${LOG}"
    DeleteRegKey HKCU "${LISTING}"
    SetDetailsPrint both
SectionEnd
