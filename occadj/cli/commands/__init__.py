"""Each command turns its flags into a call of the engine, and hands the results to `Output.rows`."""
