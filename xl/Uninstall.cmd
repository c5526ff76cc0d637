@echo off
rem Removes gate-xl for this user. The work is in gate_xl.addin.double_click, which sets the exit codes.
setlocal
title Uninstall gate-xl
set "here=%~dp0"
if not exist "%here%python\python.exe" goto packed
rem A folder that we stand in cannot be removed.
cd /d "%SystemRoot%"
"%here%python\python.exe" -B -m gate_xl.addin.double_click uninstall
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
rem Python cannot remove its own folder. This is one line, because this file goes with it.
rmdir /s /q "%here%" & rmdir "%here%.." 2>nul & pause & exit 0
