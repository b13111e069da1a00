fn main() {
    let _ = are::are!(a{1001});
}
