//! The name `are` means another crate here, as it may after a rename in Cargo.toml.

extern crate are as fuzzy;
extern crate core as are;
extern crate core as phf;

use fuzzy::Matcher;

fuzzy::are! { enum Unit { Celsius = "°C", Ohm = "Ω" } }

#[test]
fn generated_code_finds_its_crates() {
    assert_eq!(fuzzy::are!(L<1>("café")).distance("cafe"), Some(1));
    assert_eq!(Unit::nearest("Ω"), fuzzy::Nearest::One(Unit::Ohm, 0));
}
