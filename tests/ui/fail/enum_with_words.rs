are::are! { words = ["a"]; enum Letter { A = _ } }

fn main() {}
