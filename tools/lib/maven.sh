# shellcheck shell=bash
# Runs Maven on the project in $ROOT. Sourced after jdk.sh.

maven() {
  if ! command -v mvn >/dev/null; then
    echo "error: building Lobatto needs Maven 3.8 or later: apt install maven, or brew install maven" >&2
    return 1
  fi
  # Maven's own libraries use Unsafe and native code, of which Java 25 would warn.
  local options="--sun-misc-unsafe-memory-access=allow --enable-native-access=ALL-UNNAMED -XX:TieredStopAtLevel=1"
  options="$options -Djansi.noreset=true"
  (cd "$ROOT" && MAVEN_OPTS="$options ${MAVEN_OPTS:-}" mvn --batch-mode --no-transfer-progress "$@")
}
