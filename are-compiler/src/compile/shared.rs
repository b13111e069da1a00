//! One program of the compact machine for all the members of a set.

use alloc::vec::Vec;

use are_runtime::parts::{Room, Table};

use super::compact::{self, ROOM_WORK};
use super::folding;
use super::members::Members;
use super::program::Program;
use crate::base::error::{Error, Result};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, WORK};
use crate::derive::deriver::Deriver;
use crate::expr::positions;
use crate::expr::signatures::SignatureList;
use crate::expr::tree::{Expr, Kind};
use crate::plan::max_length;
use crate::syntax::entry::Parsed;
use crate::tables::compact::CompactTables;
use crate::tables::symbols::SymbolLayout;

pub(super) struct Shared {
    pub program: Program,
    /// The threads that each member needs for whole input.
    pub rooms: Vec<Room>,
    pub has_unknown_outlook: bool,
    pub has_groups: bool,
}

/// `parsed` has every member.
pub(super) fn program(members: &Members<'_>, parsed: &[Parsed]) -> Result<Shared> {
    let first = &members.bodies[0];
    let settings = first.settings;
    let alphabet = settings.alphabet();
    let plain: Vec<&Expr> = parsed.iter().map(|member| &member.plain).gather();
    let signatures = SignatureList::of(&plain, alphabet)?;
    let ordered: Vec<&Expr> = parsed.iter().map(Parsed::ordered).gather();
    let mut deriver = Deriver::new(alphabet, &ordered, Fuel(WORK))
        .map_err(|_| Error::too_complex(first.span.clone()))?;
    if let Some(signatures) = &signatures {
        deriver.use_signatures(signatures.next.len());
    }

    let mut tables = CompactTables::default();
    let room_work = ROOM_WORK.min(WORK / parsed.len().max(1) as u64);
    for member in parsed {
        let rewritten = signatures
            .as_ref()
            .map(|signatures| member.map(|expr| signatures.rewritten(expr, alphabet)));
        compact::add_graph(
            &mut tables,
            rewritten.as_ref().unwrap_or(member),
            &mut deriver,
            room_work,
        )?;
    }

    // What a search knows of the matches holds for every member.
    let any_member = Kind::Union(plain.into_iter().cloned().gather());
    let any_member = Expr::new(any_member, first.span.clone(), alphabet);
    let mut program =
        Program::new(&deriver, settings, any_member.extent.lengths(), SymbolLayout::Plain);
    program.plan.anchors = positions::anchors(&any_member);
    program.set_max_length(&max_length::of(&any_member, alphabet));
    program.use_compact_machine(tables.table(), settings);
    if let Some(signatures) = &signatures {
        folding::add_signatures(&mut program, signatures, &deriver);
    }
    program.finish(0);
    if settings.folds() {
        folding::adapt_plan(&mut program, &any_member, settings, signatures.as_ref());
        folding::add_tables(&mut program, settings);
    }
    Ok(Shared {
        program,
        has_unknown_outlook: tables.has_unknown_outlook,
        rooms: tables.whole_rooms,
        has_groups: parsed.iter().any(|member| !member.notes.groups.is_empty()),
    })
}

impl Shared {
    /// The bytes of the tables that read whole input.
    pub fn bytes(&self) -> usize {
        self.program.table(Table::Symbols).len() + self.program.table(Table::Compact).len()
    }
}
