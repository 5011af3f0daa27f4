"""Read what the sentences beside the form say of the terms."""
