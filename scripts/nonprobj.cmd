@echo off
rem Runs the command line from the unpacked download. JAVA_OPTS goes to Java.
rem Paths stay in quotes and out of blocks, since a folder's name may hold a parenthesis or an ampersand.
setlocal EnableExtensions DisableDelayedExpansion

rem Java cannot start from a folder with letters outside the code page. A short name, where there is one, has none.
set "here=%~sdp0"
set "jar=%here%nonprobj.jar"
if not exist "%jar%" goto no_jar

set "java=%here%runtime\bin\java.exe"
if exist "%java%" goto found
if not defined JAVA_HOME goto on_path
set "java=%JAVA_HOME:"=%\bin\java.exe"
if exist "%java%" goto found
>&2 echo Error: nonprobj needs Java 17 or later, and JAVA_HOME has no bin\java.exe. Correct it, or unset it.
exit /b 1
:on_path
set "java="
for %%f in (java.exe) do set "java=%%~$PATH:f"
if defined java goto found
>&2 echo Error: nonprobj needs Java 17 or later. Install it, or set JAVA_HOME.
exit /b 1

:found
rem An archive of the classes that a typical run loads saves much of Java's start-up. It fits one Java and one jar.
rem Where Java cannot make one, an empty file stops further tries.
set "flags=-XX:-UsePerfData -XX:MaxRAMPercentage=75"
set "cache=%LOCALAPPDATA%\nonprobj"
if not defined LOCALAPPDATA set "cache=%here%lib"
for %%f in ("%java%") do set "key=%%~zf-%%~tf"
for %%f in ("%jar%") do set "key=%key%-%%~zf-%%~tf-%here%"
set "key=%key:\=-%"
set "key=%key:/=%"
set "key=%key::=%"
set "key=%key: =%"
set "archive=%cache%\%key%.jsa"
if exist "%archive%" goto run

rem Java 17 is the first to know this option, so no version has to be parsed.
"%java%" --enable-native-access=ALL-UNNAMED -version >nul 2>&1 <nul
if errorlevel 1 goto unfit
call :make_archive >nul 2>&1 <nul

:run
set "share=-Xshare:auto"
if exist "%archive%" for %%f in ("%archive%") do if not "%%~zf"=="0" set "share=-XX:SharedArchiveFile=%%~sf"

rem The output is UTF-8, so the console is too while the command runs.
set "page="
for /f "tokens=2 delims=:." %%p in ('"%SystemRoot%\System32\chcp.com" ^<nul 2^>nul') do set "page=%%p"
if defined page "%SystemRoot%\System32\chcp.com" 65001 >nul 2>&1 <nul
"%java%" "%share%" -Xlog:disable -XX:+DisplayVMOutputToStderr %flags% %JAVA_OPTS% -jar "%jar%" %*
set "status=%errorlevel%"
if defined page "%SystemRoot%\System32\chcp.com" %page% >nul 2>&1 <nul
exit /b %status%

:make_archive
mkdir "%cache%"
for %%f in ("%cache%") do set "draft=%%~sf\%random%%random%.tmp"
type nul >"%archive%"
if not exist "%archive%" exit /b
"%java%" %flags% -Xshare:dump "-XX:SharedClassListFile=%here%lib\classes.txt" "-XX:SharedArchiveFile=%draft%" -XX:+SuppressFatalErrorMessage -XX:-CreateCoredumpOnCrash -cp "%jar%"
if not errorlevel 1 move /y "%draft%" "%archive%"
del /f /q "%draft%"
for /f "skip=3 delims=" %%f in ('dir /b /o-d "%cache%\*.jsa"') do del /f /q "%cache%\%%f"
exit /b

:unfit
if exist "%here%runtime\bin\java.exe" goto bad_folder
>&2 echo Error: nonprobj needs Java 17 or later. Install it, or set JAVA_HOME. "%java%" says:
"%java%" -version
exit /b 1

:bad_folder
"%java%" -version
>&2 echo Error: The bundled Java cannot start. It may not know a letter of this folder's path. Move the folder to a plain one, such as C:\nonprobj.
exit /b 1

:no_jar
>&2 echo Error: "%jar%" is missing. Unpack the whole zip, and leave this file in its folder.
exit /b 1
