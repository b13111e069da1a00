fn main() {
    let _ = are::are!(a{n});
}
