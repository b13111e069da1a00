//! The least program that makes one kind of call, chosen by a feature, or none. It exits with success
//! if the answer is right.
//!
//! The feature `small` puts `optimize_for = size;` before the pattern. With the feature `plan`, the
//! program prints the plan of its matcher and does not call it.

#![no_std]
#![no_main]

#[cfg(any(feature = "instrument", feature = "instrument-value", feature = "instrument-stream"))]
#[path = "../instrument.rs"]
mod instrument;

use core::hint::black_box;

#[allow(unused_imports, reason = "each feature uses a part")]
use are::{Choice, Matcher, MatcherSet, Nearest};
use cortex_m_semihosting::debug;

#[cfg(feature = "small")]
#[macro_export]
macro_rules! planned {
    ($($pattern:tt)*) => { are::are! { optimize_for = size; $($pattern)* } };
}

#[cfg(not(feature = "small"))]
#[macro_export]
macro_rules! planned {
    ($($pattern:tt)*) => { are::are! { $($pattern)* } };
}

/// Evaluates to the matcher or set. With the feature `plan`, it prints the plan and returns.
#[allow(unused_macros, reason = "the base line has no matcher")]
macro_rules! measured {
    ($matcher:expr) => {{
        let matcher = $matcher;
        if cfg!(feature = "plan") {
            cortex_m_semihosting::hprintln!("{}", matcher.plan());
            return true;
        }
        matcher
    }};
}

/// It has a typo in each of its three words, so that no member is ruled out early.
#[cfg(any(feature = "instrument", feature = "instrument-value", feature = "instrument-stream"))]
const LINE: &str = "MEASRUE:RESISTENCE:RANEG 10";

fn is_right(input: &[u8]) -> bool {
    #[cfg(feature = "matches")]
    return measured!(planned!(L<1>(b*(a+b)c*))).matches(input) == black_box(false);
    #[cfg(feature = "distance")]
    return measured!(planned!(L<2>("temperature"))).distance(input) == Some(2);
    #[cfg(feature = "interpreter")]
    return {
        let costs = |_: Option<char>, _: Option<char>| black_box(Some(1));
        let matcher = planned!(cost K = dyn costs; K<{ black_box(2) }>("temperature" [0-9]*));
        measured!(matcher).distance(input) == Some(2)
    };
    #[cfg(feature = "groups")]
    return {
        let matcher = measured!(planned!(T<1>("set") " " (value: [0-9]{1,})));
        let groups = matcher.groups(black_box("ste 42"));
        groups.and_then(|groups| groups.get("value")) == Some(4..6) && !input.is_empty()
    };
    #[cfg(feature = "setting")]
    return {
        let matcher = measured!(planned!(
            T<1>("set") ' ' T<1>("temp") ' ' (value: '-'? [0-9]{1,} ('.' [0-9]{1,})?)
        ));
        let groups = matcher.groups(black_box("ste tmp -4.5"));
        groups.and_then(|groups| groups.get("value")) == Some(8..12) && !input.is_empty()
    };
    #[cfg(feature = "search")]
    return {
        let matcher = measured!(planned!(word!(T<2>("temperature"))));
        let found = matcher.find(black_box("the tempratúre is high"));
        found.is_some_and(|found| found.range() == (4..15)) && !input.is_empty()
    };
    #[cfg(feature = "stream")]
    return {
        let matcher = measured!(planned!(T<2>("temperature") ' '* T<2>("sensor")?));
        let mut line = matcher.stream();
        input.iter().for_each(|&byte| line.feed([byte]));
        line.distance() == Some(2)
    };
    #[cfg(feature = "words")]
    return {
        let words = planned!(max_table_bytes = 0; words = lines!("target/words.txt"); T<2>(_));
        measured!(words).nearest(input) == Nearest::One(0, 2)
    };
    // These two share their low bits, so one is found through `phf`.
    #[cfg(feature = "hashed")]
    return measured!(planned!(.{7} 'ú' ('\u{10FA}' | "re"))).matches(input);
    #[cfg(feature = "tokens")]
    return {
        let workflow = &planned!(tokens; cost Skip = { . <-> (): 1 }; Skip<1>(
            create interleave!("check credit", reserve "confirm stock") (approve | review "approve manually")
            (pick pack){1,} interleave!(ship, invoice payment) close
        ));
        let mut case = are::TokenMatcher::stream(workflow);
        black_box(["create", "reserve", "approve"]).into_iter().for_each(|event| case.feed(event));
        case.least_distance() == Some(1) && !input.is_empty()
    };
    #[cfg(feature = "accents")]
    return measured!(planned!(ignore_accents; L<1>("température"))).distance(input) == Some(1);
    #[cfg(feature = "normalize")]
    return measured!(planned!(normalize; L<1>("tempratúres"))).distance(input) == Some(1);
    #[cfg(feature = "completion")]
    return {
        let commands = measured!(planned!(
            words = [
                "boot", "calibrate", "clear", "config", "date", "dump", "erase", "flash", "help", "humidity",
                "log", "mode", "pressure", "reboot", "reset", "start", "status", "stop", "temperature", "version",
            ];
            T<1>(_)
        ));
        commands.complete(input.get(..6).unwrap_or(input)).next() == Some((18, 1))
    };
    #[cfg(feature = "instrument")]
    return {
        let nearest = measured!(instrument::Command::SET).nearest(black_box(LINE));
        nearest == Nearest::One(instrument::Command::MeasureResistanceRange, 3) && !input.is_empty()
    };
    #[cfg(feature = "instrument-value")]
    return {
        let commands = measured!(instrument::Command::SET);
        let line = black_box(LINE);
        let Some(command) = commands.nearest(line).one() else { return false };
        let value = commands.member(command).groups(line).and_then(|groups| groups.get("v"));
        value == Some(25..27) && !input.is_empty()
    };
    #[cfg(feature = "instrument-stream")]
    return {
        measured!(instrument::Command::SET);
        let mut line = instrument::Command::stream();
        black_box(LINE).bytes().for_each(|byte| line.push(byte));
        line.nearest() == Nearest::One(instrument::Command::MeasureResistanceRange, 3)
            && !input.is_empty()
    };
    #[allow(unreachable_code, reason = "without a feature, this is the base line")]
    {
        !input.is_empty()
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let is_right = is_right(black_box("tempratúre".as_bytes()));
    loop {
        debug::exit(if is_right { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        debug::exit(debug::EXIT_FAILURE);
    }
}
