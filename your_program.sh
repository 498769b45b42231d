#!/bin/sh
# Runs Thaw, building it first if need be. --help lists the flags. JAVA_HOME picks the JDK, and JAVA_OPTS adds to the
# JVM's options or overrides them.
set -eu

say() { printf '%s\n' "$*" >&2; }
die() { say "$@"; exit 1; }

script=$0
while [ -L "$script" ]; do
  link=$(readlink "$script")
  case $link in
    /*) script=$link ;;
    *) script=$(dirname "$script")/$link ;;
  esac
done
home=$(CDPATH='' cd -P "$(dirname "$script")" && pwd)
jar=$home/target/thaw.jar

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
java=$(command -v "$java") || die "Thaw needs Java; install a JDK, version 17 or later, or point JAVA_HOME at one."

# An archive of classes suits only the JVM that made it, so its name follows that JVM's path and date.
# shellcheck disable=SC2012
archive=$home/target/thaw-$(ls -lL "$java" "$(readlink -f "$java")" | cksum | cut -d ' ' -f 1).jsa

is_stale() {
  [ ! -f "$jar" ] || [ -n "$(find "$home/pom.xml" "$home/src/main" -newer "$jar" | head -n 1)" ]
}

build() {
  command -v mvn >/dev/null || die "Building Thaw needs Maven; install it, so that mvn is on the PATH."
  say "Building Thaw, as its jar is missing or older than its sources. The first build takes a minute or so."
  (cd "$home" && mvn --quiet --batch-mode -Dquick package </dev/null >&2) ||
    die "The build failed; Maven's messages above say why. It needs a JDK, version 17 or later."
}

# Loading classes from an archive halves the time to start. Thaw runs without one too, so a failure here is no error.
archive_classes() {
  "$java" -XX:ArchiveClassesAtExit="$archive.$$" -Dthaw.home="$home" -cp "$jar" dev.thaw.cli.Rehearsal \
    --dir "$home/examples" --dbfilename shop.rdb --save "" --appendonly no </dev/null >/dev/null 2>&1 || : >"$archive.$$"
  mv -f "$archive.$$" "$archive"
}

if is_stale; then
  build
fi
if [ -w "$home/target" ] && { [ ! -f "$archive" ] || [ -n "$(find "$jar" -newer "$archive")" ]; }; then
  archive_classes
fi
[ -s "$archive" ] || archive=

terminal=
[ ! -t 1 ] || terminal=out
[ ! -t 2 ] || terminal=$terminal,err

# docs/performance.md gives the reasons for these. A collector or a small heap in JAVA_OPTS would clash with them, so
# then the choice is left to the user and the JVM.
case ${JAVA_OPTS-} in
  *-XX:+Use*GC* | *-Xmx[0-9][0-9][mM]* | *-Xmx[12][0-9][0-9][mM]*) memory= ;;
  *) memory='-XX:+UseParallelGC -Xmn64m -XX:InitialSurvivorRatio=24 -XX:MinSurvivorRatio=24
       -XX:InitialRAMPercentage=6.25 -XX:MinHeapFreeRatio=40' ;;
esac
if grep -qs '\[madvise]' /sys/kernel/mm/transparent_hugepage/enabled; then
  memory="$memory -XX:+UseTransparentHugePages"
fi

set -f
# shellcheck disable=SC2086
exec "$java" $memory -XX:MaxRAMPercentage=75 -XX:-UsePerfData -Dsun.misc.unsafe.memory.access=allow \
  ${archive:+"-XX:SharedArchiveFile=$archive"} -Xlog:disable -Xlog:all=warning:stderr -Xlog:cds*=off:stderr \
  -Dthaw.home="$home" -Dthaw.terminal="$terminal" ${JAVA_OPTS-} -jar "$jar" "$@"
