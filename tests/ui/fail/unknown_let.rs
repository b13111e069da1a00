fn main() {
    let _ = are::are!(let digit = [0-9]; digits!);
}
