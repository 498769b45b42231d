#!/bin/sh
# Runs Thaw. In a checkout it builds it first if need be; in the distribution it is bin/thaw. --help lists the commands.
# JAVA_HOME picks the JVM, and JAVA_OPTS adds to its options or overrides them.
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
if [ -f "$home/pom.xml" ]; then
  built=$home/target
  classpath="$built/thaw.jar:$built/lib/*"
else
  home=$(dirname "$home")
  built=$home/lib
  classpath="$built/*"
fi
jar=$built/thaw.jar

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
java=$(command -v "$java") || die "Thaw needs Java; install a JDK, version 17 or later, or point JAVA_HOME at one."

# An archive of classes suits only the JVM that made it, so its name follows that JVM's path and date.
# shellcheck disable=SC2012
archive=$built/thaw-$(ls -lL "$java" "$(readlink -f "$java")" | cksum | cut -d ' ' -f 1).jsa

is_stale() {
  [ ! -f "$jar" ] || [ -n "$(find "$home/pom.xml" "$home/src/main" -newer "$jar" | head -n 1)" ]
}

build() {
  command -v mvn >/dev/null || die "Building Thaw needs Maven; install it, so that mvn is on the PATH."
  say "Building Thaw, as its jar is missing or older than its sources. The first build takes a minute or so."
  rm -rf "${built:?}/lib"
  # Even in batch mode, Maven 3.8 prints codes that reset the terminal unless told not to.
  (cd "$home" && MAVEN_OPTS="-Djansi.noreset=true ${MAVEN_OPTS-}" mvn --quiet --batch-mode -Dquick package </dev/null >&2) ||
    die "The build failed; Maven's messages above say why. It needs a JDK, version 17 or later."
}

# Loading classes from an archive halves the time to start. Thaw runs without one too, so a failure here is no error.
archive_classes() {
  "$java" -XX:ArchiveClassesAtExit="$archive.$$" -cp "$classpath" dev.thaw.cli.CdsTrainingRun \
    --dir "$home/examples" --dbfilename shop.rdb </dev/null >/dev/null 2>&1 || : >"$archive.$$"
  mv -f "$archive.$$" "$archive"
}

if [ -f "$home/pom.xml" ] && is_stale; then
  build
fi
if [ -w "$built" ] && { [ ! -f "$archive" ] || [ -n "$(find "$jar" -newer "$archive")" ]; }; then
  archive_classes
fi
[ -s "$archive" ] || archive=

terminal=
[ ! -t 1 ] || terminal=out
[ ! -t 2 ] || terminal=$terminal,err

# A collector or a small heap in JAVA_OPTS would clash with conf/jvm.options, so then that is left out.
case ${JAVA_OPTS-} in
  *-XX:+Use*GC* | *-Xmx[0-9][0-9][mM]* | *-Xmx[12][0-9][0-9][mM]*) collector= ;;
  *) collector=@$home/conf/jvm.options ;;
esac
pages=
if grep -qs '\[madvise]' /sys/kernel/mm/transparent_hugepage/enabled; then
  pages=-XX:+UseTransparentHugePages
fi

set -f
# shellcheck disable=SC2086
exec "$java" ${collector:+"$collector"} $pages -XX:MaxRAMPercentage=75 -XX:-UsePerfData \
  -Dsun.misc.unsafe.memory.access=allow \
  ${archive:+"-XX:SharedArchiveFile=$archive"} -Xlog:disable -Xlog:all=warning:stderr -Xlog:cds*=off:stderr \
  -Dthaw.home="$home" -Dthaw.name="${script##*/}" -Dthaw.terminal="$terminal" ${JAVA_OPTS-} \
  -cp "$classpath" dev.thaw.cli.Main "$@"
