//! Generated code needs neither `std` nor a prelude.

#![no_std]
#![no_implicit_prelude]

// Only so that the program links; the generated code cannot name it.
extern crate std as _;

use ::are::Matcher;

::are::are! { struct Word = L<1>("wörd"); enum Choice { Yes = yes, No = no } }

#[test]
fn every_form_runs() {
    let matcher = ::are::are!(cost K = dyn |_, _| ::core::option::Option::Some(1); K<{ 1 }>(ab));
    ::core::assert!(Word.matches("word") && matcher.matches("a"));
    ::core::assert_eq!(Choice::nearest("no"), ::are::Nearest::One(Choice::No, 0));
}

::are::are! {
    enum Side { Left = left, Right = right }
    struct Pair<'a> { side: Side, count: ::core::option::Option<u8>, name: &'a str } = side! count!? ' ' name!;
}

#[test]
fn values_run() {
    let pair = <Pair<'_> as ::are::Parse<'_>>::parse("left7 x").unwrap();
    ::core::assert_eq!(
        (pair.side, pair.count, pair.name),
        (Side::Left, ::core::option::Option::Some(7), "x")
    );
}
