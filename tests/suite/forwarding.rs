//! Calls of the macro from a user's own macros.

use are::{Matcher, Nearest, are};

macro_rules! commands {
    ($(#[$meta:meta])* $visibility:vis $name:ident within $edits:literal: $($variant:ident $word:expr),*) => {
        are! { $(#[$meta])* $visibility enum $name { $($variant = T<$edits>($word)),* } }
    };
}

macro_rules! word {
    ($visibility:vis $name:ident, $alphabet:expr, $pattern:expr) => {
        are! { alphabet $alphabet; $visibility struct $name = $pattern{2}; }
    };
}

commands!(#[derive(PartialOrd)] pub Command within 1: Stop "stop", Reset "reset");
word!(Pair, [ab], a + b);

#[test]
fn fragments_of_every_kind_are_read() {
    assert_eq!(Command::nearest("sotp"), Nearest::One(Command::Stop, 1));
    assert!(Pair.matches("ab") && !Pair.matches("a"));
}
