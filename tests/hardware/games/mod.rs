//! Small cartridges that depend on the console in the way that commercial games do, after the wiki's lists of
//! tricky-to-emulate games and of game bugs. Each is named for a game that it stands in for.

mod boards;
mod processor;
mod rasters;
