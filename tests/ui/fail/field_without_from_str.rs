struct Shade;

fn length(text: &str) -> usize {
    text.len()
}

are::are! {
    struct Colour { shade: Shade } = (shade: [a-z]{1,});
    struct Code { #[are(with = length)] code: u8 } = (code: [a-z]{1,});
}

fn main() {}
