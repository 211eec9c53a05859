#!/bin/sh
# Makes inst/java/nonprobj.jar match the Java sources. Run from the package's root.
# With --pack, it then leaves what a source package needs: the jar and the test data, and no Java sources.
set -e
jar=inst/java/nonprobj.jar

fail() {
  echo "nonprobj: $1" >&2
  exit 1
}

is_project() {
  [ -f "$1/pom.xml" ] && [ -d "$1/src/main/java/org/nonprobj" ]
}

described() {
  "$R_HOME/bin/Rscript" --vanilla -e "cat(read.dcf('DESCRIPTION', '$1'))"
}

# R CMD build and remotes work on a copy of the package alone. The links in java/ bring the sources into it.
# In a clone without links they are text files, and the copy needs another way back to the sources.
if is_project ..; then
  project=..
  is_project java || (cd .. && pwd) >java/project
elif is_project java; then
  project=java
elif [ -f java/project ] && is_project "$(cat java/project)"; then
  project=$(cat java/project)
elif [ -f "$jar" ] && [ ! -e java/pom.xml ] && [ ! -e java/project ]; then
  exit 0
elif grep -Eq '^RemoteType: (xgit|git2r)' DESCRIPTION; then
  project=$(mktemp -d)
  trap 'rm -rf "$project"' EXIT
  { git clone -q --no-checkout -- "$(described RemoteUrl)" "$project" &&
    git -C "$project" checkout -q "$(described RemoteSha)"; } ||
    fail "git could not fetch the Java sources; its messages are above. Clone the repository and run \
R CMD INSTALL r-package."
else
  fail "this copy of the package cannot reach the Java sources, so it would lack its jar. In a whole clone of \
the repository, run R CMD INSTALL r-package. Without symbolic links, R CMD build works only after that."
fi

sources=$(cd "$project" && find -L pom.xml src/main -type f | LC_ALL=C sort | xargs cat | cksum)
if [ ! -f "$jar" ] || [ "$sources" != "$(cat java/sources.cksum 2>/dev/null)" ]; then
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
fi

if [ "${1-}" = --pack ]; then
  fixtures=tests/testthat/fixtures
  if [ ! -d "$fixtures" ]; then
    rm -f "$fixtures"
    cp -R "$project/test-fixtures" "$fixtures"
  fi
  rm -rf java/pom.xml java/src java/target java/project
fi
