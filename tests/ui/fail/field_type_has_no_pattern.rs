are::are! {
    struct Host { address: std::net::Ipv4Addr } = "ping " address!;
}

fn main() {}
