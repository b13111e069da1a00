fn main() {
    let _ = are::are!((1st: "a"));
}
