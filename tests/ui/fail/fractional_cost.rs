fn main() {
    let _ = are::are!(cost C = { a -> b: 0.5 }; a);
}
