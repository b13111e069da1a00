are::are! {
    struct Word;
}

fn main() {}
