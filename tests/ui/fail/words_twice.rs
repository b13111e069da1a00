fn main() {
    let _ = are::are!(words = ["a"]; words = ["b"]; _);
}
