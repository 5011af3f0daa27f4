"""Scripts behind `make demo` and `make generated`."""
