fn main() {
    let _ = are::are!(aL<1>(b));
}
