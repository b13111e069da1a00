are::are! {
    enum Command {}
}

fn main() {}
