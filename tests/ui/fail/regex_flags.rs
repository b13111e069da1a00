fn main() {
    let _ = are::are!((?i) "abc");
}
