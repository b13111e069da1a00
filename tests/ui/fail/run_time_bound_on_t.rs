fn main() {
    let _ = are::are!(T<{ 1 }>(a));
}
