//! Runs the examples as programs.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;

/// Where they are built and run.
pub fn folder() -> Result<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("target/examples");
    std::fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Builds an example as a user would.
pub fn command(name: &str) -> Result<Command> {
    let folder = folder()?;
    let mut build = Command::new("cargo");
    build.args(["build", "--quiet", "--release", "--features", "dynamic", "--example", name]);
    build.arg("--target-dir").arg(&folder).env_remove("RUSTFLAGS");
    output_of(
        build.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/..")),
        "an example did not build",
    )?;
    let mut example = Command::new(folder.join("release/examples").join(name));
    example.current_dir(folder);
    Ok(example)
}

/// What a program prints, or else the error `failure`.
pub fn output_of(command: &mut Command, failure: &str) -> Result<String> {
    let output = command.output().ok().filter(|output| output.status.success()).ok_or(failure)?;
    Ok(String::from_utf8(output.stdout)?)
}
