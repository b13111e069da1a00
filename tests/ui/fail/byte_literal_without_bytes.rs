fn main() {
    let _ = are::are!(b"abc");
}
