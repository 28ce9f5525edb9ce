# shellcheck shell=bash
# Assertions for the checks that are written in shell.

# usage: check CLAIM COMMAND...
check() {
  if "${@:2}"; then echo "ok: $1"; else echo "FAILED: $1" >&2 && exit 1; fi
}

fails() {
  ! "$@"
}

# usage: eventually COMMAND...   Tries for a minute.
eventually() {
  local deadline=$((SECONDS + 60))
  until "$@"; do
    ((SECONDS < deadline)) || return 1
    sleep 0.3
  done
}

# usage: plays_demo URL   Whether a browser can do the README's first task on a running demo.
plays_demo() {
  (cd "${root:?}/checks" && DEMO_URL=$1 npx playwright test --project=browser demo.spec)
}
