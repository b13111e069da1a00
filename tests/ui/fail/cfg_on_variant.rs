are::are! {
    enum Command { #[cfg(unix)] Stop = stop }
}

fn main() {}
