//! What can go wrong.

use std::fmt;

/// Why a call failed. Only after [`Error::Overflow`] and [`Error::Stopped`] has anything been written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The number of digits is not one that the type offers.
    Digits {
        /// The number asked for.
        requested: u32,
        /// The most that the type offers.
        max: u32,
    },
    /// A slice is not as long as the one that it goes with: an output as its input, or rates and options as the lines.
    Length {
        /// The length that it must have.
        expected: usize,
        /// The length that it has.
        found: usize,
    },
    /// A result is too large for the type. Every result was written, this one as an infinity or NaN.
    Overflow {
        /// The first such element.
        index: usize,
    },
    /// A line has a field that is not finite, a negative width, or both widths zero.
    Line {
        /// The first such line.
        index: usize,
    },
    /// A grid point is not finite, or is below the one before it.
    Grid {
        /// The first such point.
        index: usize,
    },
    /// The cutoff is negative or NaN.
    Cutoff,
    /// There is no memory for the line sum's work.
    OutOfMemory,
    /// A line's own cutoff is negative or NaN.
    Cutoffs {
        /// The first such line.
        index: usize,
    },
    /// A line's collisions are outside the domain of the Hartmann–Tran profile.
    Collisions {
        /// The first such line.
        index: usize,
    },
    /// The widths and collisions of a row are outside that domain.
    Domain,
    /// The line sum was asked to stop.
    Stopped,
    /// A segment of the wing factor is not finite, is out of order, has a negative offset or factor, or is one too many.
    Wing {
        /// The first such segment.
        index: usize,
    },
    /// A rate is not finite.
    Rates {
        /// The first such line.
        index: usize,
    },
    /// The derivative of a sum was asked for with collisions.
    CollisionsInDerivative,
    /// An edge of a bin is not finite, or is not above the one before it.
    Edges {
        /// The first such edge.
        index: usize,
    },
    /// Means over bins were asked for with collisions.
    CollisionsInBinMeans,
}

const DOMAIN: &str = "finite parameters, a width, lorentz_hwhm >= 1.5 gamma2 >= 0, nu_re >= 0 and 0 <= eta <= 1";
const SEGMENT: &str =
    "finite fields, an offset >= 0 and above the one before, a factor >= 0 and a place among the first 4096";

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Digits { requested, max } => write!(f, "{requested} digits is outside the range 4 to {max}"),
            Self::Length { expected, found } => {
                write!(f, "a slice has {found} elements, but must have {expected}")
            }
            Self::Overflow { index } => write!(f, "the result at index {index} overflowed"),
            Self::Line { index } => {
                write!(f, "the line at index {index} has a field that is not finite, a negative width or no width")
            }
            Self::Grid { index } => write!(f, "the grid is not finite and ascending at index {index}"),
            Self::Cutoff => f.write_str("the cutoff is negative or NaN"),
            Self::OutOfMemory => f.write_str("there is no memory for the line sum"),
            Self::Cutoffs { index } => write!(f, "the cutoff at index {index} is negative or NaN"),
            Self::Collisions { index } => write!(f, "the line at index {index} does not have {DOMAIN}"),
            Self::Domain => write!(f, "the line does not have {DOMAIN}"),
            Self::Stopped => f.write_str("the line sum was stopped"),
            Self::Wing { index } => write!(f, "the wing segment at index {index} does not have {SEGMENT}"),
            Self::Rates { index } => write!(f, "the rates at index {index} are not finite"),
            Self::CollisionsInDerivative => f.write_str("the derivative of a sum takes no collisions"),
            Self::Edges { index } => write!(f, "the edges are not finite and strictly ascending at index {index}"),
            Self::CollisionsInBinMeans => f.write_str("the means over bins take no collisions"),
        }
    }
}

impl std::error::Error for Error {}
