fn main() {
    let _ = are::are!(words = ["add", commit]; _);
}
