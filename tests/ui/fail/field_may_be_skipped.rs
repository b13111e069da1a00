are::are! {
    struct Fan { duty: u8 } = "fan" (' ' duty!)?;
}

fn main() {}
