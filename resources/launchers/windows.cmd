@echo off
rem The command line of the packaged app, in its bin folder.
setlocal
set ELECTRON_RUN_AS_NODE=1
if not defined SETSCOPE_NODE set "SETSCOPE_NODE=%~dp0..\SETscope.exe"
"%SETSCOPE_NODE%" "%~dp0..\resources\app\bin\setscope.js" %*
exit /b %errorlevel%
