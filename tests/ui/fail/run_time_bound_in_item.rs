are::are! {
    struct Word = L<{ 1 }>(a);
}

fn main() {}
