//! What stands in for a board under QEMU: a user at a terminal, a port to print on, and a way to stop.

use cortex_m_semihosting::debug;
use cortex_m_semihosting::hio::{self, HostStream};

/// Lines end in CR, in LF or in both, as terminals differ. `\x08` and `\x7F` are the Backspace key.
const SESSION: &str = "\r\
    help\r\
    stauts\n\
    STRAT\r\n\
    lde 3 on\r\
    led 1 on\r\
    led 3 of\r\
    fna\r\
    fan 75\r\
    buad 9600\r\
    mode trubo\r\
    log on\r\
    status\r\
    \r\
    set tmep -4\r\
    get temp\r\
    wirte 2 200\r\
    raed 2\r\
    read 9\r\
    prnit hello there\r\
    versoin\r\
    set temp\r\
    led 9 on\r\
    fan 101\r\
    baud1 200\r\
    write 2 300\r\
    stat\r\
    xyzzy\r\
    stxé\x08\x7Fop\r\
    st\tatus\r\
    bua\t300\r\
    set temp 5\t\r\
    zzz\t\x08\x08\x08\x08help wrt\r\
    print a line that is longer than the sixty-four bytes that there is room for\r\
    rset\r\
    status\r";

pub fn typed() -> impl Iterator<Item = u8> {
    core::hint::black_box(SESSION).bytes()
}

pub fn serial_port() -> HostStream {
    hio::hstdout().unwrap_or_else(|()| exit(false))
}

pub fn exit(is_success: bool) -> ! {
    loop {
        debug::exit(if is_success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    exit(false)
}
