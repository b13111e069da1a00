//! Links the peers that are written in C, and says what to install if one is missing.

use std::process::{Command, exit};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let mut missing: Vec<&str> = Vec::new();
    for (library, package) in [("hs", "libhyperscan-dev"), ("tre", "libtre-dev")] {
        // The compiler prints a bare name back if it cannot find the file.
        let path = Command::new("cc").arg(format!("-print-file-name=lib{library}.so")).output();
        if !path.is_ok_and(|path| path.stdout.starts_with(b"/")) {
            missing.push(package);
        }
        println!("cargo::rustc-link-lib={library}");
    }
    if !missing.is_empty() {
        eprintln!("the benchmarks need Debian packages: apt-get install {}", missing.join(" "));
        exit(1);
    }
}
