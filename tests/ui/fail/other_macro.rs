fn main() {
    let _ = are::are!(concat!("a"));
}
