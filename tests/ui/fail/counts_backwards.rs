fn main() {
    let _ = are::are!(a{3,2});
}
