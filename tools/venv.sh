# shellcheck shell=bash
# Sourced by ros-env, which sets $root: installs the pinned Python packages inside the checkout.

# ensure_venv DIR INSTALLER REQUIREMENTS... runs the function INSTALLER unless DIR is up to date.
# A venv cannot be renamed into place, so its stamp is written last: one without it is made anew.
ensure_venv() {
  local dir=$1 installer=$2 stamp
  shift 2
  stamp=$(echo "$dir" | cat - "$@" "$root/tools/wheels.py" | cksum)
  venv_has_stamp "$dir" "$stamp" && return
  need flock util-linux
  need python3 python3
  mkdir -p "${dir%/*}"
  (
    flock 9
    venv_has_stamp "$dir" "$stamp" && exit
    "$installer" "$dir" "$@"
    echo "$stamp" >"$dir/.installed"
  ) 9>"$dir.lock" >&2 </dev/null
}

venv_has_stamp() {
  [[ -x $1/bin/python3 && -f $1/.installed && $(<"$1/.installed") == "$2" ]]
}

# create_venv DIR OPTION... replaces DIR with an empty venv.
create_venv() {
  local python
  # The interpreter itself, for python3 on PATH may be the one inside DIR.
  python=$(python3 -c 'import os, sys; print(os.path.realpath(sys.executable))')
  "$python" -m venv --clear "$@" ||
    die "cannot create $1 (Debian and Ubuntu: sudo apt install python3-venv)."
}

# pip_install DIR REQUIREMENTS... installs exactly the listed wheels.
pip_install() {
  local dir=$1
  shift
  PYTHONPATH='' "$dir/bin/python3" -m pip install --quiet --disable-pip-version-check --no-compile \
    --no-deps --prefer-binary "${@/#/--requirement=}" ||
    die "pip could not install into $dir; see above. Run the command again to retry."
}

# install_dev_tools DIR REQUIREMENTS... makes a venv that also sees a sourced ROS 2's Python packages.
install_dev_tools() {
  echo "ros-env: installing the test and lint tools in $1"
  create_venv "$1" --system-site-packages
  pip_install "$@"
}

# install_wheels DIR REQUIREMENTS... makes a venv that is an ament prefix.
install_wheels() {
  python3 "$root/tools/wheels.py" check
  echo "ros-env: no ROS 2 is sourced; installing its wheels in $1 (once, about a minute)"
  create_venv "$1"
  pip_install "$@"
  "$1/bin/python3" "$root/tools/wheels.py" repair
}
