//! Links the programs with cortex-m-rt's script and this folder's `memory.x`.

fn main() {
    println!("cargo::rustc-link-search={}", env!("CARGO_MANIFEST_DIR"));
    // Only the program that measures single calls may outgrow the chip.
    println!("cargo::rustc-link-arg-bin=footprint=--defsym=FLASH_BYTES=256K");
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
    println!("cargo::rerun-if-changed=memory.x");
}
