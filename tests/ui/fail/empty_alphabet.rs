fn main() {
    let _ = are::are!(alphabet []; a);
}
