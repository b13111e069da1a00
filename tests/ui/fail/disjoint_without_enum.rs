fn main() {
    let _ = are::are!(disjoint; a);
}
