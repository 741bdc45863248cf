//! The sizes past which every entry point refuses at once.

use crate::diagnostic::{Fault, error};
use crate::message::message;

#[derive(Clone, Copy)]
pub(crate) struct Limit {
    pub most: usize,
    key: &'static str,
}

pub(crate) const FILE_BYTES: Limit = Limit { most: 20_000_000, key: "limit.file" };
pub(crate) const EQUATION_BYTES: Limit = Limit { most: 100_000, key: "limit.equations" };
pub(crate) const NESTING: Limit = Limit { most: 200, key: "limit.nesting" };
pub(crate) const INPUTS: Limit = Limit { most: 1000, key: "limit.inputs" };
pub(crate) const COMPONENTS: Limit = Limit { most: 10_000, key: "limit.components" };
pub(crate) const OUTPUTS: Limit = Limit { most: 50, key: "limit.outputs" };
pub(crate) const READINGS: Limit = Limit { most: 1_000_000, key: "limit.readings" };
#[cfg(feature = "files")]
pub(crate) const CELLS: Limit = Limit { most: 8_000_000, key: "limit.cells" };
/// Trials × outputs: every value is kept until the intervals are known.
pub(crate) const VALUES: Limit = Limit { most: 100_000_000, key: "limit.values" };

impl Limit {
    pub fn check(self, found: usize) -> Result<(), Fault> {
        if found > self.most { Err(error!("limit", limit = message!(self.key, most = self.most))) } else { Ok(()) }
    }
}
