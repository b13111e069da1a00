fn main() {
    let _ = are::are!(cost C = { a -> a: 1 }; a);
}
