# shellcheck shell=bash
# Keeps a build of the sources in $ROOT for the launcher. Sourced after maven.sh.
#
# A build is a folder named after a checksum of the sources. It appears by one rename and never changes, so a run is
# not disturbed by a later build, nor by the tests.

fingerprint() {
  (cd "$ROOT" && find pom.xml src/main native/src/main tools/lib -type f -exec cksum {} + | LC_ALL=C sort) |
    cksum | tr ' ' -
}

# Whether a build is there, with every jar that it takes from Maven's repository.
is_complete() {
  local jars jar
  [ -f "$1/lobatto.jar" ] || return 1
  IFS=: read -r -a jars <<<"$(<"$1/libraries")"
  for jar in "${jars[@]}"; do
    [ -f "$jar" ] || return 1
  done
}

# Takes a lock that is a link to its holder's process id, and so is known to be stale when that process is gone.
lock() {
  local holder told=
  until ln -s $$ "$1" 2>/dev/null; do
    holder=$(readlink "$1") || { [ -w "${1%/*}" ] && [ ! -e "$1" ] && sleep 0.1 && continue; } || return 1
    if kill -0 "$holder" 2>/dev/null; then
      [ -n "$told" ] || echo "Waiting for another build of Lobatto (process $holder)..." >&2
      told=yes
      sleep 0.3
    elif [ "$(readlink "$1")" = "$holder" ]; then
      rm -f "$1"
    fi
  done
}

build_into() {
  local builds=${1%/*} work=${1%/*}/work-$$
  echo "Building Lobatto, once for these sources..." >&2
  find "$builds" -mindepth 1 -maxdepth 1 -type d -exec rm -rf {} +
  mkdir -p "$work/result"
  if ! maven -Doutput.directory="$work" -Dmdep.outputFile="$work/result/libraries" -DincludeScope=runtime \
    compile jar:jar dependency:build-classpath </dev/null >"$builds/log" 2>&1; then
    tail -n 30 "$builds/log" >&2
    echo "error: the build failed; its whole output is in $builds/log" >&2
    return 1
  fi
  mv "$work"/lobatto-*.jar "$work/result/lobatto.jar"
  mv "$work/result" "$1"
  rm -rf "$work"
}

# Sets BUILD to the folder of an up-to-date build, and CLASS_PATH to its jars.
ensure_build() {
  local builds=$ROOT/target/launcher
  if ! { mkdir -p "$builds" 2>/dev/null && [ -w "$builds" ]; }; then
    builds=$LOBATTO_CACHE/launcher-$(cksum <<<"$ROOT" | tr ' ' -)
    mkdir -p "$builds"
  fi
  BUILD=$builds/$(fingerprint)
  if ! is_complete "$BUILD"; then
    # Where the file system has no links there is no lock, which matters only if two builds start at once.
    lock "$builds/lock" || true
    is_complete "$BUILD" || build_into "$BUILD" || { rm -f "$builds/lock" && exit 1; }
    rm -f "$builds/lock"
  fi
  # shellcheck disable=SC2034 # for the caller
  CLASS_PATH=$BUILD/lobatto.jar:$(<"$BUILD/libraries")
}
