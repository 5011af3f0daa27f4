"""Find the labels of the form, bind a value to each, and group them into blocks."""
