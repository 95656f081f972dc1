@echo off
rem Runs eigenstep on Java 17 or later; a JRE is enough. JAVA_HOME selects the Java, and JAVA_OPTS adds JVM flags.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"

"%JAVA%" --list-modules >nul 2>&1
if errorlevel 1 (
  echo eigenstep: cannot run Java; install Java 17 or later, or correct JAVA_HOME 1>&2
  exit /b 2
)

set "VECTOR="
"%JAVA%" --describe-module jdk.incubator.vector >nul 2>&1
if not errorlevel 1 set "VECTOR=--add-modules=jdk.incubator.vector"

"%JAVA%" %VECTOR% -XX:MaxRAMPercentage=75 "@%~dp0jit.options" %JAVA_OPTS% -cp "%~dp0..\lib\*" io.eigenstep.cli.Main %*
exit /b %ERRORLEVEL%
