fn main() {
    let _ = are::are!(cost L = { a -> b: 1 }; a);
}
