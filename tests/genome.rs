//! A real genome, against the counts that Hyperscan and sassy give.

use std::process::Command;

use are::{Matcher, are};

#[test]
#[ignore = "needs Debian's bowtie-examples"]
fn a_primer_in_the_genome_of_e_coli() {
    let fasta = Command::new("zcat")
        .arg("/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz")
        .output()
        .unwrap();
    assert!(fasta.status.success(), "apt-get install bowtie-examples");
    let genome: String = String::from_utf8(fasta.stdout).unwrap().lines().skip(1).collect();
    macro_rules! ends {
        ($($edits:literal),*) => { [$(are!(L<$edits>("AGAGTTTGATCATGGCTCAG")).find_ends(&genome).count()),*] };
    }
    assert_eq!(ends!(1, 2, 3, 4), [15, 25, 36, 79]);
}
