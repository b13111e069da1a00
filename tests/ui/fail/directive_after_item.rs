are::are! {
    struct Word = a;
    bytes;
}

fn main() {}
