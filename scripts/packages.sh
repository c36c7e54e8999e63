# Sourced by the other scripts.

# Installs those of these Debian packages that are missing, or names them.
install_packages() {
  local missing=() as_root=() package
  if ! command -v dpkg-query >/dev/null; then
    echo "This is no Debian system. It needs its equivalents of: $*" >&2
    return
  fi
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0
  if [[ $(id -u) != 0 ]]; then
    as_root=(sudo)
    [[ -t 0 ]] || as_root+=(--non-interactive)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -q &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "${missing[@]}" && return
  echo "These packages are needed: sudo apt-get install ${missing[*]}" >&2
  exit 1
}

# Puts the Python tools of the tests on the path, in an environment of their own under target.
use_python() {
  local folder=${CARGO_TARGET_DIR:-$PWD/target}/python
  if [[ ! -x $folder/bin/pip ]]; then
    python3 -c 'import ensurepip' 2>/dev/null || install_packages python3-venv
    python3 -m venv "$folder"
  fi
  source "$folder/bin/activate"
  pip install --quiet --disable-pip-version-check --requirement tests/requirements.txt
}
