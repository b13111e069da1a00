fn main() {
    let _ = are::are!(cost C = { "abcdefghi" -> m: 1 }; a);
}
