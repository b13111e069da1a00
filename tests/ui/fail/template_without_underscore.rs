fn main() {
    let _ = are::are!(words = ["a"]; L<1>("a"));
}
