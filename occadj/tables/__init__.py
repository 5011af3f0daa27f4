"""Quote files and broker exports, as people really save them."""
