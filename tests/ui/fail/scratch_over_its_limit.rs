are::are! {
    optimize_for = size;
    max_scratch_bytes = 256;
    enum Command { Stop = "stop", Calibrate = T<3>("calibrate") ' ' T<3>("temperature") }
}

fn main() {}
