#!/bin/sh
# Makes inst/java/nonprobj.jar match the Java sources. Run from the package's root.
set -e
jar=inst/java/nonprobj.jar

fail() {
  echo "nonprobj: $1" >&2
  exit 1
}

if [ ! -d java/src/main ]; then
  [ -f "$jar" ] && exit 0
  fail "there is neither a jar nor the Java sources. Install from a whole clone of the repository \
(on Windows, cloned with core.symlinks=true), or from the source package that R CMD build makes."
fi

sources=$(cd java && find -L pom.xml src/main -type f | LC_ALL=C sort | xargs cat | cksum)
if [ -f "$jar" ] && [ "$sources" = "$(cat java/sources.cksum 2>/dev/null)" ]; then
  exit 0
fi

if [ -L java/pom.xml ]; then project=..; else project=java; fi
built=$project/target/nonprobj.jar
if [ ! -f "$built" ] || [ -n "$(find "$project/pom.xml" "$project/src/main" -newer "$built")" ]; then
  command -v mvn >/dev/null ||
    fail "building the jar needs Maven and a JDK 17 or later (Debian: apt install maven default-jdk). \
The source package that R CMD build makes installs without them."
  echo "nonprobj: building the jar with Maven"
  # R's library path can point Maven's java at the libraries of another JDK.
  (cd "$project" && unset LD_LIBRARY_PATH && mvn -B -q -Dmaven.test.skip=true package) ||
    fail "Maven could not build the jar; its messages are above."
fi
mkdir -p inst/java
cp "$built" "$jar"
echo "$sources" >java/sources.cksum
