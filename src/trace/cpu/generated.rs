//! The routines that `src/codegen` writes.
#![expect(unused_parens, unused_variables, clippy::all, reason = "generated")]

use fearless_simd::prelude::*;

use super::lanes::{Real, splat};
use super::one_lane::*;
use super::state::{Flow, Outlook, State};
use super::tide::{FlowFunction, Tide};

include!(concat!(env!("OUT_DIR"), "/lanes.rs"));
