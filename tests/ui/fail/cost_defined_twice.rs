fn main() {
    let _ = are::are!(cost C = reverse(D); cost C = reverse(I); a);
}
