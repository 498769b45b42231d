@echo off
rem Runs Thaw on Windows. JAVA_HOME picks the JVM, and JAVA_OPTS takes the place of conf\jvm.options.
setlocal
set "THAW=%~dp0.."
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
if not defined JAVA_OPTS set JAVA_OPTS="@%THAW%\conf\jvm.options"
"%JAVA%" -XX:MaxRAMPercentage=75 -Dsun.misc.unsafe.memory.access=allow "-Dthaw.home=%THAW%" -Dthaw.name=thaw %JAVA_OPTS% -cp "%THAW%\lib\*" dev.thaw.cli.Main %*
exit /b %ERRORLEVEL%
