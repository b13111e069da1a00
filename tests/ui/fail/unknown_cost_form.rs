fn main() {
    let _ = are::are!(cost C = invert(L); a);
}
