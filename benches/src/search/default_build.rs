//! The build without `target-cpu`, which takes its turns in a second process.
//!
//! It visits the same rows. Each line that it is sent asks for a turn, or for the next row.

use std::io::{BufRead, BufReader, Write, stdin};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};

use are::{Matcher, Pattern};

use super::rows::{self, Row, Visitor};
use crate::Result;
use crate::timing::{Contender, Timed};

/// The argument that starts the second process.
pub const SERVE: &str = "--serve-search";
const TURN: &str = "turn";
/// Set for a process that times `Pattern`, and not the macro.
const USES_PATTERN: &str = "ARE_SERVE_PATTERN";

pub struct DefaultBuild {
    requests: ChildStdin,
    replies: BufReader<ChildStdout>,
    has_begun: bool,
}

impl DefaultBuild {
    pub fn start(uses_pattern: bool) -> Result<Option<Self>> {
        let Some(program) = std::env::var_os("ARE_DEFAULT_BUILD") else { return Ok(None) };
        let child = Command::new(program)
            .arg(SERVE)
            .envs(uses_pattern.then_some((USES_PATTERN, "1")))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        Ok(child.stdin.zip(child.stdout).map(|(requests, replies)| Self {
            requests,
            replies: BufReader::new(replies),
            has_begun: false,
        }))
    }

    pub fn next_row(&mut self) -> Contender<'_> {
        let mut moves_on = std::mem::replace(&mut self.has_begun, true);
        Box::new(move || {
            self.turn(std::mem::take(&mut moves_on)).expect("the default build stopped answering")
        })
    }

    fn turn(&mut self, moves_on: bool) -> Result<Timed> {
        writeln!(self.requests, "{}{TURN}", if moves_on { "next\n" } else { "" })?;
        let mut reply = String::new();
        self.replies.read_line(&mut reply)?;
        let (seconds, hits) = reply.trim().split_once(' ').ok_or("no reply")?;
        Ok(Timed { seconds: seconds.parse()?, hits: hits.parse()? })
    }
}

pub fn serve() -> Result<()> {
    struct Server;
    impl Visitor for Server {
        fn visit(&mut self, row: &Row<'_>, matcher: &impl Matcher) -> Result<()> {
            let pattern = Pattern::new(row.source)?;
            let mut turn = if std::env::var_os(USES_PATTERN).is_some() {
                super::ends(row, &pattern)
            } else {
                super::ends(row, matcher)
            };
            for _ in stdin().lines().take_while(|line| line.as_ref().is_ok_and(|line| line == TURN))
            {
                let Timed { seconds, hits } = turn();
                println!("{seconds} {hits}");
            }
            Ok(())
        }
    }
    rows::visit_all(&mut Server)
}
