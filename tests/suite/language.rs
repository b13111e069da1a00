//! `let`, rules over text, budgets and the forms for DNA, where the vectors do not reach.

use are::{CostTable, Matcher, Pattern, are};

#[test]
fn a_let_is_shared_by_items_and_reads_as_one_group() {
    are! { let pair = a | b; let two = pair! pair!; struct Two = two!; struct Many = L<1>(two!*); }
    assert!(Two.matches("ba") && !Two.matches("a") && Many.distance("abab!") == Some(1));
}

#[test]
fn lets_that_double_end_in_an_error() {
    let lets: String =
        (0..60).map(|step| format!("let x{} = x{step}! x{step}!;", step + 1)).collect();
    let error = Pattern::new(&format!("let x0 = ab; {lets} x60!")).unwrap_err();
    assert!(error.message().contains("longer than 64 KiB"), "{error}");
}

#[test]
fn a_table_takes_rules_over_text() {
    let table = CostTable::new().both_ways("rn", 'm', 1).rule("vv", "w", 2);
    let pattern = Pattern::builder().cost("K", table).build("K<3>(warm)").unwrap();
    assert_eq!(
        ["warrn", "vvarrn", "wamm"].map(|input| pattern.distance(input)),
        [Some(1), Some(3), None]
    );
}

#[test]
fn a_budget_holds_over_run_time_costs() {
    let matcher = are!(cost K = dyn |_, _| Some(1); within!(1, K<1>(ab) K<1>(cd)));
    assert_eq!(["abcx", "axcx"].map(|input| matcher.distance(input)), [Some(1), None]);
}

#[test]
fn errors_name_the_real_remedy() {
    let cases = [
        ("(?i)abc", "ignore_case"),
        ("(?:ab)", "re!"),
        ("(?P<x>ab)", "(name:"),
        ("L<1>({w})", "format!"),
        ("include_str!(\"a\")", "Pattern::new"),
        ("L<1>(abc); ignore_case;", "before the pattern"),
        ("enum A { B = a }", "PatternSet"),
    ];
    for (text, remedy) in cases {
        let error = Pattern::new(text).unwrap_err();
        assert!(error.help().contains(remedy), "{error}");
    }
    let help = |text| Pattern::new(text).unwrap_err().help().to_owned();
    assert!(help("require_dfa; max_table_bytes = 100; abc").contains("max_table_bytes"));
    assert!(
        !help("require_dfa; max_table_bytes = 4000000000; .* a .{40}").contains("max_table_bytes")
    );
}

#[cfg(feature = "serde")]
#[test]
fn a_pattern_is_stored_as_its_text() {
    let pattern: Pattern = serde_json::from_str(r#""L<1>(\"é\")""#).unwrap();
    assert_eq!(
        (pattern.distance("e"), serde_json::to_string(&pattern).unwrap()),
        (Some(1), r#""L<1>(\"é\")""#.into())
    );
    assert!(
        serde_json::from_str::<Pattern>(r#""L<1>(a""#)
            .unwrap_err()
            .to_string()
            .contains("never closed")
    );
    let builder = Pattern::builder().cost("K", CostTable::new().rule('a', 'b', 1));
    assert!(
        serde_json::to_string(&builder.build("K<1>(b)").unwrap())
            .unwrap_err()
            .to_string()
            .contains("CostTable")
    );
    assert_eq!(serde_json::to_string(&builder.build("L<1>(b)").unwrap()).unwrap(), r#""L<1>(b)""#);
}

/// The verdicts are those of TRE and Python's `regex` on the forms that the manual sets beside these.
#[test]
fn the_forms_for_migrating_agree_with_their_sources() {
    let inputs = ["word", "wxrd", "wxyd", "wxyz", "woXrd", "wrd", "wXxyd", "woXYrd", "wd"];
    let cases = [
        ("L<2>(word)", "111011011"),
        ("H<2>(word)", "111000000"),
        ("I<1>(word)", "100010000"),
        ("D<1>(word)", "100001000"),
        ("I<1>(D<1>(H<2>(word)))", "111111100"),
        ("within!(2, I<1>(D<1>(H<2>(word))))", "111011000"),
    ];
    for (text, verdicts) in cases {
        let pattern = Pattern::new(text).unwrap();
        assert_eq!(
            inputs.map(|input| if pattern.matches(input) { "1" } else { "0" }).concat(),
            verdicts,
            "{text}"
        );
    }
}

#[test]
fn bases_take_rna_wherever_they_take_t() {
    use are::{MatcherSet, Nearest, PatternSet};

    let probe = are::are!(L<20%>(dna!("CGAAGUUUCCCUCA")));
    assert_eq!(probe.find_best("GGCGAAGUUUCCCUCAGG").map(|found| found.range()), Some(2..16));
    assert_eq!(probe.align("CGAAGuAUCCCUCA").unwrap().corrected(), "CGAAGuTUCCCUCA");
    assert!(are::are!(revcomp!("AYNR")).matches("UuAU") && !are::are!(dna!("V")).matches("U"));

    let mut rng = fastrand::Rng::with_seed(7);
    let words: Vec<_> = (0..60).map(|_| crate::support::word(&mut rng, "ACGT", 20..21)).collect();
    for template in ["L<1>(dna!(_))", "ignore_case; H<1>(dna!(_)) | _ 'x'", "L<1>(dna!(_)) .?"] {
        let set = PatternSet::from_words(template, &words).unwrap();
        for (id, word) in words.iter().enumerate() {
            let rna = word.replace('T', "U");
            assert_eq!(set.nearest(&rna), Nearest::One(id, 0), "{template}");
            assert_eq!(set.find_iter(format!("--{rna}")).next().unwrap().1.distance(), 0);
            assert!(set.member(id).align(&rna).unwrap().edits().is_empty());
        }
    }
    let mixed = PatternSet::from_words("ignore_case; _ | revcomp!(_)", &words).unwrap();
    assert_eq!(mixed.nearest(words[0].replace('T', "U")), Nearest::None);
}
