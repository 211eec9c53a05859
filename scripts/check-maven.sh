#!/usr/bin/env bash
# Installs the library, then builds and runs a Maven project that depends on it, in another folder.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
version=$(cat "$root/target/classes/org/nonprobj/version.txt")

mkdir -p "$work/library" "$work/user/src/main/java"
cp -R "$root"/{pom.xml,.mvn,src} "$work/library"
(cd "$work/library" && mvn -B -q -Dmaven.test.skip=true -Prelease install)
built=$work/library/target
ls "$built/nonprobj-$version"-{sources,javadoc}.jar >/dev/null

fail() {
  echo "check-maven: $1" >&2
  exit 1
}

# R's Java packages share one class path, so a class outside our package could meet another version.
if jar tf "$built/nonprobj.jar" | grep '\.class$' | grep -v '^org/nonprobj/'; then
  fail "nonprobj.jar holds classes that are not relocated"
fi
[ "$(wc -c <"$built/nonprobj.jar")" -lt 5000000 ] || fail "nonprobj.jar is too large for an R package"
for library in "$built"/lib/*.jar; do
  grep -qF "lib/${library##*/}" "$root/pom.xml" || fail "the Class-Path in pom.xml lacks ${library##*/}"
done

formats=$root/test-fixtures/formats
estimate=(estimate --pop-totals "$formats/totals.csv" --selection '~ age' --target '~ income' --data)
java -jar "$built/nonprobj.jar" "${estimate[@]}" "$formats/poll.csv" | grep income >"$work/expected"
for format in xlsx sas7bdat parquet; do
  java -jar "$built/nonprobj.jar" "${estimate[@]}" "$formats/poll.$format" | grep income | cmp - "$work/expected"
done
cp "$root/nonprobj" "$work/library"
(ulimit -v 2000000 && "$work/library/nonprobj" "${estimate[@]}" "$formats/poll.sav") | grep income | cmp - "$work/expected"
said=$(ulimit -v 2000000 && JAVA_OPTS=-Xmx3g "$work/library/nonprobj" --version 2>&1) || true
grep -q 'ulimit -v' <<<"$said" || fail "a heap past the limit on memory gave: $said"

rm -r "${built:?}/lib"
java -jar "$built/nonprobj.jar" "${estimate[@]}" "$formats/poll.csv" | grep income | cmp - "$work/expected"
for format in xlsx sas7bdat parquet; do
  said=$(java -jar "$built/nonprobj.jar" "${estimate[@]}" "$formats/poll.$format" 2>&1 || true)
  grep -q 'folder lib' <<<"$said" || fail "without its libraries, poll.$format gave: $said"
done

cd "$work/user"
cat >pom.xml <<POM
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId><artifactId>user</artifactId><version>1</version>
  <properties><maven.compiler.release>17</maven.compiler.release></properties>
  <dependencies>
    <dependency><groupId>org.nonprobj</groupId><artifactId>nonprobj</artifactId><version>$version</version></dependency>
  </dependencies>
  <build><plugins>
    <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
  </plugins></build>
</project>
POM
cat >src/main/java/User.java <<'JAVA'
import java.nio.file.Path;
import org.nonprobj.*;

public class User {
  public static void main(String[] args) {
    SurveyDesign survey = SurveyDesign.of(Csv.read(Path.of(args[0], "survey.csv"))).weights("weight");
    Nonprob request = Nonprob.data(Csv.read(Path.of(args[0], "nonprob.csv"))).svydesign(survey);
    System.out.println(request.selection("~ x1 + x2 + age + size + urban").target("~ y_num").fit());
  }
}
JAVA
mvn -B -q compile org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath -Dmdep.outputFile=classpath
if grep -E 'picocli|jackson|JRI|jmh|fastexcel|parso|parquet|aircompressor|slf4j|tribuo' classpath; then
  fail "a user of the library inherits dependencies that are not the library's"
fi
# The golden case ipw-logit-mle.
java -cp "target/classes:$(cat classpath)" User "$root/test-fixtures/golden" | grep -F 'y_num: 2.33392 (SE 0.07998'
echo "check-maven: passed"
