"""Screen each sentence that no reader consumed: the terms show it, it is harmless, or it needs review."""
