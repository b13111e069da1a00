fn main() {
    let _ = are::are!(Q<1>(a));
}
