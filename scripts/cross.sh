# Building for other targets. Other scripts read this one in.

fail() {
  echo "error: $*" >&2
  exit 1
}

# Usage: cross TARGET STANDARD_CRATES CARGO_COMMAND [ARGUMENT...]
# Uses the installed target if there is one, and else builds the standard crates with Debian's Rust.
cross() {
  local target=$1 crates=$2 command=$3
  shift 3
  if [ -d "$(rustc --print target-libdir --target "$target" 2>/dev/null)" ]; then
    cargo "$command" --quiet --release --target "$target" "$@"
  elif [ -x /usr/bin/cargo ] && [ -d "$(/usr/bin/rustc --print sysroot)/lib/rustlib/src/rust/library" ]; then
    # Only the ARM programs are linked, and Debian's Rust has no linker for them.
    local flags=""
    [[ $target != thumb* ]] || flags="-Clinker=$(dirname "$(rustc --print target-libdir)")/bin/rust-lld -Clinker-flavor=ld.lld"
    PATH=/usr/bin:$PATH RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 RUSTFLAGS=$flags \
      /usr/bin/cargo "$command" --quiet --release --target "$target" -Zbuild-std="$crates" "$@"
  else
    fail "no way to build for $target: try \`rustup target add $target\`, or apt-get install rustc-web cargo-web rust-web-src"
  fi
}
