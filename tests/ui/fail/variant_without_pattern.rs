are::are! {
    enum Command { Stop = stop, Go }
}

fn main() {}
