//! The constants that decide only speed. Any positive values keep the bound, though they may move last bits.
//!
//! Each was chosen by timing the benchmark's `spectra`, `atmospheres`, `crowded` and `cliffs` on a Zen 5 with AVX-512.
//! To change one, run those with `--against` a build that has the old value. The constants that guard the bound stand
//! beside their reasons, in the files that use them.

// Threads

/// To judge the size of a job, a line counts as this many points.
pub const POINTS_PER_LINE: usize = 64;
/// Each thread must have the work of this many points, which takes several times as long as starting the thread.
pub const LEAST_WORK: usize = 1 << 16;
/// How many slices of the grid there are for each thread. More would even the load, but each slice repeats the work on
/// the wide cells that it has in common with its neighbours.
pub const SLICES_PER_THREAD: usize = 8;
/// The fewest points in a slice.
pub const LEAST_SLICE: usize = 64;
/// The fewest lines that are worth another thread in a sort.
pub const LEAST_SORTED: usize = 8192;
/// How many far multipoles a thread builds before it asks for more.
pub const MULTIPOLES_PER_TASK: usize = 64;

// Memory

/// A sum of a few lines takes the grid in slices of this many points, which stay in the cache while each line is added.
pub const CACHED_POINTS: usize = 8192;
/// A sort has at most 2 to this power of piles, so that the ends of them all stay in the cache while they are filled.
pub const MOST_PILE_BITS: u32 = 10;
/// The most keys in a pile that is sorted through a buffer.
pub const MOST_BUFFERED: usize = 1 << 18;
/// A cohort with more lines than this finds each pedestal again when it is needed, if that is quick. Touching fresh
/// memory to keep them would take longer.
pub const MOST_KEPT_PEDESTALS: usize = 1 << 21;
/// A loop over lines prefetches the line that is this far ahead.
pub const LINES_AHEAD: isize = 48;
/// A loop over points prefetches the point that is this far ahead: at least, and at most.
pub const POINTS_AHEAD: [usize; 2] = [1024, 16384];
/// The same distance in the check of the grid.
pub const CHECKED_AHEAD: usize = 2048;
/// The directory of a cohort has a sample of one centre in this many, so that a search reads little memory.
pub const SAMPLE: usize = 8;
/// Its shelves have at least this many lines on average, which bounds the time and the memory that their table takes.
pub const SHELF_LINES: f64 = 16.0;

// Cohorts

/// A line whose cutoff is at most this many radii of its core is evaluated at each point, without the lattice.
pub const DIRECT_CORES: f64 = 2.5;
/// The best tiles of the lines in one cohort differ by at most this many octaves. The cohort takes the widest, so each
/// octave costs its narrowest lines another level of cells.
pub const MOST_OCTAVES: i32 = 5;
/// If the best tiles of a whole list differ by no more than this factor, the list is one cohort and is not read again.
pub const USUAL_RATIO: f64 = 8.0;
/// A few wide lines must not slow many narrow ones. So they join a cohort only if they number at least 1/`LEAST_PART`
/// of it, or if it has fewer than `SMALL_COHORT` lines.
pub const LEAST_PART: usize = 16;
pub const SMALL_COHORT: usize = 256;
/// This many lines or fewer form no cohort. Evaluating them at each point is quicker than a pass of the lattice.
pub const MOST_DIRECT: usize = 3;

// Far lines and edge cells

/// The fewest lines in a far multipole are chosen so that a list has about this many of them, which bounds the memory.
pub const USUAL_FAR_MULTIPOLES: usize = 16384;
/// But that fewest number of lines stays within these limits.
pub const LEAST_MERGED: [usize; 2] = [24, 128];
/// The lower limit for general Hartmann–Tran lines, which are so slow that they gain from any multipole at all.
pub const LEAST_MERGED_IF_GENERAL: usize = 2;
/// The range of the cutoffs is kept for each block of the axis only if a block has at least this many lines on average.
pub const BLOCK_LINES: f64 = 16.0;
/// Low-order edge cells are narrow, so the descent visits more cells. That pays if each has this many lines.
pub const LOW_ORDER_LINES: f64 = 64.0;
/// If the stretches of a chunk hold at most this many points, those before the first point and after the last are skipped.
pub const FEW_CHUNK_POINTS: usize = 8;

