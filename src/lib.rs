//! Ciram: the NES as a libretro core.
