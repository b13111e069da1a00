//! The least program that uses one matcher, chosen by a feature, or none. It exits with success
//! if the answer is right.

#![no_std]
#![no_main]

#[cfg(any(feature = "instrument", feature = "instrument-stream"))]
#[path = "../instrument.rs"]
mod instrument;

use core::hint::black_box;

use cortex_m_semihosting::debug;

fn is_right(input: &[u8]) -> bool {
    #[cfg(feature = "matches")]
    return are::Matcher::matches(&are::are!(L<1>(b*(a+b)c*)), input) == black_box(false);
    #[cfg(feature = "distance")]
    return are::Matcher::distance(&are::are!(L<2>("temperature")), input) == Some(2);
    #[cfg(feature = "interpreter")]
    return {
        let costs = |_: Option<char>, _: Option<char>| black_box(Some(1));
        let matcher = are::are!(cost K = dyn costs; K<{ black_box(2) }>("temperature" [0-9]*));
        are::Matcher::distance(&matcher, input) == Some(2)
    };
    #[cfg(feature = "groups")]
    return {
        let matcher = are::are!(T<1>("set") " " (value: [0-9]{1,}));
        let groups = are::Matcher::groups(&matcher, black_box("ste 42"));
        groups.and_then(|groups| groups.get("value")) == Some(4..6) && !input.is_empty()
    };
    #[cfg(feature = "words")]
    return {
        let words = are::are!(max_table_bytes = 0; words = lines!("target/words.txt"); T<2>(_));
        are::MatcherSet::nearest(&words, input) == are::Nearest::One(0, 2)
    };
    // These two share their low bits, so one is found through `phf`.
    #[cfg(feature = "hashed")]
    return are::Matcher::matches(&are::are!(.{7} 'ú' ('\u{10FA}' | "re")), input);
    #[cfg(feature = "tokens")]
    return {
        let workflow = &are::are!(tokens; cost Skip = { . <-> (): 1 }; Skip<1>(
            create interleave!("check credit", reserve "confirm stock") (approve | review "approve manually")
            (pick pack){1,} interleave!(ship, invoice payment) close
        ));
        let mut case = are::TokenMatcher::stream(workflow);
        black_box(["create", "reserve", "approve"]).into_iter().for_each(|event| case.feed(event));
        case.least_distance() == Some(1) && !input.is_empty()
    };
    #[cfg(feature = "accents")]
    return are::Matcher::distance(&are::are!(ignore_accents; L<1>("température")), input)
        == Some(1);
    #[cfg(feature = "completion")]
    return {
        let commands = are::are!(
            words = [
                "boot", "calibrate", "clear", "config", "date", "dump", "erase", "flash", "help", "humidity",
                "log", "mode", "pressure", "reboot", "reset", "start", "status", "stop", "temperature", "version",
            ];
            T<1>(_)
        );
        are::MatcherSet::complete(&commands, input.get(..6).unwrap_or(input)).next()
            == Some((18, 1))
    };
    #[cfg(feature = "instrument")]
    return {
        let nearest = instrument::Command::nearest(black_box("MEASRUE:VOLT:RANG 10"));
        nearest == are::Nearest::One(instrument::Command::MeasureVoltageRange, 1)
            && !input.is_empty()
    };
    #[cfg(feature = "instrument-stream")]
    return {
        let mut line = instrument::Command::stream();
        black_box(b"MEASRUE:VOLT:RANG 10").iter().for_each(|&byte| line.push(byte));
        line.nearest() == are::Nearest::One(instrument::Command::MeasureVoltageRange, 1)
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
