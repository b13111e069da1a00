are::are! {
    require_dfa;
    enum Run { Pairs = L<1>(ab)* }
}

fn main() {}
