"""Stage 1: find the labels, bind a value to each, and group them into blocks."""
