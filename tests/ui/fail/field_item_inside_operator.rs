are::are! {
    enum Switch { On = "on", Off = "off" }
    struct Lamp { state: Switch } = T<1>("lamp " state!);
}

fn main() {}
