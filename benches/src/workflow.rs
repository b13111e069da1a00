//! Traces of events against a workflow, beside alignments on its Petri net.

use are::{TokenMatcher, are};
use process_mining::PetriNet;
use process_mining::conformance::alignments::{AlignmentOptions, align_trace};
use process_mining::core::process_models::petri_net::ArcType;

use crate::Result;
use crate::report::{Unit, header, versus};
use crate::timing::contender;

const TRACES: usize = 500;

/// Each transition, with the places that it takes from and gives to. Some have no label.
const TRANSITIONS: [(&str, &[usize], &[usize]); 16] = [
    ("create", &[0], &[1, 2]),
    ("check credit", &[1], &[3]),
    ("reserve", &[2], &[4]),
    ("confirm stock", &[4], &[5]),
    ("approve", &[3, 5], &[7]),
    ("review", &[3, 5], &[6]),
    ("approve manually", &[6], &[7]),
    ("pick", &[7], &[8]),
    ("pack", &[8], &[9]),
    ("", &[9], &[7]),
    ("", &[9], &[10, 11]),
    ("ship", &[10], &[12]),
    ("invoice", &[11], &[13]),
    ("payment", &[13], &[14]),
    ("close", &[12, 14], &[15]),
    ("", &[15], &[END]),
];
const END: usize = 16;

fn net() -> PetriNet {
    let mut net = PetriNet::new();
    let places = [(); END + 1].map(|()| net.add_place(None));
    for (label, from, to) in TRANSITIONS {
        let step = net.add_transition((!label.is_empty()).then(|| label.into()), None);
        from.iter().for_each(|&place| {
            net.add_arc(ArcType::place_to_transition(places[place], step), None)
        });
        to.iter().for_each(|&place| {
            net.add_arc(ArcType::transition_to_place(step, places[place]), None)
        });
    }
    net.initial_marking = Some([(places[0], 1)].into());
    net.final_markings = Some(vec![[(places[END], 1)].into()]);
    net
}

/// A random run of the net, in which up to four events are dropped or added.
fn trace(rng: &mut fastrand::Rng) -> Vec<&'static str> {
    let mut marked = vec![0];
    let mut events = Vec::new();
    while marked != [END] {
        let (label, from, to) = TRANSITIONS[rng.usize(..TRANSITIONS.len())];
        if from.iter().all(|place| marked.contains(place)) {
            marked.retain(|place| !from.contains(place));
            marked.extend(to);
            events.extend((!label.is_empty()).then_some(label));
        }
    }
    for _ in 0..rng.usize(..=4) {
        match rng.bool() {
            true => _ = events.remove(rng.usize(..events.len())),
            false => events.insert(
                rng.usize(..=events.len()),
                ["call", "pack", "invoice", "review"][rng.usize(..4)],
            ),
        }
    }
    events
}

fn rows(bound: u32, workflow: &impl TokenMatcher, traces: &[Vec<&str>]) -> Result<()> {
    let net = net();
    let options = AlignmentOptions::default();
    let unit = Unit::NanosecondsEach(TRACES);
    let cost =
        |trace: &Vec<&str>| align_trace(&net, trace, &options).ok().map(|aligned| aligned.cost);
    if let Some(trace) = traces.iter().find(|&trace| workflow.distance(trace) != cost(trace)) {
        return Err(format!("the costs of {trace:?} differ").into());
    }
    let total = |cost: &dyn Fn(&Vec<&str>) -> Option<u32>| {
        traces.iter().filter_map(cost).sum::<u32>() as usize
    };
    let peer = || contender(|| total(&cost));
    let ours = contender(|| total(&|trace| workflow.distance(trace)));
    versus(&format!("`distance` of a trace, bound {bound}"), unit, ours, peer())?;
    let ours = contender(|| {
        total(&|trace| Some(workflow.align(trace)?.edits().iter().map(|edit| edit.cost()).sum()))
    });
    versus(&format!("`align` of a trace, bound {bound}"), unit, ours, peer())
}

pub fn run() -> Result<()> {
    let mut rng = fastrand::Rng::with_seed(22);
    let traces: Vec<Vec<&str>> = (0..TRACES).map(|_| trace(&mut rng)).collect();
    macro_rules! workflow {
        ($bound:literal) => {
            rows($bound, &are!(tokens; cost Skip = { . <-> (): 1 }; Skip<$bound>(
                create interleave!("check credit", reserve "confirm stock") (approve | review "approve manually")
                (pick pack){1,} interleave!(ship, invoice payment) close
            )), &traces)
        };
    }
    header(&["ns for each trace", "`are!`", "process_mining", "ratio"]);
    workflow!(4)?;
    workflow!(100)
}
