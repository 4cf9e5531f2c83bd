# shellcheck shell=bash
# Starts the command line on the Java in $JAVA_HOME, with the flags that make it fast. Sourced after jdk.sh.

# Whether the user's own flags match a pattern, or name a file of flags that might.
user_may_set() {
  local flags=" ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-} ${LOBATTO_JAVA_OPTIONS:-}"
  local pattern="$1|[[:space:]]@|-XX:(VMOptionsFile|Flags)="
  [[ $flags =~ $pattern ]]
}

TUNING_FLAGS=(
  --enable-native-access=ALL-UNNAMED
  -XX:ObjectAlignmentInBytes=64 # arrays can start on a cache line
  -XX:G1HeapRegionSize=4m       # arrays of 2 MB and more are never copied
  -XX:MaxRAMPercentage=85 -XX:-UsePerfData -Xlog:disable -XX:+DisplayVMOutputToStderr
  -Djava.awt.headless=true -Duser.language=en -Duser.country=US
)
# G1 is the one collector that lets large arrays fill the whole heap, but the JVM refuses to start with two.
user_may_set '-XX:[+-]Use[A-Za-z0-9]*GC' || TUNING_FLAGS+=(-XX:+UseG1GC)

# On some processors that have AVX-512, HotSpot would stay with AVX2.
if grep -q -m 1 -w avx512dq /proc/cpuinfo 2>/dev/null; then
  TUNING_FLAGS+=(-XX:UseAVX=3)
fi

# Large arrays are walked faster on huge pages.
if { read -r huge_pages </sys/kernel/mm/transparent_hugepage/enabled; } 2>/dev/null && [[ $huge_pages = *'[madvise]'* ]]; then
  TUNING_FLAGS+=(-XX:+UseTransparentHugePages)
fi

# For any program.
JVM_FLAGS=(--add-modules=jdk.incubator.vector "${TUNING_FLAGS[@]}")

# For the command line, which loads the vector module when it wants it (see Lanes), if the runtime has it.
COMMAND_FLAGS=(--add-exports=java.base/jdk.internal.module=ALL-UNNAMED "${TUNING_FLAGS[@]}")

# Java decodes arguments and file names by the locale, and the default one knows only ASCII. A locale that is not
# installed puts complaints before the name.
case $(locale charmap 2>&1) in
  ANSI_X3.4-1968 | US-ASCII | *$'\n'*) export LC_ALL=C.UTF-8 ;;
esac 2>/dev/null

# archive_classes CLASS_PATH TRAINING_FOLDER ARCHIVE: saves the classes that small problems load, linked and with the
# profiles of their methods, ready to be mapped into memory. Without the archive all works as well, only the start is
# slower. The training has no vector module, since an archive cannot hold its classes.
archive_classes() (
  scratch=$3.$HOSTNAME.$$
  mkdir -p "$scratch" || exit 0
  unset JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS
  java=("$JAVA_HOME/bin/java" "${COMMAND_FLAGS[@]}" -cp "$1" -XX:AOTConfiguration="$scratch/record")
  {
    "${java[@]}" -XX:AOTMode=record dev.lobatto.cli.Training "$2" "$scratch" &&
      "${java[@]}" -XX:AOTMode=create -XX:AOTCache="$scratch/archive"
  } </dev/null >/dev/null 2>&1 || : >"$scratch/archive"
  mv -f "$scratch/archive" "$3"
  rm -rf "$scratch"
)

# Copies its input, less the notices about the vector module and the directives, which no flag of the JVM turns off.
drop_notices() {
  local line
  trap '' INT TERM
  while IFS= read -r line; do
    case $line in
      "WARNING: Using incubator modules"* | *" compiler directives added") break ;;
      *) printf '%s\n' "$line" ;;
    esac
  done
  exec cat
}

read -r -a USER_FLAGS <<<"${LOBATTO_JAVA_OPTIONS:-}"

# Replaces the shell by the JVM, so that signals reach it.
become_java() {
  exec "$JAVA_HOME/bin/java" "${JVM_FLAGS[@]}" ${USER_FLAGS[@]+"${USER_FLAGS[@]}"} "$@" 2> >(drop_notices >&2)
}

# launch CLASS_PATH TRAINING_FOLDER CACHE_FOLDER ARGUMENT...
launch() {
  local class_path=$1 training=$2 archive
  archive=$(cksum <<<"$JAVA_HOME $class_path $(<"$JAVA_HOME/release")")
  archive=$3/classes-${archive// /-}.aot
  shift 3
  # The JVM refuses to start with an archive and any other flag about the sharing of classes.
  if ! user_may_set '-Xshare|-XX:(AOT|SharedArchiveFile|SharedClassListFile|DumpLoadedClassList|ArchiveClassesAtExit)'; then
    [ -e "$archive" ] || archive_classes "$class_path" "$training" "$archive" 2>/dev/null
    [ ! -s "$archive" ] || COMMAND_FLAGS+=(-XX:AOTCache="$archive")
  fi
  [ ! -t 2 ] || [ "${TERM:-dumb}" = dumb ] || COMMAND_FLAGS+=(-Dlobatto.terminal=true)
  JVM_FLAGS=(
    "${COMMAND_FLAGS[@]}" -Dlobatto.load.vectors=true
    -XX:+UnlockDiagnosticVMOptions -XX:CompilerDirectivesFile="${BASH_SOURCE[0]%/*}/compilers.txt"
    # A loop over a large array should not be interpreted for long, least of all a generated one.
    -XX:Tier3BackEdgeThreshold=10000 -XX:CompileCommand=quiet
    '-XX:CompileCommand=CompileThresholdScaling,dev/lobatto/codegen/'{Scalar,StandIn}'*.run,0.05'
    # A quarter of the time to compile a vector loop goes to checking its bounds. The command has no arrays but its own,
    # and the tests of the library run the same loops with the checks.
    -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0
  )
  become_java -cp "$class_path" dev.lobatto.cli.Main "$@"
}
