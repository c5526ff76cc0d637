@echo off
rem Removes gate-xl for this user. The work is in gate_xl.addin.install.double_click, which sets the exit codes.
setlocal
title Uninstall gate-xl
set "here=%~dp0"
if not exist "%here%python\python.exe" goto packed
rem A folder that we stand in cannot be removed.
cd /d "%SystemRoot%"
"%here%python\python.exe" -B -m gate_xl.addin.install.double_click uninstall
if %errorlevel% equ 0 goto done
if %errorlevel% equ 42 goto installed_copy
if %errorlevel% equ 41 goto failed
echo.
echo Uninstall could not run. Unpack the zip again, and double-click Uninstall there.
goto failed
:packed
echo Unpack the zip first: right-click it and choose Extract All. Then double-click Uninstall in the new folder.
:failed
pause
exit /b 1
:done
pause
exit /b 0
:installed_copy
rem Python cannot remove its own folder. This file moves out first, since an open file would keep the folder there.
rem The last line is read whole, so it runs to its end without the file.
set "aside=%TEMP%\gate-xl-uninstall.tmp"
move /y "%here%Uninstall.cmd" "%aside%" >nul & rmdir /s /q "%here%" & rmdir "%here%.." 2>nul & del "%aside%" & pause & exit 0
