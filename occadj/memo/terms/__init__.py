"""Put the header and the terms together, from the form and the prose."""
