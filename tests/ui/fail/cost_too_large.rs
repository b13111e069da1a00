fn main() {
    let _ = are::are!(cost C = { a -> b: 65536 }; a);
}
