# shellcheck shell=bash
# What .ci/run and .ci/cross share.

step() { printf '\n== %s (at %d s)\n' "$1" "$SECONDS"; }

# Installs these Debian packages, unless all are there.
install_packages() {
  local installed
  installed=$(dpkg-query -W -f '${Status}\n' "$@" 2>/dev/null | grep -c 'ok installed' || true)
  if ((installed < $#)); then
    apt-get update -qq
    DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >/dev/null
  fi
}
