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
