are::are! {
    #[are(Clone)]
    enum Switch { On = "on" }
    #[are(Display)]
    struct Baud { rate: u32 } = rate!;
    struct Port { #[are(using = read)] number: u16 } = number!;
}

fn main() {}
