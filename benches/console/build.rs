//! The firmware example's build script has already put its `memory.x` on the linker's path.

fn main() {
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
}
