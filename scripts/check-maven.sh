#!/usr/bin/env bash
# Builds and runs a Maven project that depends on the library, in another folder.
# `mvn -Prelease install` must have run already.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
version=$(cat "$root/target/classes/org/nonprobj/version.txt")

ls "$root/target/nonprobj-$version"-{sources,javadoc}.jar >/dev/null

fail() {
  echo "check-maven: $1" >&2
  exit 1
}

cd "$work"
mkdir -p src/main/java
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
if grep -E 'picocli|jackson|JRI|jmh|fastexcel|aalto|parso|parquet|aircompressor|slf4j|tribuo' classpath; then
  fail "a user of the library inherits dependencies that are not the library's"
fi
# The golden case ipw-logit-mle.
java -cp "target/classes:$(cat classpath)" User "$root/test-fixtures/golden" | grep -F 'y_num: 2.33392 (SE 0.07998'
echo "check-maven: passed"
