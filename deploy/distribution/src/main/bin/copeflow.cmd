@echo off
rem Runs Copeflow from the jars in ..\lib. It needs only Java, version 17 or later.
rem COPEFLOW_OPTS holds extra JVM options, such as -Xmx8g, and COPEFLOW_CLASSPATH the jars of models of your own.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "JARS=%~dp0..\lib\*"
if defined COPEFLOW_CLASSPATH set "JARS=%JARS%;%COPEFLOW_CLASSPATH%"
"%JAVA%" -version >nul 2>&1 || (
  echo copeflow: Java 17 or later was not found; install it, or set JAVA_HOME. 1>&2
  exit /b 1
)
"%JAVA%" -XX:MaxRAMPercentage=70 -XX:+UseParallelGC -XX:NewRatio=5 --enable-native-access=ALL-UNNAMED --add-exports java.base/jdk.internal.module=ALL-UNNAMED %COPEFLOW_OPTS% -cp "%JARS%" org.copeflow.cli.Main %*
exit /b %ERRORLEVEL%
