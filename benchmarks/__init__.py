"""Speed, memory and robustness, measured outside CI."""
