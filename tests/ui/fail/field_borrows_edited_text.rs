are::are! {
    struct Name<'a> { text: &'a str } = (text: L<1>("name"));
}

fn main() {}
