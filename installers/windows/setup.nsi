; Installs for one user, without administrator rights. build.py defines VERSION, PROGRAM, ROOT and SETUP.
; Messages and settings are in $LOCALAPPDATA\NavtexDesk, which nothing here touches.
Unicode true
ManifestDPIAware true
RequestExecutionLevel user
Name "NavtexDesk"
OutFile "${SETUP}"
InstallDir "$LOCALAPPDATA\Programs\NavtexDesk"

!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\NavtexDesk"
!define WINDOW "$INSTDIR\navtexdesk-window.exe"
!define MUI_FINISHPAGE_RUN "${WINDOW}"

!include LogicLib.nsh
!include MUI2.nsh
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A running program cannot be opened for writing.
!macro WaitUntilClosed FILE
  ${DoWhile} ${FileExists} "$INSTDIR\${FILE}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${FILE}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL "NavtexDesk is running. Close it first." /SD IDCANCEL IDCANCEL`
      Abort
    ${EndIf}
  ${Loop}
!macroend

!macro RemoveProgram
  !insertmacro WaitUntilClosed navtexdesk.exe
  !insertmacro WaitUntilClosed navtexdesk-window.exe
  ${If} ${FileExists} "$INSTDIR\navtexdesk.exe"
    RMDir /r "$INSTDIR\_internal"
    RMDir /r "$INSTDIR\manual"
  ${EndIf}
  Delete "$INSTDIR\navtexdesk.exe"
  Delete "${WINDOW}"
  Delete "$INSTDIR\LICENSE.txt"
!macroend

Section
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR\manual"
  File /r "${ROOT}\docs\*"
  SetOutPath "$INSTDIR"
  File /r "${PROGRAM}\*"
  File /oname=LICENSE.txt "${ROOT}\LICENSE"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\NavtexDesk.lnk" "${WINDOW}"
  CreateShortcut "$SMPROGRAMS\NavtexDesk demonstration.lnk" "${WINDOW}" demo
  CreateShortcut "$DESKTOP\NavtexDesk.lnk" "${WINDOW}"
  WriteRegStr HKCU "${LISTING}" DisplayName NavtexDesk
  WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTING}" DisplayIcon "${WINDOW}"
  WriteRegStr HKCU "${LISTING}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${LISTING}" NoModify 1
  WriteRegDWORD HKCU "${LISTING}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RemoveProgram
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\NavtexDesk.lnk"
  Delete "$SMPROGRAMS\NavtexDesk demonstration.lnk"
  Delete "$DESKTOP\NavtexDesk.lnk"
  DeleteRegKey HKCU "${LISTING}"
SectionEnd
