#![allow(unused_variables)]

fn main() {
    let free = |_: Option<char>, _: Option<char>| Some(0u32);
    let _ = are::are!(cost K = dyn free; cost M = meet(K); a);
}
