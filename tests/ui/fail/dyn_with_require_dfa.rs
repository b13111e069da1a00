#![allow(unused_variables)]

fn main() {
    let free = |_: Option<char>, _: Option<char>| Some(0u32);
    let _ = are::are!(require_dfa; cost K = dyn free; K<1>(a));
}
