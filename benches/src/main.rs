//! `are` beside its peers, as ratios within one run. Start it with `benches/run`.

mod accuracy;
mod completion;
mod costs;
mod data;
mod demultiplex;
mod examples;
mod expansion;
mod fields;
mod folding;
mod hyperscan;
mod lists;
mod long;
mod memory;
mod queries;
mod ranking;
mod reads;
mod report;
mod sassy;
mod scaling;
mod search;
mod set_sizes;
mod sets;
mod shapes;
mod spelling;
mod sweep;
mod thresholds;
mod timing;
mod tre;
mod values;
mod words;
mod workflow;

use std::process::ExitCode;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Section = (&'static str, fn() -> Result<()>);

const SECTIONS: [Section; 22] = [
    ("words", words::run),
    ("costs", costs::run),
    ("search", search::run),
    ("long", long::run),
    ("reads", reads::run),
    ("fields", fields::run),
    ("values", values::run),
    ("shapes", shapes::run),
    ("queries", queries::run),
    ("sets", sets::run),
    ("ranking", ranking::run),
    ("set_sizes", set_sizes::run),
    ("lists", lists::run),
    ("completion", completion::run),
    ("folding", folding::run),
    ("workflow", workflow::run),
    ("demultiplex", demultiplex::run),
    ("accuracy", accuracy::run),
    ("sweep", sweep::run),
    ("thresholds", thresholds::run),
    ("scaling", scaling::run),
    ("expansion", expansion::run),
];

fn run(wanted: &[String]) -> Result<()> {
    if wanted == [search::SERVE] {
        return search::serve();
    }
    if let Some(unknown) =
        wanted.iter().find(|name| SECTIONS.iter().all(|section| section.0 != *name))
    {
        return Err(format!(
            "no benchmark `{unknown}`; choose from {:?}",
            SECTIONS.map(|section| section.0)
        )
        .into());
    }
    for (name, section) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("\n## {name}");
            section()?;
        }
    }
    report::headline();
    Ok(())
}

fn main() -> ExitCode {
    match run(&std::env::args().skip(1).collect::<Vec<String>>()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
