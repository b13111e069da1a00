fn main() {
    let _ = are::are!(disjoint; words = ["cat", "dog", "cot"]; L<1>(_));
}
