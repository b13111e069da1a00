are::are! {
    disjoint;
    enum Command { Start = L<1>("start"), Stop = L<2>("stop"), Status = L<1>("status") }
}

fn main() {}
