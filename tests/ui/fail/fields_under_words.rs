are::are! {
    words = ["on", "off"];
    struct Setting { word: String } = (word: _);
}

fn main() {}
