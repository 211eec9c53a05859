# The part of ./nonprobj that only a checkout has: it builds the jar when the sources have changed.
# shellcheck shell=sh disable=SC2154

jar=$home/target/nonprobj.jar
classes=$home/target/classes.txt
if [ -w "$home/target" ] || [ ! -e "$home/target" ]; then cache=$home/target; fi

jar_is_stale() {
  [ ! -f "$jar" ] || [ -n "$(find "$home/pom.xml" "$home/src/main" -newer "$jar" 2>/dev/null | head -n 1)" ]
}

classes_are_stale() {
  [ -w "$home/target" ] && { [ ! -f "$classes" ] || [ -n "$(find "$jar" -newer "$classes")" ]; }
}

build() {
  command -v mvn >/dev/null || fail "Building nonprobj needs Maven. Install it, such as with 'apt install maven'."
  echo "Building $jar" >&2
  if ! log=$(cd "$home" && MAVEN_OPTS="$thrift ${MAVEN_OPTS:-}" mvn -B -q -Dmaven.test.skip=true package 2>&1); then
    rm -f "$jar"
    echo "$log" >&2
    fail "The build failed. It needs a JDK of version 17 or later, and the network on first use."
  fi
}

# Lists the classes that a typical run loads, for the launchers' archive.
list_classes() {
  : >"$classes.$$"
  typical_run "-XX:DumpLoadedClassList=$classes.$$"
  mv -f "$classes.$$" "$classes"
  rm -f "$cache"/nonprobj*.jsa
}

building=$home/target/.building
if [ -e "$building" ] || jar_is_stale || classes_are_stale; then
  check_java
  mkdir -p "$home/target" 2>/dev/null && [ -w "$home/target" ] || fail "Cannot build in $home: you lack the permission."
  (
    if command -v flock >/dev/null; then flock 9; fi
    # The mark makes other runs wait, and outlives a build that was interrupted.
    if [ -e "$building" ] || jar_is_stale; then
      : >"$building"
      build
      rm -f "$building"
    fi
    if classes_are_stale; then list_classes; fi
  ) 9>"$home/target/.lock" </dev/null
fi
