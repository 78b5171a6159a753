//! Tropical weights.

use std::fmt;
use std::ops::{Add, AddAssign, Sub};

use crate::session::{Diagnostic, Result};

const UNITS: f64 = 1e6;

/// A cost in millionths: paths add them up, and the lowest wins.
///
/// Integers add exactly and in any order, so ties stay ties whichever way a machine is built.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
// Four-byte alignment keeps an arc at 20 bytes.
#[repr(C, packed(4))]
pub struct Weight(i64);

impl Weight {
    pub const ZERO: Self = Self(0);
    /// The largest magnitude that a grammar may state.
    const LARGEST: f64 = 1e9;

    /// `None` for what is no number or lies beyond [`Self::LARGEST`].
    pub fn from_f64(value: f64) -> Option<Self> {
        (value.abs() <= Self::LARGEST).then(|| Self((value * UNITS).round() as i64))
    }

    pub fn parse(text: &str) -> Result<Self> {
        text.trim().parse().ok().and_then(Self::from_f64).ok_or_else(|| Self::unreadable(text))
    }

    /// The error for text that gives no weight.
    pub fn unreadable(text: &str) -> Diagnostic {
        let message = match text.trim() {
            "" => "this weight has no number".to_owned(),
            text => format!("bad weight `{text:.40}`"),
        };
        Diagnostic::error(message)
            .with_help(format!("write a number such as 2 or 0.5, within ±{}", Self::LARGEST))
    }

    pub fn from_millionths(millionths: i64) -> Self {
        Self(millionths)
    }

    pub fn millionths(self) -> i64 {
        self.0
    }

    pub fn to_f64(self) -> f64 {
        self.0 as f64 / UNITS
    }
}

impl Add for Weight {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Weight {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Weight {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_f64().fmt(out)
    }
}

impl fmt::Debug for Weight {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self}")
    }
}
