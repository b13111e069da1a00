are::are! {
    tokens;
    struct Order { step: String } = create (step: .);
}

fn main() {}
