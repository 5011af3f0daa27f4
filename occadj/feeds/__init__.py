"""Sources other than memos and exports: OCC's report and index, Alpaca, typed deliverables, quote files."""
