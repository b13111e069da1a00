//! The least program that uses one matcher, chosen by a feature, or none. It exits with success
//! if the answer is right.

#![no_std]
#![no_main]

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
    #[cfg(not(any(feature = "matches", feature = "distance", feature = "interpreter")))]
    !input.is_empty()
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
