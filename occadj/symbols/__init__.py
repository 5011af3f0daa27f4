"""Option symbols, roots and the spellings of tickers."""
