fn main() {
    let _ = are::are!(["ab"]);
}
