are::are! {
    cost K = dyn |_, _| Some(0);
    struct Word = K<1>(a);
}

fn main() {}
