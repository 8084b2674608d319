# shellcheck shell=bash
# Sourced by the scripts in this directory.

die() {
  echo "${0##*/}: $*" >&2
  exit 1
}

# need TOOL PACKAGE stops unless TOOL, of the Debian package PACKAGE, is on PATH.
need() {
  command -v "$1" >/dev/null || die "$1 is missing. Install it (Debian and Ubuntu: sudo apt install $2)."
}

# prefix_of PACKAGE prints the first ament prefix that has PACKAGE, if any does.
prefix_of() {
  local prefix IFS=:
  for prefix in ${AMENT_PREFIX_PATH:-}; do
    if [[ -e $prefix/share/ament_index/resource_index/packages/$1 ]]; then
      echo "$prefix"
      return
    fi
  done
}
