# Sourced by the other scripts, from the top of the checkout: cargo for any of our targets.
#
# A target that rustup has installed is built with the usual toolchain. For any other, Debian's
# Rust packages are unpacked into the build folder, and build the standard library from source.

LINUX_X86=x86_64-unknown-linux-gnu
LINUX_ARM=aarch64-unknown-linux-gnu
WINDOWS=x86_64-pc-windows-gnu
MACOS=aarch64-apple-darwin

BUILD_FOLDER=$(realpath -m "${CARGO_TARGET_DIR:-target}")
DEBIAN_RUST=$BUILD_FOLDER/debian-rust
DIST_FOLDER=$BUILD_FOLDER/dist

fail() {
    echo "${0##*/}: $*" >&2
    exit 2
}

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# install_packages PACKAGE...: installs Debian's packages, unless they are all there.
install_packages() {
    local installed
    installed=$(dpkg-query -Wf '${db:Status-Status}\n' "$@" 2>/dev/null | grep -cx installed) || true
    [ "$installed" -lt $# ] || return 0
    command -v apt-get >/dev/null || fail "this needs what Debian packages as: $*"
    as_root apt-get update -qq
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -qq --no-install-recommends "$@" >/dev/null
}

# need PROGRAM PACKAGE...: installs the packages if the program is missing.
need() {
    command -v "$1" >/dev/null || install_packages "${@:2}"
}

has_standard_library() {
    [ -d "$(rustc --print target-libdir --target "$1")" ]
}

# The packages that the first one named depends on, of those whose names match a pattern.
dependencies() {
    apt-cache depends "$1" | awk '$1 == "Depends:" { print $2 }' | grep -E "$2"
}

unpack_debian_rust() {
    [ ! -d "$DEBIAN_RUST" ] || return 0
    command -v apt-get >/dev/null || fail "run: rustup target add $1"
    as_root apt-get update -qq
    local standard_library libraries package draft=$DEBIAN_RUST.draft
    standard_library=$(dependencies libstd-rust-web-dev '^libstd-rust')
    libraries=$(dependencies "$standard_library" '^libllvm' && dependencies cargo-web '^lib')
    install_packages $libraries
    rm -rf "$draft"
    mkdir -p "$draft"
    (
        cd "$draft"
        apt-get download -qq rustc-web cargo-web rust-web-clippy rust-web-src \
            libstd-rust-web-dev "$standard_library"
        for package in *.deb; do dpkg -x "$package" .; done
        rm ./*.deb
    )
    mv "$draft" "$DEBIAN_RUST"
}

# Changes the environment for good, so it is for a subshell.
use_debian_rust() {
    unpack_debian_rust "$1"
    export PATH=$DEBIAN_RUST/usr/bin:$PATH
    export LD_LIBRARY_PATH=$DEBIAN_RUST/usr/lib/$(gcc -dumpmachine)
    export RUSTC_BOOTSTRAP=1
    [ "$1" != $WINDOWS ] || build_startup_objects
}

# rustc links these two into every Windows program, and -Zbuild-std does not make them.
build_startup_objects() {
    local name folder=$DEBIAN_RUST/usr/lib/rustlib/$WINDOWS/lib
    mkdir -p "$folder"
    for name in rsbegin rsend; do
        [ -f "$folder/$name.o" ] || rustc --target $WINDOWS --emit obj -o "$folder/$name.o" \
            "$DEBIAN_RUST/usr/lib/rustlib/src/rust/library/rtstartup/$name.rs"
    done
}

# cargo_for TARGET SUBCOMMAND [ARGUMENT...]
cargo_for() (
    local target=$1 subcommand=$2 flags=() options=(--locked --target "$1")
    shift 2
    case $target in
    "$LINUX_X86")
        flags=(-Ctarget-feature=+crt-static)
        ;;
    "$LINUX_ARM")
        need aarch64-linux-gnu-gcc gcc-aarch64-linux-gnu libc6-dev-arm64-cross
        flags=(-Ctarget-feature=+crt-static -Clinker=aarch64-linux-gnu-gcc)
        ;;
    "$WINDOWS")
        need x86_64-w64-mingw32-gcc gcc-mingw-w64-x86-64-win32
        ;;
    esac
    if ! has_standard_library "$target"; then
        use_debian_rust "$target"
        flags+=("--sysroot=$DEBIAN_RUST/usr")
        options+=(-Zbuild-std)
    fi
    # Unlike RUSTFLAGS, this form allows a space in a path.
    export CARGO_ENCODED_RUSTFLAGS=$(IFS=$'\x1f' && echo "${flags[*]}")
    cargo "$subcommand" "${options[@]}" "$@"
)

version() {
    sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml | head -1
}

# What a target's archive, and the folder in it, is called.
package_name() {
    case $1 in
    "$LINUX_X86") echo "foldmap-$(version)-linux-x86_64" ;;
    "$LINUX_ARM") echo "foldmap-$(version)-linux-arm64" ;;
    "$WINDOWS") echo "foldmap-$(version)-windows-x86_64" ;;
    *) fail "no archive is made for $1; there are $LINUX_X86, $LINUX_ARM and $WINDOWS" ;;
    esac
}

archive_name() {
    if [ "$1" = $WINDOWS ]; then echo "$(package_name "$1").zip"; else echo "$(package_name "$1").tar.gz"; fi
}
