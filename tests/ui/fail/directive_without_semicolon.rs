fn main() {
    let _ = are::are!(ignore_case L<1>(a));
}
