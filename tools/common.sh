# shellcheck shell=bash
# Set-up shared by the scripts in tools/ and .ci/.

root="$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

if ! command -v dotnet >/dev/null; then
  echo "TrackGeometry needs the .NET 10 SDK, and 'dotnet' is not on the PATH." >&2
  exit 1
fi

# Installs those of the named Debian packages that are missing. Where it may not, it names the command and fails.
need_packages() {
  local package missing=() as_root=()
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system. Make sure that it has its equivalents of: $*" >&2
    return 1
  fi
  for package in "$@"; do
    # Newer releases carry some libraries under a name that ends in t64.
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep 'ok installed' >/dev/null && continue
    dpkg-query -W -f '${Status}\n' "${package}t64" 2>/dev/null | grep 'ok installed' >/dev/null && continue
    missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    if ! sudo -n true 2>/dev/null; then
      echo "Packages are missing. Install them with: sudo apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo -n)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Runs 'dotnet VERB PROJECT FLAGS...' in Release unless its last run is newer than every source. Analyzers are left to tools/lint.
make_if_stale() {
  local verb="$1" project="$2" stamp log
  shift 2
  stamp="$root/artifacts/$(basename "$project").built"
  mkdir -p "$root/artifacts"
  (
    # Commands started together wait for one build.
    if command -v flock >/dev/null; then flock 9; fi
    if [[ -f "$stamp" && -z "$(find "$root/src" "$root/tracks" "$root/$project" "$root"/Directory.* -newer "$stamp" -print -quit)" ]]; then
      exit 0
    fi
    echo "Building $project" >&2
    touch "$stamp.started"
    if ! log="$(dotnet "$verb" "$root/$project" -c Release -v quiet -p:RunAnalyzers=false "$@" 2>&1 9>&- </dev/null)"; then
      echo "$log" >&2
      exit 1
    fi
    mv "$stamp.started" "$stamp"
  ) 9>"$root/artifacts/build.lock"
}

# Installs the linters of the page scripts and the independent readers that the tests compare with.
need_node_modules() {
  if [[ ! "$root/node_modules/.package-lock.json" -nt "$root/package-lock.json" ]]; then
    (cd "$root" && npm ci --no-audit --no-fund --loglevel=error >&2)
  fi
}
