# shellcheck shell=bash
# Starts the command line on the Java in $JAVA_HOME, with the flags that make it fast. Sourced after jdk.sh.

JVM_FLAGS=(
  --add-modules=jdk.incubator.vector --enable-native-access=ALL-UNNAMED
  -XX:ObjectAlignmentInBytes=64        # arrays can start on a cache line
  -XX:+UseG1GC -XX:MaxRAMPercentage=85 # the one collector that lets large arrays fill the whole heap
  -XX:-UsePerfData -Xlog:disable -XX:+DisplayVMOutputToStderr
  -Djava.awt.headless=true -Duser.language=en -Duser.country=US
)
# On some processors that have AVX-512, HotSpot would stay with AVX2.
if grep -q -m 1 -w avx512dq /proc/cpuinfo 2>/dev/null; then
  JVM_FLAGS+=(-XX:UseAVX=3)
fi

# Large arrays are walked faster on huge pages.
if grep -q '\[madvise]' /sys/kernel/mm/transparent_hugepage/enabled 2>/dev/null; then
  JVM_FLAGS+=(-XX:+UseTransparentHugePages)
fi

# Java decodes arguments and file names by the locale, and the default one knows only ASCII.
case $(locale charmap 2>/dev/null) in
  ANSI_X3.4-1968 | US-ASCII) export LC_ALL=C.UTF-8 ;;
  *) [ -z "$(locale 2>&1 >/dev/null)" ] || export LC_ALL=C.UTF-8 ;;
esac 2>/dev/null

# archive_classes CLASS_PATH TRAINING_FOLDER ARCHIVE: saves the classes that small problems load, ready to be mapped
# into memory. Without the archive all works as well, only the start is slower.
archive_classes() {
  local scratch=$3.$$
  mkdir -p "$scratch" || return 0
  {
    "$JAVA_HOME/bin/java" "${JVM_FLAGS[@]}" -cp "$1" -XX:DumpLoadedClassList="$scratch/list" \
      dev.lobatto.cli.Training "$2" "$scratch" &&
      "$JAVA_HOME/bin/java" "${JVM_FLAGS[@]}" -cp "$1" -Xshare:dump -XX:SharedClassListFile="$scratch/list" \
        -XX:SharedArchiveFile="$scratch/archive"
  } </dev/null >/dev/null 2>&1 || : >"$scratch/archive"
  mv -f "$scratch/archive" "$3"
  rm -rf "$scratch"
}

# Copies its input, less the notice about the vector module, which no flag of the JVM turns off.
drop_incubator_notice() {
  local line
  trap '' INT TERM
  while IFS= read -r line; do
    case $line in
      "WARNING: Using incubator modules"*) break ;;
      *) printf '%s\n' "$line" ;;
    esac
  done
  exec cat
}

# Replaces the shell by the JVM, so that signals reach it.
become_java() {
  local user_flags
  read -r -a user_flags <<<"${LOBATTO_JAVA_OPTIONS:-}"
  exec "$JAVA_HOME/bin/java" "${JVM_FLAGS[@]}" ${user_flags[@]+"${user_flags[@]}"} "$@" 2> >(drop_incubator_notice >&2)
}

# launch CLASS_PATH TRAINING_FOLDER CACHE_FOLDER ARGUMENT...
launch() {
  local class_path=$1 training=$2 cache=$3 archive
  shift 3
  archive=$cache/classes-$({ echo "$JAVA_HOME $class_path" && cat "$JAVA_HOME/release"; } | cksum | tr ' ' -).jsa
  [ -e "$archive" ] || archive_classes "$class_path" "$training" "$archive" 2>/dev/null
  [ ! -s "$archive" ] || JVM_FLAGS+=(-XX:SharedArchiveFile="$archive")
  [ ! -t 2 ] || [ "${TERM:-dumb}" = dumb ] || JVM_FLAGS+=(-Dlobatto.terminal=true)
  become_java -cp "$class_path" dev.lobatto.cli.Main "$@"
}