// Tiles and unmerged lines

/// Neighbour tiles with at most this many points are sparse: the cells that hold a point are noted, and the rest skipped.
pub const FEW_POINTS: usize = 32;
/// A tile of a long list is wide enough to hold this many far multipoles.
pub const FAR_MULTIPOLES_PER_TILE: f64 = 2.4;
/// But it is at most this many times as wide as the narrowest cell that its lines need.
pub const MOST_FINEST: f64 = 64.0;
/// Where lines are swept, a tile is wide enough to hold `SWEPT_LINES` of them, and at most `MOST_SWEPT_FINEST` times as
/// wide as its narrowest cell. On the atmospheres, doubling either changes the time by less than a twentieth.
pub const SWEPT_LINES: f64 = 200.0;
pub const MOST_SWEPT_FINEST: f64 = 384.0;
/// A cell that few lines share costs more than evaluating those lines at its points. So a sweep stops, if it can, at
/// cells that are this many times as wide as the mean step between centres: in single lanes, and in double lanes. That
/// saves a tenth on ammonia, and wider cells would be slow on a fine grid.
pub const STEPS_PER_CELL: [f64; 2] = [3.0, 1.0];
/// A line that is not swept stops at cells that are at most this many radii of its core wide: up to 9 digits, and at
/// more digits, where a point costs more.
pub const CELLS_PER_CORE: [f64; 2] = [2.8, 1.4];
/// A line with `collisions` is interpolated across its centre only if that takes at most this many of its finest cells.
/// With more, evaluating it at the points is likely to be quicker. The first is for a common speed-dependent line, and
/// the second for a general one.
pub const MOST_SMOOTH_CELLS: [f64; 2] = [6.0, 12.0];

// Near multipoles

/// A list is crowded if it has this many lines in each σ. Nearly all its near lines are then in multipoles.
pub const CROWDED: f64 = 16.0;
/// Broad lines take the coarse classes if there are fewer than this many in each half width. With more, summing the
/// extra moments of each line would cost more than the fewer multipoles save.
pub const MOST_COARSE: f64 = 64.0;
/// A list is long if it has this many lines for each node of a cell. The time to build M2L matrices then does not show. A
/// shorter list asks for more lines in each multipole, in proportion.
pub const LONG_LIST: usize = 1792;
/// Half the tile of a crowded list spans at most this many σ: below 12 digits, and from 12 on. The second is less, so
/// that the levels of a tile still reach the narrow cells of the thinnest lines.
pub const MOST_CROWDED_SIGMAS: [f64; 2] = [64.0, 32.0];
/// A cohort with fewer lines than this for each node of a cell has no near multipoles.
pub const LINES_PER_NODE: usize = 64;
/// Half a tile is searched for near multipoles only if it has enough lines. For lines that are not swept, that number is
/// within these limits.
pub const BUCKETED_LINES: [f64; 2] = [8.0, 64.0];
/// For lines that can be swept, that number is this many for each cell of a tile, where the cells are as wide as those
/// of the broadest multipoles: for a sweep in single lanes, and in double lanes.
pub const SWEPT_LINES_PER_CELL: [f64; 2] = [8.0, 3.0];
/// But it is never more than this many for each σ. That costs a coarse grid up to half as much time again, and makes a fine
/// one up to 25 times as fast.
pub const MOST_SWEPT_PER_SIGMA: f64 = 2.0;
/// An unmerged line with a core takes as long as this many multiplications in an M2L matrix.
pub const PRODUCTS_PER_CORE: usize = 2000;
/// The fewest lines without a core that are worth a near multipole.
pub const LEAST_SMOOTH_MERGED: usize = 5;
