fn main() {
    let _ = are::are!(dyn<1>(a));
}
