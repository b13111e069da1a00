//! Groups, by the compact machine.
//!
//! A thread has room for one offset, so each group takes two passes over the span: one for its end and
//! one for its start. Every pass takes the same way, as tags have no say in which thread is preferred.

use core::ops::Range;

use super::program::{Compact, GroupEdge};
use super::thread_list::CompactThread;
use super::threads::{CompactRun, Sides, TagRecorder};
use crate::engine::params::RuntimeParams;
use crate::engine::scratch::Scratch;
use crate::engine::traits::Input;
use crate::fold::gap::Folding;
use crate::fold::span::FoldedSpan;
use crate::table::list::List;
use crate::table::symbols::SymbolMap;
use crate::table::text::Text;

/// Finds groups in place of the tracer.
#[derive(Clone, Copy, Debug)]
pub struct CompactGroups<'a> {
    pub program: Compact<'a>,
    /// For each member, the names of its groups, each followed by a space.
    pub names: List<'a>,
    pub symbols: SymbolMap<'a>,
    pub scratch: Scratch,
}

/// One pass, which looks for one end of one group.
struct EdgePass {
    group: u8,
    /// The first pass finds the group's last end, and its depth there. Its tag is that offset plus 1,
    /// above a byte for the depth.
    ///
    /// The second is given those, and finds the start. Its tag is that offset, above a bit which says
    /// that the group has opened again at the end. If it then closes too, it is empty. If `prefix!` cuts
    /// it off first, the earlier start stands.
    end: Option<(usize, u8)>,
}

impl TagRecorder for EdgePass {
    fn record(&self, tag: &mut u64, edge: GroupEdge, opens: bool, at: usize) {
        *tag = match self.end {
            _ if edge.name != self.group => return,
            None if opens => return,
            None => (at as u64 + 1) << 8 | u64::from(edge.depth),
            Some((end, depth)) if at > end || edge.depth != depth => return,
            Some((end, _)) if opens && at == end => *tag | 1,
            Some(_) if opens || *tag & 1 == 1 => (at as u64) << 1,
            Some(_) => return,
        };
    }
}

/// Lets a machine that has begun read a span that matches, up to the closure at its end.
pub(crate) trait SpanReader {
    fn read(&self, threads: &mut CompactRun<'_>);
}

/// Bytes that need no folding. Offsets count from their start.
impl SpanReader for (&SymbolMap<'_>, Input<'_>) {
    #[inline(always)]
    fn read(&self, threads: &mut CompactRun<'_>) {
        let (symbols, Input { before, bytes, after }) = *self;
        threads.read_all(symbols, bytes, &mut Sides { before, after }, Some(after));
    }
}

/// A span of any text, which also stops where the text does.
impl<T: Text> SpanReader for (&SymbolMap<'_>, &T, Range<usize>) {
    fn read(&self, threads: &mut CompactRun<'_>) {
        let (symbols, text, span) = self;
        threads.at = span.start;
        loop {
            threads.close(Some(text.sides(symbols, threads.at).into()));
            let symbol = text.symbol_at(symbols, threads.at);
            let Some(symbol) = symbol.filter(|_| threads.at < span.end) else { return };
            threads.read(&symbol);
            threads.at = symbol.end;
        }
    }
}

impl<'a> CompactGroups<'a> {
    /// The names of a member's groups, each followed by a space.
    #[inline(always)]
    pub(crate) fn names(&self, params: &dyn RuntimeParams) -> &'a [u8] {
        self.names.get(params.member())
    }

    #[inline(always)]
    pub(crate) fn count(&self, params: &dyn RuntimeParams) -> usize {
        self.names(params).iter().filter(|&&byte| byte == b' ').count()
    }
}

/// A span of a text, with the way in which the text is read.
pub(crate) struct TextSpan<'a> {
    pub symbols: &'a SymbolMap<'a>,
    pub folding: Option<Folding<'a>>,
    pub text: &'a [u8],
    pub span: Range<usize>,
}

/// The compact machine, ready to look for the groups of one member.
pub(crate) struct GroupSearch<'a> {
    pub program: &'a Compact<'a>,
    pub scratch: Scratch,
    pub params: &'a dyn RuntimeParams,
}

impl GroupSearch<'_> {
    /// [`find`](Self::find), with ranges that count the bytes of the text as it is written.
    #[inline(always)]
    pub(crate) fn find_in_text(
        &self,
        TextSpan { symbols, folding, text, span }: TextSpan<'_>,
        groups: Range<usize>,
        mut visit: impl FnMut(usize, Option<Range<usize>>) -> Option<()>,
    ) -> Option<u32> {
        if let Some(folding) = folding {
            let text = &FoldedSpan { folding, text, span };
            return self.find(&(symbols, text, 0..usize::MAX), groups, |number, positions| {
                visit(number, positions.map(|positions| text.cover(positions)))
            });
        }
        let offset = span.start;
        let input = Input::within(symbols, text, span)?;
        self.find(&(symbols, input), groups, |number, range| {
            visit(number, range.map(|range| offset + range.start..offset + range.end))
        })
    }

    /// Gives the distance of the span if it matches, and shows `visit` the number and range of each
    /// of `groups` in turn. It gives up if `visit` does.
    #[inline(always)]
    pub(crate) fn find(
        &self,
        span: &impl SpanReader,
        groups: Range<usize>,
        mut visit: impl FnMut(usize, Option<Range<usize>>) -> Option<()>,
    ) -> Option<u32> {
        let Self { program, scratch, params } = *self;
        scratch.borrow(|scratch| {
            let mut pass = EdgePass { group: groups.start as u8, end: None };
            loop {
                let mut threads = CompactRun::new(program, params, &program.whole_room, scratch, 0);
                threads.recorder = Some(&pass);
                threads.begin();
                span.read(&mut threads);
                let CompactThread { total, tag, .. } = threads.accepted()?;
                if pass.end.is_none() && tag != 0 {
                    pass.end = Some(((tag >> 8) as usize - 1, tag as u8));
                    continue;
                }
                let group = usize::from(pass.group);
                if group < groups.end {
                    visit(group, pass.end.map(|(end, _)| (tag >> 1) as usize..end))?;
                }
                if group + 1 >= groups.end {
                    return Some(total);
                }
                pass = EdgePass { group: pass.group + 1, end: None };
            }
        })
    }
}
