//! The constants that decide only speed. Any positive values keep the bound, though they may move last bits.
//!
//! Each was chosen by timing the benchmark's `spectra`, `atmospheres`, `crowded` and `cliffs` on a Zen 5 with AVX-512.
//! To change one, run those with `--against` a build that has the old value. The constants that guard the bound stand
//! beside their reasons, in the files that use them.

// Threads

/// A line takes about as long as this many points do.
pub const POINTS_PER_LINE: usize = 64;
/// Starting a thread takes as long as this many points do, several times over.
pub const LEAST_WORK: usize = 1 << 16;
/// Each slice repeats the wide cells that it shares with its neighbours, so there are only enough to even the load.
pub const SLICES_PER_THREAD: usize = 8;
pub const LEAST_SLICE: usize = 64;
/// The fewest keys worth another thread.
pub const LEAST_SORTED: usize = 8192;
/// How many groups a thread takes at a time.
pub const SHARED_GROUPS: usize = 64;

// Memory

/// So many points stay in the cache while each line is added to them.
pub const CACHED_POINTS: usize = 8192;
/// Few enough coarse buckets that the ends of them all stay in the cache while they are filled.
pub const MOST_BUCKET_BITS: u32 = 10;
/// The most keys that are spread a second time, through a buffer.
pub const MOST_BUFFERED: usize = 1 << 18;
/// Fresh memory for more pedestals than this would cost more than finding each again does.
pub const MOST_KEPT_PEDESTALS: usize = 1 << 21;
/// How many lines ahead memory is fetched.
pub const LINES_AHEAD: isize = 48;
/// The least and the greatest number of points by which memory is fetched ahead, and the number in a check.
pub const POINTS_AHEAD: [usize; 2] = [1024, 16384];
pub const CHECKED_AHEAD: usize = 2048;
/// A search first looks at every so many centres, which are kept together.
pub const SAMPLE: usize = 8;

// Cohorts

/// A line whose cutoff is at most this many radii of its core goes straight to its points.
pub const DIRECT_CORES: f64 = 2.5;
/// The tiles that suit the lines of a cohort span at most this many octaves. Each one costs the narrow lines a level.
pub const MOST_OCTAVES: i32 = 5;
/// A list whose tiles span no more than this is one cohort, without a second look.
pub const USUAL_RATIO: f64 = 8.0;
/// Wider lines join a cohort only if they are at least this part of it, or if it has fewer lines than this.
pub const LEAST_PART: usize = 16;
pub const SMALL_COHORT: usize = 256;
/// A cohort costs a pass over its points, which is slower than this many direct lines.
pub const MOST_DIRECT: usize = 3;

// Far lines and rims

/// A short list may have this many groups. A long one has two for each of the greatest.
pub const USUAL_GROUPS: usize = 16384;
/// The bounds on the fewest lines in a group. Lines that are slow to evaluate gain from any group at all.
pub const GROUP_SIZES: [usize; 2] = [24, 128];
pub const SLOW_GROUP_SIZE: usize = 2;
/// The fewest lines in a block, on average.
pub const BLOCK_LINES: f64 = 16.0;
/// Slim rims take more cells on the way down, which pays if each has this many lines.
pub const SLIM_LINES: f64 = 64.0;

// Tiles and lone lines

/// A zone with at most this many points marks them, to skip cells.
pub const FEW_POINTS: usize = 32;
/// A tile of a long list holds this many groups, and has at most this many of its narrowest cells.
pub const GROUPS_PER_TILE: f64 = 2.4;
pub const MOST_FINEST: f64 = 64.0;
/// With sweeps it holds this many lines, and has at most this many such cells. On the atmospheres, twice either changes
/// the time by less than a twentieth.
pub const SWEPT_LINES: f64 = 200.0;
pub const MOST_SWEPT_FINEST: f64 = 384.0;
/// A cell that few lines share costs more than its points do. So a sweep stops at this many steps from one centre to the
/// next: in single lanes, and in double ones. That saves a tenth on ammonia, and more would be slow on a fine grid.
pub const STEPS_PER_CELL: [f64; 2] = [3.0, 1.0];
/// Without sweeps, the most radii of a core in a cell whose points it goes to: up to 9 digits, and where a point costs more.
pub const CELLS_PER_CORE: [f64; 2] = [2.8, 1.4];

// Clusters

/// A list with this many lines in each σ is in large clusters.
pub const CROWDED: f64 = 16.0;
/// With more lines than this in each width, their moments cost more than their clusters do.
pub const MOST_ROOMY: f64 = 64.0;
/// In a list of this many lines times the cube of the nodes, the time to build stencils does not show. A shorter one
/// needs larger clusters.
pub const LONG_LIST: usize = 7;
/// Half the tile of a crowded list spans at most this many σ. From 12 digits on it is fewer, so that its levels still
/// reach the thinnest clusters.
pub const MOST_CROWDED_SIGMAS: [f64; 2] = [64.0, 32.0];
/// A cohort with fewer lines than this for each node builds no stencils.
pub const LINES_PER_NODE: usize = 64;
/// The bounds on the fewest lines in half a tile that are put in bins. Lines that can be swept are not, unless there
/// are this many for each of the tile's widest clusters: in single lanes, and in double ones. Sweeping more would
/// be quicker on the atmospheres, but a core costs time for each point of a fine grid, and a cluster does not.
pub const BINNED_LINES: [f64; 2] = [8.0, 64.0];
pub const SWEPT_LINES_PER_CELL: [f64; 2] = [8.0, 3.0];
/// A lone line with a core takes as long as this many products of a stencil. One without is worth a part of a cluster.
pub const PRODUCTS_PER_CORE: usize = 2000;
pub const LEAST_SMOOTH_CLUSTER: usize = 5;
