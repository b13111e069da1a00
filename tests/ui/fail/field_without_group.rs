are::are! {
    struct Item { price: u32 } = "cost " (prcie: [0-9]{1,});
    struct Pair(u8, u8) = (only: [0-9]);
}

fn main() {}
