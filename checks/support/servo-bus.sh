#!/usr/bin/env bash
# usage: servo-bus.sh KIT:CONDITION:PATH...   Runs the emulated servo buses, which their package-info.java describes.
set -euo pipefail
root=$(readlink -f "$(dirname "${BASH_SOURCE[0]}")/../..")
package=dev/teleopd/hardware/driver/feetech/emulator
jar=$root/target/teleopd.jar
classes=$root/target/test-classes

# The launcher's build compiles no tests.
if [[ ! -f $classes/$package/EmulatorMain.class ||
  -n $(find "$root/src/test/java/$package" -name '*.java' -newer "$classes/$package/EmulatorMain.class") ]]; then
  mkdir -p "$classes"
  find "$root/src/test/java/$package" -name '*.java' ! -name '*Test.java' -print0 |
    flock "$root/target/build.lock" xargs -0 "${JAVA_HOME:+$JAVA_HOME/bin/}javac" -proc:none -cp "$jar" -d "$classes" >&2
fi
exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xmx128m -cp "$classes:$jar" \
  "${package//\//.}.EmulatorMain" "$@"
