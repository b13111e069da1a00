are::are! {
    struct Level = integer!(5..5);
}

fn main() {}
