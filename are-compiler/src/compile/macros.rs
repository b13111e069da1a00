//! What the macro calls. Its tokens have been written out as text.

use alloc::string::String;
use alloc::vec::Vec;

use are_accel::format::CallMemory;

use crate::base::error::{Result, Span};
use crate::base::gather::Gather;
use crate::base::limits::{Fuel, WORK};
use crate::compile::members::{Members, SetKind};
use crate::compile::memory;
use crate::compile::program::{self, Program};
use crate::compile::set::{self, SetProgram};
use crate::plan::engines::{Effort, Purpose};
use crate::syntax::entry::Body;
use crate::syntax::origin::Origin;
use crate::syntax::parser::Slot;
use crate::syntax::settings::Settings;

/// A variant of an enum.
pub struct VariantText {
    /// Its name.
    pub name: String,
    /// Where its pattern is in the text.
    pub pattern: Span,
}

fn compile(body: &Body<'_>, effort: Effort) -> Result<Program> {
    let parsed = body.parse(Slot::None, &mut Fuel(WORK))?;
    let program = program::compile(&parsed, body.settings, Purpose::new(true, effort))?;
    let owner = |_| body.item.into();
    memory::check_scratch(body.settings, CallMemory::OF_A_PATTERN, program.plan.calls(), &owner)?;
    Ok(program)
}

/// Compiles the macro's expression form.
pub fn compile_expression(text: &str) -> Result<Program> {
    let origin = Origin::MacroExpression;
    let (settings, span) = Settings::read(text, origin, false)?;
    compile(&Body { text, span, settings: &settings, origin, item: "" }, Effort::Full)
}

/// Compiles the pattern of the struct `item`, which is `text[span]`.
pub fn compile_struct(text: &str, settings: &Settings, item: &str, span: Span) -> Result<Program> {
    compile(&Body { text, span, settings, origin: Origin::MacroItem, item }, Effort::Struct)
}

/// Compiles the patterns of an enum, of which there is at least one.
pub fn compile_enum(
    text: &str,
    settings: &Settings,
    variants: &[VariantText],
) -> Result<SetProgram> {
    let bodies = variants.iter().map(|variant| Body {
        text,
        span: variant.pattern.clone(),
        settings,
        origin: Origin::MacroItem,
        item: &variant.name,
    });
    let labels: Vec<&str> = variants.iter().map(|variant| variant.name.as_str()).gather();
    set::compile(&Members {
        kind: SetKind::Enum,
        is_macro: true,
        bodies: bodies.gather(),
        labels: &labels,
    })
}

/// Compiles a list of words under the template `text[span]`.
pub fn compile_words(
    text: &str,
    settings: &Settings,
    span: Span,
    words: &[&str],
) -> Result<SetProgram> {
    let body = Body { text, span, settings, origin: Origin::MacroSet, item: "" };
    set::compile(&Members {
        kind: SetKind::Words,
        is_macro: true,
        bodies: [body].into(),
        labels: words,
    })
}
