# shellcheck shell=bash
# Finds Java 25. Sourced by the other scripts; like them it runs on bash 3.2, which macOS has.

LOBATTO_CACHE=${LOBATTO_CACHE:-${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/lobatto}

# Prints the feature version of the Java in a folder, without starting it.
java_version() {
  local line
  [ -r "$1/release" ] || return 1
  while IFS= read -r line; do
    case $line in JAVA_VERSION=*) line=${line#*\"} && echo "${line%%[!0-9]*}" && return ;; esac
  done <"$1/release"
  return 1
}

# find_java TOOL: exports as JAVA_HOME a Java 25, or else a later one, that has bin/TOOL (java or javac).
find_java() {
  local on_path comparison home version
  on_path=$(command -v "$1") && on_path=$(readlink -f "$on_path" 2>/dev/null) || on_path=
  for comparison in -eq -gt; do
    for home in "${JAVA_HOME:-}" "${on_path%/bin/*}" {/usr/lib/jvm,/usr/lib64/jvm,/usr/java,/opt,/opt/java}/* \
      "${HOME:-}"/{.sdkman/candidates/java,.jdks,.asdf/installs/java}/* \
      {,"${HOME:-}"}/Library/Java/JavaVirtualMachines/*/Contents/Home \
      {/opt/homebrew,/usr/local}/opt/openjdk*/libexec/openjdk.jdk/Contents/Home \
      "$LOBATTO_CACHE/jdk"; do
      if [ -x "$home/bin/$1" ] && version=$(java_version "$home") && test "${version:-0}" "$comparison" 25; then
        export JAVA_HOME=$home
        return
      fi
    done
  done
  return 1
}

require_java() {
  find_java "$1" && return
  cat >&2 <<'END'
error: Lobatto needs a JDK 25, and none was found. Install one, or set JAVA_HOME to the folder of yours.
  Debian 13, Ubuntu:  apt install openjdk-25-jdk
  Fedora:             dnf install java-25-openjdk-devel
  macOS:              brew install openjdk@25
  anywhere else:      unpack Eclipse Temurin 25
END
  exit 1
}
