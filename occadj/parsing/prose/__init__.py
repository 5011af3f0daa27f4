"""Stage 3: what the sentences beside the form claim."""
