"""Screen each sentence that no reader took: the terms show it, it is harmless, or it needs review."""
