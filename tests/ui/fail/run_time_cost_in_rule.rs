fn main() {
    let _ = are::are!(cost C = { a -> b: { 1 } }; a);
}
