@echo off
rem Installs gate-xl for this user, or upgrades it. The work is in gate_xl.addin.install.double_click, which sets the exit codes.
setlocal
title Install gate-xl
if not exist "%~dp0python\python.exe" goto packed
"%~dp0python\python.exe" -B -m gate_xl.addin.install.double_click install
if %errorlevel% equ 0 goto done
if %errorlevel% equ 41 goto failed
echo.
echo Install could not run, and nothing was changed. Unpack the zip again and retry.
echo If Windows or its Smart App Control said that the program is blocked, show that to IT.
goto failed
:packed
echo Unpack the zip first: right-click it and choose Extract All. Then double-click Install in the new folder.
:failed
pause
exit /b 1
:done
pause
exit /b 0
