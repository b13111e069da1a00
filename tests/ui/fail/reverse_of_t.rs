fn main() {
    let _ = are::are!(cost C = reverse(T); a);
}
