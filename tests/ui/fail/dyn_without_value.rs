fn main() {
    let _ = are::are!(cost K = dyn; K<1>(a));
}
