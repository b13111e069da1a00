are::are! {
    bytes;
    normalize;
    struct Word = "word";
}

fn main() {}
