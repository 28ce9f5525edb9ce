# shellcheck shell=bash
# What the launcher and the scripts share. They set `root`; each need_* adds Debian packages to `missing`.
# shellcheck disable=SC2154

java=${JAVA_HOME:+$JAVA_HOME/bin/}java
stamp=$root/target/built
cache=${XDG_CACHE_HOME:-${HOME:-$root/target}/.cache}/teleopd

# usage: need COMMAND PACKAGE
need() {
  command -v "$1" >/dev/null || [[ " ${missing[*]-} " == *" $2 "* ]] || missing+=("$2")
}

need_java() {
  need "$java" default-jdk-headless
}

need_build_tools() {
  need "${java}c" default-jdk-headless
  need mvn maven
  need node nodejs
  need npm npm
}

need_chromium() {
  [[ -n ${CHROMIUM-} ]] || command -v google-chrome >/dev/null || need chromium chromium
}

need_native_libraries() {
  [[ $OSTYPE == linux* ]] || return 0
  local present library package
  present=$(PATH=$PATH:/sbin:/usr/sbin ldconfig -p)
  while read -r library package; do
    [[ $library == '#' || $present == *"$library "* ]] || missing+=("$package")
  done <"$root/config/native-libraries.txt"
}

install_missing() {
  ((${#missing[@]})) || return 0
  local install="apt-get install -y --no-install-recommends ${missing[*]}"
  if ! command -v apt-get >/dev/null; then
    echo "teleopd: install your system's equivalents of these Debian packages, then try again: ${missing[*]}" >&2
    [[ $OSTYPE != darwin* ]] || echo "teleopd: with Homebrew: brew install openjdk@17 maven node" >&2
    exit 1
  fi
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  if ((EUID != 0)); then
    if ! sudo -n true 2>/dev/null; then
      echo "teleopd: packages are missing; run: sudo apt-get update && sudo $install" >&2
      exit 1
    fi
    as_root=(sudo "${as_root[@]}")
  fi
  echo "teleopd: installing ${missing[*]}" >&2
  "${as_root[@]}" sh -c "apt-get update -qq; $install" </dev/null >&2
  missing=()
}

# A directory is newer when a file in it was deleted, so that counts too.
is_out_of_date() {
  [[ ! -f $stamp || ! -f $root/target/teleopd.jar ]] ||
    [[ -n $(cd "$root" && find pom.xml src/main config static/src static/package-lock.json scripts/build-page \
      -newer "$stamp" -print -quit) ]]
}

begin_build() {
  mkdir -p "$root/target"
  touch "$stamp.starting"
  # Maven leaves behind what was made from files that are gone.
  rm -rf "$stamp" "$root/target/classes" "$root/target/test-classes"
}

# Notes the time from which the jar is up to date.
end_build() {
  mv "$stamp.starting" "$stamp"
}

run_maven() {
  (cd "$root" && mvn --batch-mode --no-transfer-progress "$@" </dev/null)
}

# usage: maven ARGUMENTS...   Packages the jar.
maven() {
  begin_build
  run_maven "$@" package || return
  end_build
}

build() {
  local version
  version=$("${java}c" -version 2>&1 | sed -n 's/^javac \([0-9]*\).*/\1/p')
  if ((version < 17)); then
    echo "teleopd: Java 17 or newer is needed; run: sudo apt-get install openjdk-17-jdk-headless" >&2
    exit 1
  fi
  echo "teleopd: building; the first time, with its downloads, takes a few minutes" >&2
  mkdir -p "$root/target"
  (
    # Two launchers that start together must not build into each other.
    if command -v flock >/dev/null; then flock 9; fi
    if is_out_of_date && ! maven -Dmaven.test.skip=true -Dpackages.skip >"$root/target/build.log" 2>&1; then
      tail -n 40 "$root/target/build.log" >&2
      echo "teleopd: the build failed; all of its output is in $root/target/build.log" >&2
      exit 1
    fi
  ) 9>"$root/target/build.lock"
}

# Debian 12's Node.js builds the page, but is too old for ESLint and Playwright. npm has a newer one as a package.
need_recent_node() {
  if node -e 'const [major, minor] = process.versions.node.split(".").map(Number);
    process.exit(major > 20 || (major === 20 && minor >= 19) ? 0 : 1)'; then return; fi
  local package
  package=$(node -p '"node-" + process.platform + "-" + process.arch')
  [[ -d $root/target/node/node_modules/$package ]] ||
    npm install --prefix "$root/target/node" --no-save --no-audit --no-fund --loglevel=error "$package@22"
  PATH=$root/target/node/node_modules/$package/bin:$PATH
}

# usage: npm_install DIRECTORY   Installs what its lock file names, unless that is there.
npm_install() {
  [[ $1/node_modules/.package-lock.json -nt $1/package-lock.json ]] ||
    (cd "$1" && npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error)
}

# The checks have npm packages of their own, and borrow the page's, which every build installs.
need_playwright() {
  need_recent_node
  npm_install "$root/checks"
}

# usage: python_environment NAME PYTHON PIP_ARGUMENTS...   Puts an environment on PATH, made anew when the arguments change.
python_environment() {
  local directory=$cache/python-$1 python=$2
  shift 2
  if [[ $(cat "$directory/made-with" 2>/dev/null) != "$*" ]]; then
    "$python" -m venv --clear "$directory"
    "$directory/bin/pip" install --quiet --disable-pip-version-check "$@"
    echo "$*" >"$directory/made-with"
  fi
  PATH=$directory/bin:$PATH
}

# The real lerobot, which needs Python 3.12. PYTHON names one, and LEROBOT_VERSION another release.
lerobot_environment() {
  local candidate version=${LEROBOT_VERSION:-0.6.1}
  for candidate in "${PYTHON-python3.12}" python3 "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3.12*/bin/python \
    "$HOME"/.local/share/uv/python/cpython-3.12*/bin/python3; do
    if "$candidate" -c 'import ensurepip, sys; sys.exit(sys.version_info[:2] != (3, 12))' 2>/dev/null; then
      python_environment "lerobot-$version" "$candidate" "lerobot[dataset,training,feetech]==$version"
      return
    fi
  done
  echo "interop: lerobot needs Python 3.12; run: pipx run uv python install 3.12, or name one in PYTHON" >&2
  exit 1
}
