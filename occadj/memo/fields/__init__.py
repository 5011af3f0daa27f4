"""One typed reader for each kind of value in the form."""
