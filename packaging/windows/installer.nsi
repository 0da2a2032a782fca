; HRV Toolbox for one user: nothing here needs an administrator. windows_installer.py supplies the ${VALUES}.
; Silent: setup.exe /S [/D=C:\folder], and Uninstall.exe /S.

; NSIS for Windows comes with 32-bit stubs alone; Debian's has 64-bit ones too, which a 64-bit Wine needs.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
  Target amd64-unicode
!else
  Unicode true
!endif

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define TITLE "HRV Toolbox"
!define WINDOW "$INSTDIR\hrvtoolbox-gui.exe"
!define STUDY_TYPE "HRVToolbox.Study"
!define CLASSES "Software\Classes"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\HRVToolbox"

Name "${TITLE}"
OutFile "${INSTALLER}"
RequestExecutionLevel user
ManifestDPIAware true
InstallDir "$LOCALAPPDATA\Programs\${TITLE}"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" InstallLocation
BrandingText "${TITLE} ${VERSION}"
; Both programs hold the same 25 MB of modules, which a dictionary of this size stores once.
SetCompressor /SOLID lzma
SetCompressorDictSize 32

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName "${TITLE}"
VIAddVersionKey /LANG=0 ProductVersion "${VERSION}"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 FileDescription "${TITLE} Setup"
VIAddVersionKey /LANG=0 CompanyName "${PUBLISHER}"
VIAddVersionKey /LANG=0 LegalCopyright "${PUBLISHER}. MIT licence."

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE French
!insertmacro MUI_LANGUAGE Polish

LangString Study ${LANG_ENGLISH} "HRV study"
LangString Study ${LANG_FRENCH} "Étude de VFC"
LangString Study ${LANG_POLISH} "Badanie HRV"
LangString Running ${LANG_ENGLISH} "${TITLE} is running. Close it, then try again."
LangString Running ${LANG_FRENCH} "${TITLE} est ouvert. Fermez-le, puis réessayez."
LangString Running ${LANG_POLISH} "${TITLE} jest uruchomiony. Zamknij go i spróbuj ponownie."
LangString TooOld ${LANG_ENGLISH} "${TITLE} needs 64-bit Windows 10 or later."
LangString TooOld ${LANG_FRENCH} "${TITLE} nécessite Windows 10 64 bits ou une version ultérieure."
LangString TooOld ${LANG_POLISH} "${TITLE} wymaga 64-bitowego systemu Windows 10 lub nowszego."

; Windows lets nobody write to a program that is running.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDRETRY +2
    Abort
  ${Loop}
!macroend

; Only what we installed is deleted: the folder may hold the user's own files too.
!macro RemoveProgram
  !insertmacro WaitUntilClosed "${WINDOW}"
  !insertmacro WaitUntilClosed "$INSTDIR\hrvtoolbox.exe"
  ${If} ${FileExists} "$INSTDIR\_internal\hrvtoolbox\*.*"
    RMDir /r "$INSTDIR\_internal"
    Delete "${WINDOW}"
    Delete "$INSTDIR\hrvtoolbox.exe"
    Delete "$INSTDIR\LICENSE.txt"
    Delete "$INSTDIR\THIRD-PARTY-LICENCES.txt"
  ${EndIf}
!macroend

Function .onInit
  ${IfNot} ${AtLeastWin10}
  ${OrIfNot} ${RunningX64}
    MessageBox MB_ICONSTOP "$(TooOld)" /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Section
  ; An older version's libraries must not mix with ours.
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${PROGRAM}\*"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  CreateShortcut "$SMPROGRAMS\${TITLE}.lnk" "${WINDOW}"

  WriteRegStr HKCU "${CLASSES}\.hrvstudy" "" "${STUDY_TYPE}"
  WriteRegStr HKCU "${CLASSES}\${STUDY_TYPE}" "" "$(Study)"
  WriteRegStr HKCU "${CLASSES}\${STUDY_TYPE}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${CLASSES}\${STUDY_TYPE}\shell\open\command" "" '"${WINDOW}" "%1"'

  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "${TITLE}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "${WINDOW}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" Publisher "${PUBLISHER}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\Uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\Uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" EstimatedSize ${SIZE_KB}
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1
  ${RefreshShellIcons}
SectionEnd

Section Uninstall
  !insertmacro RemoveProgram
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\${TITLE}.lnk"
  ReadRegStr $0 HKCU "${CLASSES}\.hrvstudy" ""
  ${If} $0 == "${STUDY_TYPE}"
    DeleteRegKey HKCU "${CLASSES}\.hrvstudy"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\${STUDY_TYPE}"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  ; The stored results can be made again. Preferences and autosaved studies stay.
  RMDir /r "$LOCALAPPDATA\hrvtoolbox\Cache"
  ${RefreshShellIcons}
SectionEnd
