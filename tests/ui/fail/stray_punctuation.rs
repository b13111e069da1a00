fn main() {
    let _ = are::are!(a - b);
}
