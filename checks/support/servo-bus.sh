#!/usr/bin/env bash
# usage: servo-bus.sh KIT:CONDITION:PATH...   Runs the emulated servo buses, which their package-info.java describes.
set -euo pipefail
root=$(readlink -f "$(dirname "${BASH_SOURCE[0]}")/../..")
# shellcheck source=scripts/setup.sh
source "$root/scripts/setup.sh"
drivers=dev/teleopd/hardware/driver
main=$drivers/feetech/emulator/EmulatorMain
jar=$root/target/teleopd.jar
classes=$root/target/test-classes
sources=("$root/src/test/java/$drivers"/{feetech/emulator,mujoco/TorqueDrivenRobot.java})

# The launcher's build compiles no tests.
if [[ ! -f $classes/$main.class || -n $(find "${sources[@]}" -name '*.java' -newer "$classes/$main.class") ]]; then
  find "${sources[@]}" -name '*.java' ! -name '*Test.java' -print0 |
    flock "$root/target/build.lock" xargs -0 "${java}c" -proc:none -cp "$jar" -d "$classes" >&2
fi
exec "$java" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xmx128m -cp "$classes:$jar" \
  -Dteleopd.mujoco.directory="$cache/mujoco" -Dteleopd.mujoco.fetcher="$root/scripts/fetch-mujoco" "${main//\//.}" "$@"
