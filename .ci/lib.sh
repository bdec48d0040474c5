# What the scripts in this folder share. Each begins with `source "$(dirname "$0")/lib.sh"`.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

root=$PWD
mkdir -p "${CARGO_TARGET_DIR:-target}"
target=$(cd "${CARGO_TARGET_DIR:-target}" && pwd)
# Compilers and compiled tools, which outlive a checkout.
cache=${XDG_CACHE_HOME:-$HOME/.cache}/api-error-catalog

release=3138cbedf79b193365ece09b99b1c878c86a036a
first_release=7001ce2d5ebcdbf46ad05c3df88649f39095e392

# A snapshot, compiler message or committed file that differs is a failure, and is never rewritten.
export INSTA_UPDATE=no
unset INSTA_FORCE_PASS TRYBUILD UI_TOPIC PAGE_SEEDS PROPTEST_CASES
unset API_ERROR_CATALOG_UPDATE API_ERROR_CATALOG_ALLOW_BREAKING

fail() {
    printf '%s\n' "$@" >&2
    exit 1
}

# Runs a command while no other script holds the lock of this name.
# Usage: exclusively LOCK COMMAND...
exclusively() {
    flock "$target/$1.lock" "${@:2}"
}

# Runs the ignored tests of one test binary, and fails if a filter matches none of them.
# Usage: run_ignored BINARY FILTER... [-- OPTION...], with options such as `--skip x`.
run_ignored() {
    local binary=$1 filters=() filter listed
    shift
    while [ $# -gt 0 ] && [ "$1" != -- ]; do
        filters+=("$1")
        shift
    done
    [ $# -eq 0 ] || shift
    [ ${#filters[@]} -gt 0 ] || fail "run_ignored needs a filter. '' matches every test."

    local ignored=(--workspace --all-features --test "$binary" -- --ignored "$@")
    for filter in "${filters[@]}"; do
        listed=$(cargo test --quiet "${ignored[@]}" --list "$filter")
        # `.ci/run` reads this record to find the ignored tests that no script runs.
        grep ': test$' <<<"$listed" >>"${IGNORED_TESTS_RUN:-/dev/null}" ||
            fail "No ignored test of '$binary' matches '$filter'."
    done
    cargo test "${ignored[@]}" "${filters[@]}"
}

need_node() {
    command -v npm >/dev/null || .ci/apt-install nodejs npm
}

need_python() {
    python3 -c 'import ensurepip' 2>/dev/null || .ci/apt-install python3 python3-venv
}

# Installs npm packages in a folder, and puts their programs on PATH.
# Usage: npm_tools FOLDER PACKAGE...
npm_tools() {
    need_node
    mkdir -p "$1"
    npm install --prefix "$1" --silent --no-audit --no-fund "${@:2}"
    PATH=$1/node_modules/.bin:$PATH
}

# Installs Python packages in FOLDER/venv, and puts its programs on PATH.
# Usage: pip_tools FOLDER PACKAGE...
pip_tools() {
    need_python
    [ -x "$1/venv/bin/pip" ] || python3 -m venv "$1/venv"
    "$1/venv/bin/pip" install --quiet --disable-pip-version-check "${@:2}"
    PATH=$1/venv/bin:$PATH
}

# Puts a program that is written in Rust on PATH. It is compiled once, without optimisation.
# Usage: cargo_tool CRATE VERSION
cargo_tool() {
    local folder=$cache/$1-$2
    [ -x "$folder/bin/$1" ] || env -u CARGO_TARGET_DIR cargo install --quiet --locked --debug \
        --config 'profile.dev.package."*".opt-level=0' \
        --config 'profile.dev.package."*".debug-assertions=false' \
        --config profile.dev.debug=false --config profile.dev.incremental=false \
        --root "$folder" "$1@$2"
    PATH=$folder/bin:$PATH
}

# Puts programs from conda-forge on PATH. The caller checks that micromamba is there.
# Usage: conda_tools NAME PACKAGE...
conda_tools() {
    local folder=$cache/conda-$1
    mkdir -p "$cache"
    (
        flock 9
        [ ! -e "$folder/complete" ] || exit 0
        rm -rf "$folder"
        micromamba create --yes --quiet --prefix "$folder" --override-channels -c conda-forge "${@:2}"
        touch "$folder/complete"
    ) 9>"$folder.lock"
    PATH=$folder/bin:$PATH
}

# Writes the files of a commit into a folder. A shallow clone fetches the history first.
# Usage: unpack COMMIT FOLDER [PATH...]
unpack() {
    if ! git cat-file -e "$1^{commit}" 2>/dev/null; then
        exclusively git git fetch --quiet --unshallow || true
        git cat-file -e "$1^{commit}" 2>/dev/null ||
            fail "This check needs commit $1, which this checkout lacks. Run it in a full clone."
    fi
    mkdir -p "$2"
    git archive "$1" "${@:3}" | tar -x -C "$2"
}

# Replaces a folder with a copy of the checkout, in which a script may edit manifests and lock files.
# The files keep their timestamps, so cargo rebuilds only what has changed since the last copy.
# Usage: copy_checkout FOLDER
copy_checkout() {
    rm -rf "$1"
    mkdir -p "$1"
    comm -23 <(git ls-files --cached --others --exclude-standard | sort) <(git ls-files --deleted | sort) |
        tar --create --format posix --files-from - | tar -x -C "$1"
}

# Declares each passing UI case as a test of a package. trybuild would build the dependencies again.
# Usage: add_passing_cases MANIFEST FOLDER_OF_CASES
add_passing_cases() {
    local case name
    # As trybuild does.
    printf '\n[lints.rust]\ndead_code = "allow"\n' >>"$1"
    for case in "$2"/*/pass_*.rs; do
        name=${case#"$2"/}
        name=${name%.rs}
        printf '\n[[test]]\nname = "ui_%s"\npath = "%s"\nharness = false\n' "${name/\//_}" "$case"
    done >>"$1"
}

# Prints each feature that a manifest declares, apart from `default`.
features_of() {
    awk '/^\[/ { inside = $0 == "[features]" } inside && /^[a-z0-9_-]+ *=/ && $1 != "default" { print $1; found = 1 }
        END { exit !found }' "$1" || fail "$1 declares no features."
}
