// Doubles its tokens once for each `x`.
macro_rules! doubled {
    (() $($pattern:tt)*) => { are::are!($($pattern)*) };
    ((x $($more:tt)*) $($pattern:tt)*) => { doubled!(($($more)*) $($pattern)* $($pattern)*) };
}

fn main() {
    let _ = doubled!((x x x x x x x x x x x x) "sixteen of them.");
}
