fn main() {
    let _ = are::are!(cost C = { "rn" -> m: 1 }; cost M = meet(C); a);
}
