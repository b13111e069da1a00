//! Items with fields, and the trait `Parse`.

use std::net::Ipv4Addr;

use are::{Choice, Parse, ParseError, ParseErrorKind, are};

are! {
    ignore_ascii_case;
    protect [0-9 '-'];

    enum Switch { On = "on", Off = T<1>("off") }

    #[derive(Debug, PartialEq)]
    enum Command<'a> {
        /// Shows the state
        /// of the board.
        ///
        /// This paragraph is no part of the help.
        Status = T<1>("status"),
        /// Sets the speed of the port.
        Baud { rate: u32 } = T<1>("baud") ' ' rate!,
        Led { pin: u8, state: Switch } = T<1>("led") ' ' (pin: integer!(0..=3)) ' ' state!,
        Name { text: &'a str } = T<1>("name") ' ' '"' (text: [^'"']*) '"',
        Fan { pin: u8, duty: Option<u8> } = T<1>("fan") ' ' pin! (' ' duty!)?,
        GetTemp = T<1>("get") ' ' T<1>("temp"),
        SetTemp(f32) = T<1>("set") ' ' T<1>("temp") ' ' (value: '-'? [0-9]{1,} ('.' [0-9]{1,})?),
        Ping { host: Ipv4Addr, verbose: bool } = T<1>("ping") (verbose: " -v")? ' ' (host: [0-9 '.']{1,}),
        Poke { #[are(with = hexadecimal)] address: u16, r#type: &'a [u8] } =
            T<1>("poke") " 0x" (address: [0-9 a-f]{1,}) ' ' (r#type: .*),
    }
}

fn hexadecimal(digits: &str) -> Result<u16, std::num::ParseIntError> {
    u16::from_str_radix(digits, 16)
}

type Told = (
    ParseErrorKind,
    Option<&'static str>,
    Option<&'static str>,
    Option<&'static str>,
    std::ops::Range<usize>,
);

fn told<T: std::fmt::Debug>(result: Result<T, ParseError>) -> Told {
    let error = result.unwrap_err();
    let name = |variant: are::VariantInfo| variant.name();
    (error.kind(), error.variant().map(name), error.rival().map(name), error.field(), error.range())
}

#[test]
fn each_kind_of_field_is_filled() {
    assert_eq!(Command::parse("stauts"), Ok(Command::Status));
    assert_eq!(Command::parse_with_distance("buad 9600"), Ok((Command::Baud { rate: 9600 }, 1)));
    assert_eq!(Command::parse("lde 3 of"), Ok(Command::Led { pin: 3, state: Switch::Off }));
    assert_eq!(Command::parse(b"NAME \"a b\""), Ok(Command::Name { text: "a b" }));
    assert_eq!(Command::parse("fan 2"), Ok(Command::Fan { pin: 2, duty: None }));
    assert_eq!(Command::parse(&"fn 2 80".to_owned()), Ok(Command::Fan { pin: 2, duty: Some(80) }));
    assert_eq!(Command::parse("set tmep -4.5"), Ok(Command::SetTemp(-4.5)));
    assert_eq!(
        Command::parse("ping -v 127.0.0.1"),
        Ok(Command::Ping { host: Ipv4Addr::LOCALHOST, verbose: true })
    );
    assert_eq!(
        Command::parse("ping 127.0.0.1"),
        Ok(Command::Ping { host: Ipv4Addr::LOCALHOST, verbose: false })
    );
    assert_eq!(
        Command::parse(b"poke 0xFf \xFF"),
        Ok(Command::Poke { address: 255, r#type: b"\xFF" })
    );
}

#[test]
fn an_error_says_how_far_the_input_could_be_read() {
    use ParseErrorKind::NoMatch;
    assert_eq!(told(Command::parse("led 9 on")), (NoMatch, Some("Led"), None, None, 4..8));
    assert_eq!(told(Command::parse("baud")), (NoMatch, Some("Baud"), None, None, 4..4));
    assert_eq!(told(Command::parse("baud1 200")), (NoMatch, Some("Baud"), None, None, 4..9));
    assert_eq!(told(Command::parse("xyzzy")), (NoMatch, None, None, None, 1..5));
    assert_eq!(told(Command::parse("")), (NoMatch, None, None, None, 0..0));
    assert_eq!(told(Command::parse(b"\xFF\xFE\xFD")), (NoMatch, None, None, None, 1..3));
}

#[test]
fn a_value_is_never_guessed() {
    use ParseErrorKind::{Ambiguous, Field};
    assert_eq!(
        told(Command::parse("set temp")),
        (Ambiguous, Some("GetTemp"), Some("SetTemp"), None, 0..8)
    );
    assert_eq!(told(Command::parse("fan 300")), (Field, Some("Fan"), None, Some("pin"), 4..7));
    assert_eq!(told(Command::parse("ping 1.2")), (Field, Some("Ping"), None, Some("host"), 5..8));
    assert_eq!(
        told(Command::parse("poke 0x10000 ")),
        (Field, Some("Poke"), None, Some("address"), 7..12)
    );
    assert_eq!(
        told(Command::parse(b"name \"\xFF\"")),
        (Field, Some("Name"), None, Some("text"), 6..7)
    );

    are! {
        enum Pet { Cat = L<1>("cat"), Rat = L<1>("rat"), Any = "rat" }
        #[derive(Debug, PartialEq)]
        struct Feed(Pet) = "feed " (pet: Pet!);
    }
    assert_eq!(Pet::parse("rat"), Ok(Pet::Rat));
    assert_eq!(told(Pet::parse("bat")), (Ambiguous, Some("Cat"), Some("Rat"), None, 0..3));
    assert_eq!(Feed::parse("feed cart"), Ok(Feed(Pet::Cat)));
    assert_eq!(told(Feed::parse("feed bat")), (Ambiguous, Some("Feed"), None, Some("pet"), 5..8));
}

#[test]
fn an_error_is_one_sentence_that_does_not_echo_the_input() {
    let sentence = |input: &str| Command::parse(input).unwrap_err().to_string();
    assert_eq!(sentence("xyzzy"), "that is not recognised");
    assert_eq!(sentence("led 9 on"), "expected `led <pin> <state>`");
    assert_eq!(sentence("set temp"), "that could be `get temp` or `set temp <value>`");
    assert_eq!(
        sentence(&format!("baud {}", "9".repeat(100_000))),
        "<rate> has no valid value in `baud <rate>`"
    );
}

#[test]
fn a_megabyte_of_digits_is_an_error() {
    are! { optimize_for = size; struct Small { rate: u32, scale: Option<u128> } = rate! ('*' scale!)?; }
    let digits = "9".repeat(1 << 20);
    assert_eq!(told(Command::parse(&digits)).0, ParseErrorKind::NoMatch);
    assert_eq!(told(Command::parse(&format!("buad {digits}"))).0, ParseErrorKind::Field);
    let fields = |input: &str| Small::parse(input).map(|it| (it.rate, it.scale));
    assert_eq!(fields("7*8"), Ok((7, Some(8))));
    assert_eq!(told(fields(&digits)).4, 0..1 << 20);
}

#[test]
fn variants_have_a_usage_and_help() {
    let usages: Vec<_> = Command::variants().map(|variant| variant.usage()).collect();
    assert_eq!(
        usages,
        [
            "status",
            "baud <rate>",
            "led <pin> <state>",
            "name \"<text>\"",
            "fan <pin>[ <duty>]",
            "get temp",
            "set temp <value>",
            "ping[<verbose>] <host>",
            "poke 0x<address> <type>",
        ]
    );
    let helps: Vec<_> = Command::variants().take(3).map(|variant| variant.help()).collect();
    assert_eq!(helps, ["Shows the state of the board.", "Sets the speed of the port.", ""]);

    are! {
        ignore_case;
        ignore_accents;
        fold { '-' -> () };
        enum Inner { Yes = "Sí" | "yes", No = "no" }
        enum Spelled {
            Written = word!(L<1>("São-Tomé")),
            Class = [z a] [' ' '\t']{2,} (b | a) x? y* . re!("[c-e]+"),
            Number = word!(integer!(05..=12)) '/' Inner!,
        }
    }
    let usages: Vec<_> = Spelled::variants().map(|variant| variant.usage()).collect();
    assert_eq!(usages, ["São-Tomé", "z  b c", "05/Sí"]);
}

#[test]
fn completion_goes_on_into_the_fields() {
    let names = |typed| {
        Command::complete(typed).map(|(variant, edits)| (variant.name(), edits)).collect::<Vec<_>>()
    };
    assert_eq!(names("set t"), [("SetTemp", 0), ("GetTemp", 1)]);
    assert_eq!(names("lde 2 o"), [("Led", 1)]);
    assert_eq!(names("led 7"), []);
}

#[test]
fn a_search_gives_a_value_or_an_error_for_each_match() {
    let text = "set temp; buad 300; fan 999; jet temp";
    let found: Vec<_> =
        Command::parse_iter(text).map(|(found, value)| (&text[found.range()], value)).collect();
    assert_eq!(
        found[..2],
        [("set temp", Ok(Command::GetTemp)), ("buad 300", Ok(Command::Baud { rate: 300 }))]
    );
    assert_eq!(found[2].1.as_ref().map_err(ParseError::range), Err(24..27));
    assert_eq!(found.len(), 4);

    are! { enum Pet { Cat = word!(L<1>("cat")), Rat = word!(L<1>("rat")) } }
    let (_, tie) = Pet::parse_iter("a bat").next().unwrap();
    assert_eq!(told(tie), (ParseErrorKind::Ambiguous, Some("Cat"), Some("Rat"), None, 2..5));
}

#[test]
fn a_number_is_read_from_its_folded_symbols() {
    are! {
        fold { ',' -> (), '−' -> '-' };
        #[derive(Debug, PartialEq)]
        struct Row<'a> { count: u16, change: i64, rate: f64, unit: &'a str } = count! ';' change! ';' rate! ' ' unit!;
    }
    let row = Row { count: 1200, change: -7, rate: 1.5e-3, unit: "m,s" };
    assert_eq!(Row::parse("1,200;−7;+1.5E-3 m,s"), Ok(row));
    assert_eq!(Row::parse(&format!("{}5;0;0 g", "0,".repeat(200))).unwrap().count, 5);
    assert_eq!(told(Row::parse("65,536;0;0 g")).4, 0..6);
}

#[test]
fn an_enum_without_fields_keeps_all_that_it_had() {
    are! {
        #[derive(Clone, core::fmt::Debug, PartialOrd)]
        #[cfg_attr(all(), derive(Copy, Ord))]
        #[are(FromStr, Display)]
        enum Mode { Fast = T<1>("fast"), Safe = T<1>("safe") | "slow" }
    }
    assert_eq!(Mode::nearest("fsat").one(), Some(Mode::ALL[0]));
    assert_eq!("slow".parse::<Mode>().map(|mode| format!("{mode:>5}")), Ok(" safe".into()));
    assert!(Mode::Fast < Mode::Safe);
}

#[test]
fn an_earlier_struct_can_be_a_field_and_a_let_comes_first() {
    are! {
            protect [0-9];
    let size = [0-9]{2};
            struct Arrow = L<1>("-->");
            #[derive(Debug, PartialEq)]
            struct Edge { arrow: Option<Arrow>, size: u8 } = arrow!? (size: size!);
        }
    assert_eq!(Edge::parse("->12"), Ok(Edge { arrow: Some(Arrow), size: 12 }));
    assert_eq!(Edge::parse("12"), Ok(Edge { arrow: None, size: 12 }));
    assert!(Edge::parse("1").is_err());
}

#[test]
fn macro_rules_can_forward_types_bounds_and_docs() {
    macro_rules! declare {
        ($(#[$doc:meta])* $type:ty, $most:expr) => {
            are! { $(#[$doc])* struct Level { value: $type } = (value: integer!(0..=$most)); }
        };
    }
    declare!(/** How loud. */ Option<u8>, 11);
    assert_eq!(Level::parse("11").unwrap().value, Some(11));
    assert_eq!(Level::variants().next().unwrap().help(), "How loud.");
}

#[cfg(feature = "alloc")]
mod with_a_heap {
    use super::*;

    are! {
        protect [0-9];
        cost Ocr = { l -> 1: 1, O -> 0: 1, S -> [5 8]: 1, x -> [0-9]: 1, ' ' -> (): 0 };

        #[derive(Debug, PartialEq)]
        struct Line { name: String, cents: u32 } = (name: L<1>("tea" | "coffee")) '=' (cents: Ocr<2>([0-9]{1,}));

        #[derive(Debug, PartialEq)]
        struct Bill<'a> { lines: Vec<Line>, tags: Vec<&'a str>, codes: Vec<u8> } =
            (lines! ';')* ('#' (tags: [a-z]{1,}))* ('/' (codes: Ocr<1>([0-9]{2})))*;

        #[derive(Debug, PartialEq)]
        struct Noisy { value: u8 } = H<6>([a-z]{6}) ':' (value: Ocr<1>([0-9]{2}));

        #[derive(Debug, PartialEq)]
        struct Unknown { text: String } = (text: H<1>([^'!']{2}));
    }

    #[test]
    fn an_edited_field_is_read_from_its_corrected_text() {
        assert_eq!(Line::parse("cofee=l2 O"), Ok(Line { name: "coffee".into(), cents: 120 }));
        let ambiguous = ParseErrorKind::Ambiguous;
        assert_eq!(
            told(Line::parse("tea=1S")),
            (ambiguous, Some("Line"), None, Some("cents"), 4..6)
        );
        assert_eq!(
            told(Unknown::parse("a!")),
            (ambiguous, Some("Unknown"), None, Some("text"), 0..2)
        );
    }

    #[test]
    fn too_many_corrected_digits_are_an_error() {
        let line = format!("tea=l{}", "9".repeat(4096));
        assert_eq!(told(Line::parse(&line)).0, ParseErrorKind::Field);
    }

    #[test]
    fn ties_outside_a_field_neither_count_nor_take_time() {
        assert_eq!(Noisy::parse("######:1O"), Ok(Noisy { value: 10 }));
        assert_eq!(told(Noisy::parse("######:1x")).3, Some("value"));
    }

    #[test]
    fn a_vec_has_a_value_for_each_pass() {
        let line = |name: &str, cents| Line { name: name.into(), cents };
        let bill = Bill {
            lines: vec![line("tea", 30), line("coffee", 1)],
            tags: vec!["a", "bc"],
            codes: vec![10, 21],
        };
        assert_eq!(Bill::parse("te=3O;coffee=l;#a#bc/1O/2l"), Ok(bill));
        assert_eq!(Bill::parse(""), Ok(Bill { lines: vec![], tags: vec![], codes: vec![] }));
        assert_eq!(told(Bill::parse("tea=1;tea=S;")).4, 6..11);
        assert_eq!(told(Bill::parse("/10/2S/30")).4, 4..6);
    }
}

#[test]
fn a_small_integer_is_read_as_from_str_reads_it() {
    are! {
        struct Signed(i32) = (text: .*);
        struct Unsigned(u32) = (text: .*);
    }
    let texts = [
        "0",
        "-0",
        "+7",
        "-7",
        "-",
        "+",
        "",
        "--1",
        "1-",
        "1:",
        "007",
        "2147483647",
        "2147483648",
        "-2147483648",
        "-2147483649",
        "4294967295",
        "4294967296",
        "42949672950",
    ];
    for text in texts {
        assert_eq!(Signed::parse(text).ok().map(|value| value.0), text.parse().ok(), "{text}");
        assert_eq!(Unsigned::parse(text).ok().map(|value| value.0), text.parse().ok(), "{text}");
    }
}

#[test]
#[cfg(feature = "alloc")]
fn only_a_doubt_inside_a_field_makes_it_ambiguous() {
    are! {
        struct Dose { amount: u32 } = H<40>([a-z]{40}) ' ' (amount: H<1>("15" | "50" | "77"));
    }
    let smudge = "#".repeat(40);
    assert_eq!(Dose::parse(&format!("{smudge} 7x")).unwrap().amount, 77);
    let error = Dose::parse(&format!("{smudge} 10")).err().unwrap();
    assert_eq!((error.kind(), error.field()), (ParseErrorKind::Ambiguous, Some("amount")));
}
