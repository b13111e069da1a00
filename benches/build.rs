//! Links the peers that are written in C, says what to install if one is missing, and writes the
//! word list that the macro reads.

use std::process::{Command, exit};

const WORDS: &str = "target/words.txt";

/// 5,000 words of 6 to 11 letters, from a linear congruential generator.
fn words() -> String {
    let mut seed: u64 = 1;
    let mut letter = |_| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        char::from(b'a' + ((seed >> 33) % 26) as u8)
    };
    (0..5000).map(|word| (0..6 + word % 6).map(&mut letter).collect::<String>() + "\n").collect()
}

fn main() -> std::io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-changed={WORDS}");
    if !std::fs::exists(WORDS)? {
        std::fs::create_dir_all("target")?;
        std::fs::write(WORDS, words())?;
    }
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
    Ok(())
}
