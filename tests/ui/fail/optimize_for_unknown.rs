are::are! {
    optimize_for = flash;
    struct Word = L<1>("word");
}

fn main() {}
