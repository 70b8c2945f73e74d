; The Windows installer. It is compiled in the folder of the package's contents, and is given
; VERSION, BITS (32 or 64), OUTPUT, and DELETE_PRESETS, a file that deletes each preset by name.

; A 64-bit installer also runs where there is no 32-bit system. Not every NSIS can make one.
!if ${BITS} == 64
!if /FileExists "${NSISDIR}/Stubs/zlib-amd64-unicode"
  Target amd64-unicode
!endif
!endif
Unicode true
ManifestDPIAware true
RequestExecutionLevel admin

Name "Fadline ${VERSION}"
OutFile "${OUTPUT}"
InstallDir "$PROGRAMFILES${BITS}\Fadline"
LicenseData "LICENSE.txt"

!define CLAP "$COMMONFILES${BITS}\CLAP"
!define VST3 "$COMMONFILES${BITS}\VST3"
; For all users, $APPDATA is ProgramData.
!define PRESETS "$APPDATA\VST3 Presets\Fadline\Fadline"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Fadline"

Page license
Page instfiles
UninstPage uninstConfirm
UninstPage instfiles

Section
  ; A file that is in use makes these ask to try again, and the earlier version stays whole.
  AllowSkipFiles off
  SetOutPath "${CLAP}"
  File "Fadline.clap"
  SetOutPath "${VST3}"
  File /r "Fadline.vst3"
  SetShellVarContext all
  SetOutPath "${PRESETS}"
  File "VST3 Presets\Fadline\Fadline\*.vstpreset"

  SetOutPath "$INSTDIR"
  File "LICENSE.txt" "THIRD-PARTY-NOTICES.txt"
  WriteUninstaller "$INSTDIR\Uninstall.exe"
  SetRegView ${BITS}
  WriteRegStr HKLM "${LISTING}" "DisplayName" "Fadline"
  WriteRegStr HKLM "${LISTING}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKLM "${LISTING}" "UninstallString" '"$INSTDIR\Uninstall.exe"'
  WriteRegDWORD HKLM "${LISTING}" "NoModify" 1
  WriteRegDWORD HKLM "${LISTING}" "NoRepair" 1
SectionEnd

Section Uninstall
  ; Windows keeps a library that a DAW has loaded from being deleted.
  retry:
  Delete "${CLAP}\Fadline.clap"
  RMDir /r "${VST3}\Fadline.vst3"
  IfFileExists "${CLAP}\Fadline.clap" in_use
  IfFileExists "${VST3}\Fadline.vst3" in_use removed
  in_use:
  MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Fadline is in use. Close your DAW and try again." /SD IDCANCEL IDRETRY retry
  Abort
  removed:
  ; These go only if no other plugin is in them.
  RMDir "${CLAP}"
  RMDir "${VST3}"

  SetShellVarContext all
  !include /CHARSET=UTF8 "${DELETE_PRESETS}"
  RMDir "${PRESETS}"
  RMDir "$APPDATA\VST3 Presets\Fadline"
  RMDir "$APPDATA\VST3 Presets"

  Delete "$INSTDIR\LICENSE.txt"
  Delete "$INSTDIR\THIRD-PARTY-NOTICES.txt"
  Delete "$INSTDIR\Uninstall.exe"
  RMDir "$INSTDIR"
  SetRegView ${BITS}
  DeleteRegKey HKLM "${LISTING}"
SectionEnd
