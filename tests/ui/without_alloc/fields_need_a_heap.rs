are::are! {
    struct Sum { cents: u32 } = (cents: L<1>([0-9]{3}));
    struct List { items: Vec<u8> } = (items! ',')*;
}

fn main() {}
