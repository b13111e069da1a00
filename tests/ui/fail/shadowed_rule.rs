fn main() {
    let _ = are::are!(cost C = { . -> .: 4, O -> 0: 1 }; a);
}
