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

# lock FILE SECONDS: takes a lock, which may be on a disk that other machines share. Process ids and clocks mean nothing
# there, so the holder keeps rewriting the file, and a lock that stays the same for so many seconds is stale.
lock() {
  local seen='' now since=$SECONDS told='' beat=0
  until (set -C && echo "$HOSTNAME $$" >"$1") 2>/dev/null; do
    [ -w "${1%/*}" ] || return 1
    [ -n "$told" ] || echo "Waiting for another build of Lobatto..." >&2
    told=yes
    sleep 0.2
    now=$(cat "$1" 2>/dev/null) || true
    if [ "$now" != "$seen" ]; then
      seen=$now since=$SECONDS
    elif [ $((SECONDS - since)) -gt "$2" ]; then
      [ -e "$1" ] || [ -L "$1" ] || return 1
      rm -f "$1"
      since=$SECONDS
    fi
  done
  {
    trap '' INT
    while sleep 0.3 && kill -0 $$; do
      echo "$HOSTNAME $$ $((++beat))" >"$1"
    done
    rm -f "$1"
  } </dev/null >/dev/null 2>&1 &
  HEARTBEAT=$!
}

unlock() {
  { kill "$HEARTBEAT" && wait "$HEARTBEAT"; } 2>/dev/null || true
  rm -f "$1"
}

build_into() {
  local builds=${1%/*} work=${1%/*}/work-$HOSTNAME-$$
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
    lock "$builds/lock" 15 || { echo "error: $builds cannot be written" >&2 && exit 1; }
    is_complete "$BUILD" || build_into "$BUILD" || { unlock "$builds/lock" && exit 1; }
    unlock "$builds/lock"
  fi
  # shellcheck disable=SC2034 # for the caller
  CLASS_PATH=$BUILD/lobatto.jar:$(<"$BUILD/libraries")
}
