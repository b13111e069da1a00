fn main() {
    let _ = are::are!(L<>(a));
}
