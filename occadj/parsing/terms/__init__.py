"""Stage 4: the header and the terms, put together from the form and the prose."""
